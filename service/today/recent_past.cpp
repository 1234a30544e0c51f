#include "service/today/recent_past.hpp"

#include <algorithm>

#include "core/alert/baseline.hpp"
#include "service/alerts/surroundings.hpp"
#include "service/series/buckets.hpp"
#include "service/series/caching.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service::today {
namespace {

using namespace std::chrono_literals;
using storage::Snapshot;

// The days compared, and then the last 24 hours.
Bytes packed_days_of(Context& context, const Snapshot& snapshot, const Subject& subject, Time now) {
  const TimeZone& zone = context.time_zone();
  const auto each_day = [&](TimeRange range, const series::TakeBucket& take) {
    for (BucketCursor cursor{context, subject, range, series::one_day, zone}; !cursor.finished();) {
      cursor.next(snapshot, take);
    }
  };
  // Whole days come from the cached summaries.
  const auto midnight = [&](Time time) { return series::bucket_around(time, series::one_day, zone).from; };
  const TimeRange compared = alert::range_compared(now);
  std::vector<series::Bucket> days;
  each_day({midnight(compared.from), midnight(compared.to)}, [&](const series::Bucket& day) { days.push_back(day); });
  series::Bucket& last = days.emplace_back(series::Bucket{{now - series::one_day.span, now + 1s}});
  each_day(last.range, [&](const series::Bucket& part) {
    last.count += part.count;
    for (std::size_t at = 0; at < part.values.size(); ++at) last.values[at].add(part.values[at]);
  });
  return series::pack(days);
}

// The first test spares going through the month of every room.
bool is_learning(const Snapshot& snapshot, const Subject& room, Time now) {
  const TimeRange long_ago{.to = now - std::chrono::days{30}};
  return room.history->measured().page(snapshot, long_ago, 1, storage::Order::newest_first).empty() &&
         alerts::learning_days_left(alerts::MonitoredSubject::find(snapshot, room.key, now).value()) > 0;
}

}  // namespace

void RecentPast::days_of(std::span<const Subject> subjects,
                         const std::function<void(std::size_t, const RecentDays&)>& take) {
  const std::vector<KeptResult> kept = find(Fact::days, subjects);
  RecentDays days;
  for (std::size_t at = 0; at < kept.size(); ++at) {
    if (kept[at].freshness() == Freshness::pending) continue;
    days.compared.clear();
    series::unpack(kept[at].content(), [&](const series::Bucket& day) { days.compared.push_back(day); });
    days.last = days.compared.back();
    days.compared.pop_back();
    take(at, days);
  }
}

std::size_t RecentPast::count_learning(std::span<const Subject> rooms) {
  return static_cast<std::size_t>(std::ranges::count_if(find(Fact::is_learning, rooms), [](const KeptResult& kept) {
    return kept.freshness() != Freshness::pending && kept.content().front() != 0;
  }));
}

std::vector<Refresher::Task> RecentPast::due_among(std::span<const Subject> with_alerts,
                                                   std::span<const Subject> rooms) const {
  std::vector<Refresher::Task> tasks;
  const auto add = [&](Fact fact, std::span<const Subject> subjects, auto redo_one) {
    const std::vector<KeptResult> kept = look_up(fact, subjects);
    for (std::size_t at = 0; at < kept.size(); ++at) {
      if (is_due(kept[at])) tasks.push_back({{subjects[at].kind, subjects[at].id}, redo_one});
    }
  };
  add(Fact::days, with_alerts, &redo<Fact::days>);
  add(Fact::is_learning, rooms, &redo<Fact::is_learning>);
  return tasks;
}

std::vector<KeptResult> RecentPast::look_up(Fact fact, std::span<const Subject> subjects) const {
  return storage::in_batches(snapshot_, subjects, [&](const Subject& subject) {
    CacheDependencies dependencies = new_dependencies();
    dependencies.recipe.add(context_.time_zone().name());
    subject.history->add_to(dependencies);
    if (fact == Fact::is_learning) subject.judged_history->add_to(dependencies);
    return KeptResult{
        snapshot_, {subject.key, storage::cache::Kind::recent, static_cast<std::int64_t>(fact)}, dependencies};
  });
}

std::vector<KeptResult> RecentPast::find(Fact fact, std::span<const Subject> subjects) {
  constexpr std::ptrdiff_t few = 16;
  std::vector<KeptResult> kept = look_up(fact, subjects);
  if (lag_ == Lag::allowed && std::ranges::count_if(kept, [this](const auto& one) { return is_due(one); }) > few) {
    is_updating_ = true;
    return kept;
  }
  for (std::size_t at = 0; at < kept.size(); ++at) {
    if (!is_due(kept[at])) continue;
    kept[at].replace(context_,
                     fact == Fact::days ? packed_days_of(context_, snapshot_, subjects[at], now_)
                                        : Bytes{static_cast<std::uint8_t>(is_learning(snapshot_, subjects[at], now_))},
                     now_);
  }
  return kept;
}

// Both facts look back from the present, so they age even while no reading comes. The background allows no lag, and so
// redoes them well before an answer would need it.
bool RecentPast::is_due(const KeptResult& kept) const {
  const Seconds age = abs(now_ - kept.worked_out_at());
  if (lag_ == Lag::none) return kept.freshness() != Freshness::current || age >= 10min;
  return kept.freshness() > Freshness::recent || age >= 30min;
}

}  // namespace dewline::service::today
