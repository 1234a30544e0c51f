// Signs that a sensor, rather than the room, is in trouble. Each class takes its input in ascending time.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/sensor/reading.hpp"

namespace dewline::health {

// Lost frames, from the gaps in their counter.
class PacketCount {
 public:
  void add_frame(Time time, std::optional<std::uint32_t> counter);
  void add_join();

  std::int64_t received() const { return received_; }
  std::int64_t lost() const { return lost_; }
  std::int64_t restarts() const { return restarts_; }
  std::optional<double> loss_pct() const;  // empty until two counters could be compared

 private:
  std::optional<std::uint32_t> last_counter_;
  Time last_time_;
  std::int64_t received_ = 0;
  std::int64_t lost_ = 0;
  std::int64_t restarts_ = 0;
  bool compared_ = false;
};

// A least-squares line through values over time.
class Trend {
 public:
  void add(Time time, double value);

  std::optional<double> last() const { return last_; }
  std::optional<double> mean() const;
  // Empty for less than a week of values, in which the daily swing of temperature would hide a battery's decline.
  std::optional<double> change_per_30_days() const;
  std::optional<double> days_until_zero() const;  // empty unless it falls

 private:
  std::optional<double> last_;
  Time first_time_;
  double last_day_ = 0;
  double count_ = 0;
  double mean_day_ = 0;
  double mean_value_ = 0;
  double day_spread_ = 0;
  double joint_spread_ = 0;
};

struct StuckValue {
  Quantity quantity;
  double value;
  Time from;
  Time to;
};

// Finds a temperature that stays exactly the same for three days, or an RH that does so for two weeks: in a sealed
// case, a coarse sensor's RH can truly stand for days.
class StuckValues {
 public:
  void add(const Reading& reading);
  std::vector<StuckValue> finish();

 private:
  struct Run {
    StuckValue span;
    int readings;
  };
  void end(std::optional<Run>& run);

  std::array<std::optional<Run>, 3> runs_;
  std::vector<StuckValue> found_;
};

// Stretches between two readings that the first does not hold across.
class Gaps {
 public:
  void add(const HeldReading& reading);
  std::vector<TimeRange> finish(Time end);

 private:
  std::optional<TimeRange> held_;
  std::vector<TimeRange> found_;
};

}  // namespace dewline::health
