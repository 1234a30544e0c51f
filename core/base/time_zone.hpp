#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/base/time.hpp"

namespace dewline {

using LocalTime = std::chrono::local_seconds;

// UTC, a fixed offset, or a named zone. Named zones need the system's database, so `service` makes those.
class TimeZone {
 public:
  // The instants that a local time can mean. They differ in the hour that repeats when summer time ends.
  struct Instants {
    Time earlier;
    Time later;
    bool skipped;  // the clocks jumped over this local time; both instants then use the offset from before the jump
  };

  // How a named zone's offset changes.
  class Rules {
   public:
    virtual ~Rules() = default;
    virtual Seconds offset_at(Time time) const = 0;
    virtual Instants to_utc(LocalTime local) const = 0;
  };

  TimeZone() = default;  // UTC
  TimeZone(std::string name, std::shared_ptr<const Rules> rules) : name_(std::move(name)), rules_(std::move(rules)) {}
  static TimeZone fixed(Seconds utc_offset);

  const std::string& name() const { return name_; }
  Seconds offset_at(Time time) const { return rules_ ? rules_->offset_at(time) : fixed_offset_; }
  LocalTime to_local(Time time) const { return LocalTime{time.time_since_epoch() + offset_at(time)}; }
  Instants to_utc(LocalTime local) const;

 private:
  std::string name_ = "UTC";
  std::shared_ptr<const Rules> rules_;
  Seconds fixed_offset_{};  // used where there are no rules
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
