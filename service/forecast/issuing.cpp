#include "service/forecast/issuing.hpp"

#include "core/forecast/track_record.hpp"
#include "core/sensor/clocks.hpp"
#include "service/forecast/room_record.hpp"
#include "service/risk/risk.hpp"
#include "service/series/caching.hpp"
#include "service/series/space_history.hpp"
#include "service/weather/outdoors.hpp"
#include "storage/forecast/forecasts.hpp"

namespace dewline::service {
namespace {

using forecast::Outlook;
using std::chrono::days;
using std::chrono::hours;
using storage::Snapshot;
namespace store = storage::forecasts;

// One in seven hours goes into the track record, which so comes to have every time of day.
constexpr hours track_spacing{6};
constexpr days track_length{90};

// Empty for a space with no readings in the last week, which spares going through its record.
std::optional<store::Inputs> inputs_of(const Snapshot& snapshot, const Subject& space, Time now) {
  const auto newest =
      space.judged_history->page(snapshot, up_to(now).within({.from = now - days{7}}), 1, storage::Order::newest_first);
  if (newest.empty()) return std::nullopt;
  const storage::SpaceKey key = space.key.space.value();
  CacheDependencies dependencies = new_dependencies();
  space.judged_history->add_to(dependencies);
  outdoor_history_of(snapshot, key)->add_to(dependencies);
  const storage::Version version = version_of(snapshot, dependencies);
  Fingerprint inputs = dependencies.recipe.add(version.apart_from_appends(), Time{floor<hours>(newest[0].time)});
  if (const auto weather = weather_state_of(snapshot, key, now)) inputs.add(weather->revision);
  const std::int64_t by_the_hour = inputs.value();
  return store::Inputs{by_the_hour, inputs.add(version.of({}), Time{floor<hours>(now)}).value()};
}

double germination_progress(Context& context, const Snapshot& snapshot, const Subject& space, Time now) {
  const TimeRange last_week{now - days{7}, now};
  risk::Options options = options_for(snapshot, space, last_week);
  options.guidelines.clear();
  options.comparisons = false;
  return assess(snapshot, judged_series_of(space, &context), last_week, now, options)
      .mold.germination_progress.value_or(0);
}

Outlook fit(Context& context, const Snapshot& snapshot, const Subject& space, Time now) {
  const storage::SpaceKey key = space.key.space.value();
  const forecast::Record record = room_record(snapshot, key, *space.judged_history, now);
  Outlook outlook{.issued_at = now,
                  .forecast = forecast::make_forecast(record),
                  .recent = forecast::recent_hours(record),
                  .germination_progress = germination_progress(context, snapshot, space, now)};
  std::vector<forecast::Issued> issued;
  for (auto& [hour, figures] : store::issued(snapshot, key)) issued.push_back({hour, std::move(figures)});
  if (auto track = forecast::track_record_of(issued, record)) {
    outlook.forecast.skill = std::move(track->skill);
    outlook.forecast.tested_days = track->days;
    outlook.in_band_pct = track->in_band_pct;
  }
  return outlook;
}

storage::Database::Job keeping(storage::SpaceKey space, store::Inputs inputs, const Outlook& outlook) {
  const auto issued = outlook.forecast.hours.empty() ? std::nullopt : std::optional{abridge(outlook.forecast)};
  return [=, packed = pack(outlook)](storage::Transaction& tx) -> Result<> {
    if (!storage::spaces::find(tx, space)) return {};
    store::replace_latest(tx, space, inputs, packed);
    if (!issued) return {};
    store::add_issued(tx, space, issued->hour, issued->figures, track_spacing);
    store::remove_issued(tx, space, issued->hour - track_length);
    return {};
  };
}

}  // namespace

// A new one goes through its stored form too, so that asking twice gives the same digits.
Outlook current_outlook(Context& context, const Snapshot& snapshot, const Subject& space, Time now) {
  const auto inputs = inputs_of(snapshot, space, now);
  if (!inputs) return {now};
  const storage::SpaceKey key = space.key.space.value();
  if (const auto kept = store::latest(snapshot, key); kept && kept->inputs.exact == inputs->exact) {
    if (auto outlook = forecast::unpack_outlook(kept->outlook)) return std::move(*outlook);
  }
  const Outlook outlook = fit(context, snapshot, space, now);
  context.database.write_later(keeping(key, *inputs, outlook), [](const Result<>& /*kept*/) {});
  return forecast::unpack_outlook(pack(outlook)).value();
}

Result<bool> issue_if_due(Context& context, storage::SpaceKey space) {
  const Time now = context.now();
  const auto keep = context.database.read([&](const Snapshot& snapshot) -> storage::Database::Job {
    const auto found = storage::spaces::find(snapshot, space);
    if (!found) return {};
    const Subject subject = subject_for(snapshot, *found);
    const auto inputs = inputs_of(snapshot, subject, now);
    const auto kept = store::latest(snapshot, space);
    if (inputs.value_or(store::Inputs{}).by_the_hour == (kept ? kept->inputs.by_the_hour : 0)) return {};
    return inputs ? keeping(space, *inputs, fit(context, snapshot, subject, now)) : keeping(space, {}, {now});
  });
  if (!keep) return false;
  return context.database.write(keep).map([] { return true; });
}

}  // namespace dewline::service
