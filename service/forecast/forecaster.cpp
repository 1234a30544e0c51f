#include "service/forecast/forecaster.hpp"

#include <utility>

#include "service/forecast/issuing.hpp"
#include "service/platform/rest.hpp"
#include "service/platform/timed_job.hpp"
#include "storage/db/survey.hpp"
#include "storage/forecast/forecasts.hpp"

namespace dewline::service {

using namespace std::chrono_literals;
using std::chrono::hours;
using std::chrono::steady_clock;
using storage::Snapshot;

Forecaster::Forecaster(Context& context, Share share)
    : context_(context),
      share_(share),
      subscription_(
          context.readings_arrived.listen([this](const storage::Sensor& sensor, std::span<const Reading> readings) {
            note_arrival(sensor.key, readings);
          })) {}

// On the writer's thread.
void Forecaster::note_arrival(storage::SensorKey sensor, std::span<const Reading> readings) {
  const std::lock_guard lock{mutex_};
  Time& newest = newest_.try_emplace(sensor, earliest_time).first->second;
  for (const Reading& reading : readings) {
    if (reading.time <= newest) {
      arrivals_[sensor] = true;
    } else if (floor<hours>(std::exchange(newest, reading.time)) != floor<hours>(reading.time)) {
      arrivals_.try_emplace(sensor, false);
    }
  }
}

// The past of an outdoor sensor bears on all the spaces inside its own.
void Forecaster::list_arrivals() {
  std::unique_lock lock{mutex_};
  const auto arrivals = std::exchange(arrivals_, {});
  lock.unlock();
  if (arrivals.empty()) return;
  bool needs_round = std::exchange(needs_round_, true);  // if the reading fails
  storage::survey_if_many(context_.database, arrivals.size(), [&](const Snapshot& snapshot) {
    for (const auto& [sensor, was_late] : arrivals) {
      for (const storage::Placement& placement : storage::placements::of_sensor(snapshot, sensor)) {
        if (share_.has(placement.space)) due_.insert(placement.space);
        if (was_late && placement.role == storage::Placement::Role::outdoor) needs_round = true;
      }
    }
  });
  needs_round_ = needs_round;
}

void Forecaster::list_what_is_due() {
  list_arrivals();
  const Time now = context_.now();
  context_.database.read([&](const Snapshot& snapshot) {
    const std::int64_t changes = storage::forecasts::mark_of_changes(snapshot);
    if (!needs_round_ && changes == changes_seen_ && abs(now - round_began_at_) < 1h) return;
    for (const storage::Space& space : storage::spaces::all(snapshot)) {
      if (share_.has(space.key)) due_.insert(space.key);
    }
    changes_seen_ = changes;
    round_began_at_ = now;
    needs_round_ = false;
  });
}

// It goes round in the order of the keys, so that spaces which are due again and again hold up no others.
Result<Forecaster::Step> Forecaster::take_next() {
  if (due_.empty()) return Step::none;
  const auto next = due_.upper_bound(last_);
  last_ = next != due_.end() ? *next : *due_.begin();
  return issue_if_due(context_, last_).map([this](bool was_due) {
    due_.erase(last_);
    return was_due ? Step::issued : Step::looked;
  });
}

std::shared_ptr<void> start_forecasting(Context& context, Share share) {
  const auto forecaster = std::make_shared<Forecaster>(context, share);
  return std::make_shared<TimedJob>("Forecasting", 1s, [forecaster](const std::stop_token& stop) -> Result<> {
    forecaster->list_what_is_due();
    while (!stop.stop_requested()) {
      const auto began = steady_clock::now();
      const auto step = forecaster->take_next();
      if (!step) return pass_on(step);
      if (*step == Forecaster::Step::none) break;
      rest_for(*step == Forecaster::Step::issued ? 200ms : 9 * (steady_clock::now() - began), stop);
    }
    return {};
  });
}

}  // namespace dewline::service
