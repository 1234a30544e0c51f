#include "service/series/summaries.hpp"

#include "service/series/caching.hpp"
#include "service/series/composite_series.hpp"

namespace dewline::service {
namespace {

using storage::cache::Kind;

using series::one_day;
using series::one_month;

std::vector<series::Bucket> summarise(const storage::Snapshot& snapshot, const Subject& subject, TimeRange range,
                                      const TimeZone& zone) {
  std::vector<series::Bucket> days;
  series::Bucketer bucketer{one_day, zone};
  const series::TakeBucket keep = [&](const series::Bucket& day) { days.push_back(day); };
  for (ObservationCursor cursor{subject.history, range}; !cursor.finished();) {
    cursor.next(snapshot, [&](const series::Observation& observation) { bucketer.add(observation, keep); });
  }
  bucketer.finish(keep);
  return days;
}

}  // namespace

Summaries::Summaries(Context& context, const storage::Snapshot& snapshot, const Subject& subject, const TimeZone& zone)
    : context_(context),
      snapshot_(snapshot),
      subject_(subject),
      zone_(zone),
      dependencies_(new_dependencies()),
      covered_{earliest_time, earliest_time} {
  dependencies_.recipe.add(zone.name());
  subject.history->add_to(dependencies_);
  version_ = version_of(snapshot, dependencies_);
  if (const TimeRange extent = version_.extent(); !extent.empty()) {
    const TimeRange last_day = bucket_around(extent.to - Seconds{1}, one_day, zone);
    covered_ = {bucket_around(extent.from, one_month, zone).from,
                last_day.to <= context.now() ? last_day.to : last_day.from};
  }
}

const storage::cache::Entry* Summaries::find_kept(std::int64_t first_day) {
  constexpr std::int64_t days_at_a_time = 400;
  if (first_day < kept_from_ || first_day >= kept_to_) {
    kept_from_ = first_day;
    kept_to_ = first_day + days_at_a_time;
    kept_ = storage::cache::get(snapshot_, subject_.key, Kind::days, kept_from_, kept_to_ - 1);
  }
  const auto found = std::ranges::find(kept_, first_day, &storage::cache::Entry::part);
  return found == kept_.end() ? nullptr : &*found;
}

void Summaries::month_around(Time time, const series::TakeBucket& take) {
  const TimeRange range = bucket_around(time, one_month, zone_).within(covered_);
  const std::int64_t part = (to_unix(range.from) + zone_.offset_at(range.from).count()) / one_day.span.count();
  const Fingerprint readings = version_.of({range.from - longest_hold - subject_.history->reach(), range.to});
  const std::int64_t fingerprint = Fingerprint{}.add(dependencies_.recipe, range, readings).value();
  if (const auto* kept = find_kept(part); kept && kept->fingerprint == fingerprint) {
    series::unpack(kept->content, take);
    return;
  }

  const auto days = summarise(snapshot_, subject_, range, zone_);
  keep_in_cache(context_, subject_.key, Kind::days, {part, fingerprint, series::pack(days)});
  for (const series::Bucket& day : days) take(day);
}

Result<> prepare_summaries(Context& context, const std::stop_token& stop) {
  for_each_subject(context, stop, [&](const storage::Snapshot& snapshot, const Subject& subject) {
    const TimeZone& zone = context.time_zone();
    Summaries summaries{context, snapshot, subject, zone};
    for (Time time = summaries.covered().from; time < summaries.covered().to && !stop.stop_requested();
         time = bucket_around(time, one_month, zone).to) {
      summaries.month_around(time, [](const series::Bucket& /*kept_now*/) {});
    }
  });
  return {};
}

}  // namespace dewline::service
