#include "core/sensor/health.hpp"

#include <algorithm>

namespace dewline::health {

void PacketCount::add_frame(Time time, std::optional<std::uint32_t> counter) {
  ++received_;
  if (counter && last_counter_) {
    const std::int64_t missed = std::int64_t{*counter} - *last_counter_ - 1;
    // No device sends a frame a second, so a faster rise is a new session too.
    if (missed < 0 || missed > (time - last_time_).count()) {
      ++restarts_;
    } else {
      lost_ += missed;
      compared_ = true;
    }
  }
  last_counter_ = counter;
  last_time_ = time;
}

void PacketCount::add_join() {
  ++restarts_;
  last_counter_.reset();
}

std::optional<double> PacketCount::loss_pct() const {
  if (!compared_) return std::nullopt;
  return 100 * static_cast<double>(lost_) / static_cast<double>(lost_ + received_);
}

// Welford's running sums.
void Trend::add(Time time, double value) {
  if (!last_) first_time_ = time;
  last_ = value;
  last_day_ = to_hours(time - first_time_) / 24;
  const double day_from_mean = last_day_ - mean_day_;
  count_ += 1;
  mean_day_ += day_from_mean / count_;
  mean_value_ += (value - mean_value_) / count_;
  day_spread_ += day_from_mean * (last_day_ - mean_day_);
  joint_spread_ += day_from_mean * (value - mean_value_);
}

std::optional<double> Trend::mean() const { return last_ ? std::optional{mean_value_} : std::nullopt; }

std::optional<double> Trend::change_per_30_days() const {
  return last_day_ >= 7 ? std::optional{30 * joint_spread_ / day_spread_} : std::nullopt;
}

std::optional<double> Trend::days_until_zero() const {
  const double change = change_per_30_days().value_or(0);
  return change < 0 ? std::optional{30 * *last_ / -change} : std::nullopt;
}

void StuckValues::add(const Reading& reading) {
  for (const Quantity quantity : {Quantity::temperature, Quantity::rh, Quantity::surface_temperature}) {
    const auto value = reading.values.get(quantity);
    if (!value) continue;
    std::optional<Run>& run = runs_.at(index_of(quantity));
    if (run && run->span.value != *value) end(run);
    if (!run) run = Run{{quantity, *value, reading.time, reading.time}, 0};
    run->span.to = reading.time;
    ++run->readings;
  }
}

void StuckValues::end(std::optional<Run>& run) {
  constexpr int min_readings = 24;
  const std::chrono::days too_long{run->span.quantity == Quantity::rh ? 14 : 3};
  if (run->readings >= min_readings && run->span.to - run->span.from >= too_long) found_.push_back(run->span);
  run.reset();
}

std::vector<StuckValue> StuckValues::finish() {
  for (auto& run : runs_) {
    if (run) end(run);
  }
  return std::move(found_);
}

void Gaps::add(const HeldReading& reading) {
  if (held_ && reading.time > held_->to) found_.push_back({held_->from, reading.time});
  held_ = TimeRange{reading.time, held_ ? std::max(held_->to, reading.holds_until) : reading.holds_until};
}

std::vector<TimeRange> Gaps::finish(Time end) {
  if (held_ && end > held_->to) found_.push_back({held_->from, end});
  return std::move(found_);
}

}  // namespace dewline::health
