#include "service/series/kept_result.hpp"

#include <algorithm>
#include <set>

#include "core/base/varint.hpp"
#include "service/series/caching.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

// Half an hour's readings, or one of a slower sensor.
bool has_only_just_moved(const storage::SourceStamp& source, Time newest_then) {
  return source.newest - newest_then <=
         std::max<Seconds>(std::chrono::minutes{30}, source.interval.value_or(Seconds{}) * 3 / 2);
}

}  // namespace

KeptResult::KeptResult(const storage::Snapshot& snapshot, Place place, const CacheDependencies& dependencies,
                       Fingerprint moving)
    : place_(place) {
  for (const auto sensor : std::set(dependencies.sensors.begin(), dependencies.sensors.end()))
    std::ranges::move(storage::stamps_of(snapshot, sensor), std::back_inserter(sources_));
  const storage::Version weather = version_of(snapshot, {.weather_sites = dependencies.weather_sites});
  apart_from_appends_.add(dependencies.recipe, weather.apart_from_appends());
  exact_.add(moving, weather.of({}));
  for (const storage::SourceStamp& source : sources_) {
    apart_from_appends_.add(source.apart_from_appends);
    exact_.add(source.newest, source.holds);
  }
  for (const auto& entry : storage::cache::get(snapshot, place.owner, place.kind, place.part, place.part)) {
    if (entry.fingerprint == apart_from_appends_.value()) load(entry.content);
  }
}

bool KeptResult::has_readings() const {
  return std::ranges::any_of(sources_, [](const auto& source) { return source.newest != earliest_time; });
}

void KeptResult::load(ByteView entry) {
  VarintReader reader{entry};
  freshness_ = reader.next_signed() == exact_.value() ? Freshness::current : Freshness::recent;
  worked_out_at_ = from_unix(reader.next_signed());
  for (const storage::SourceStamp& source : sources_) {
    if (!has_only_just_moved(source, from_unix(reader.next_signed()))) freshness_ = Freshness::behind;
  }
  const ByteView content = reader.next_bytes(reader.next_unsigned());
  content_.assign(content.begin(), content.end());
}

void KeptResult::replace(Context& context, Bytes content, Time now) {
  Bytes entry;
  put_signed(entry, exact_.value());
  put_signed(entry, to_unix(now));
  for (const storage::SourceStamp& source : sources_) put_signed(entry, to_unix(source.newest));
  put_unsigned(entry, content.size());
  entry.insert(entry.end(), content.begin(), content.end());
  keep_in_cache(context, place_.owner, place_.kind, {place_.part, apart_from_appends_.value(), std::move(entry)});
  freshness_ = Freshness::current;
  worked_out_at_ = now;
  content_ = std::move(content);
}

Lag lag_for_estate(const storage::Snapshot& snapshot) {
  constexpr std::size_t most_in_a_small_estate = 64;
  const std::size_t subjects = storage::sensors::count(snapshot) + storage::spaces::all(snapshot).size();
  return subjects > most_in_a_small_estate ? Lag::allowed : Lag::none;
}

}  // namespace dewline::service
