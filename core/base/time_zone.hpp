#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/base/time.hpp"

namespace dewline {

using LocalTime = std::chrono::local_seconds;

// The rule that gives a place's UTC offset. Named zones need the system's database, so `service` makes those.
class TimeZone {
 public:
  using OffsetRule = std::function<Seconds(Time)>;

  // The instants that a wall clock's reading can mean. They differ in the hour that repeats when summer time ends.
  struct Instants {
    Time earlier;
    Time later;
    bool skipped;  // the clock jumped over this reading; both instants then use the offset from before the jump
  };

  TimeZone() = default;  // UTC
  TimeZone(std::string name, OffsetRule rule) : name_(std::move(name)), rule_(std::move(rule)) {}
  static TimeZone fixed(Seconds utc_offset);

  const std::string& name() const { return name_; }
  Seconds offset_at(Time time) const { return rule_ ? rule_(time) : Seconds{}; }
  LocalTime to_local(Time time) const { return LocalTime{time.time_since_epoch() + offset_at(time)}; }
  Instants to_utc(LocalTime local) const;

 private:
  std::string name_ = "UTC";
  OffsetRule rule_;
};

// A time as a user gives it. A bare date means the moment when that day begins, which depends on the zone.
struct GivenTime {
  Time time;  // for a date, midnight UTC
  bool is_date = false;

  static std::optional<GivenTime> parse(std::string_view text);  // takes what `parse_time` takes
  Time in(const TimeZone& zone) const;
};

std::optional<Time> parse_time(std::string_view text, const TimeZone& zone);

}  // namespace dewline
