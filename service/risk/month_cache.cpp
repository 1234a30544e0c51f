#include "service/risk/month_cache.hpp"

#include "core/base/varint.hpp"
#include "core/risk/light.hpp"
#include "service/series/caching.hpp"

namespace dewline::service {

std::vector<TimeRange> finished_parts_of(TimeRange month, Time now) {
  constexpr std::chrono::days longest{8};
  std::vector<TimeRange> parts;
  for (Time from = month.from; from < month.to; from += longest) {
    if (const TimeRange part = month.within({from, from + longest}); part.to <= now) parts.push_back(part);
  }
  return parts;
}

MonthCache::MonthCache(const JudgedReadings& readings, storage::cache::Kind kind, std::string_view name,
                       Fingerprint settings)
    : readings_(readings),
      kind_(kind),
      place_(Fingerprint{}.add(readings.series().placement_id, name)),
      settings_(new_dependencies().recipe.add(settings)) {}

std::optional<ByteView> MonthCache::find(Time time, Fingerprint stamp) {
  const auto& months = year_around(time).months;
  const auto found = months.find(time);
  if (found == months.end() || found->second.stamp != stamp.value()) return std::nullopt;
  return found->second.content;
}

void MonthCache::put(Time time, Fingerprint stamp, Bytes content) {
  Year& year = year_around(time);
  year.months[time] = {stamp.value(), std::move(content)};
  year.has_changed = true;
}

MonthCache::Year& MonthCache::year_around(Time time) {
  const std::int64_t part = Fingerprint{place_}.add(risk::calendar_year(time)).value();
  if (const auto found = years_.find(part); found != years_.end()) return found->second;
  Year year;
  for (const auto& entry : storage::cache::get(readings_.snapshot(), readings_.series().owner, kind_, part, part)) {
    if (entry.fingerprint != settings_.value()) continue;
    for (VarintReader reader{entry.content}; !reader.at_end() && !reader.overran();) {
      Month& month = year.months[from_unix(reader.next_signed())];
      month.stamp = reader.next_signed();
      const ByteView content = reader.next_bytes(reader.next_unsigned());
      month.content.assign(content.begin(), content.end());
    }
  }
  return years_[part] = std::move(year);
}

void MonthCache::keep() const {
  const JudgedSeries& series = readings_.series();
  if (series.keeper == nullptr) return;
  for (const auto& [part, year] : years_) {
    if (!year.has_changed) continue;
    Bytes bytes;
    for (const auto& [time, month] : year.months) {
      put_signed(bytes, to_unix(time));
      put_signed(bytes, month.stamp);
      put_unsigned(bytes, month.content.size());
      bytes.insert(bytes.end(), month.content.begin(), month.content.end());
    }
    keep_in_cache(*series.keeper, series.owner, kind_, {part, settings_.value(), std::move(bytes)});
  }
}

}  // namespace dewline::service
