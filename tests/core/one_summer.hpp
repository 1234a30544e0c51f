#pragma once

#include <memory>

#include "core/base/time_zone.hpp"

namespace dewline::test {

// A stand-in for a named zone, since `core` cannot load one. Its clocks are an hour ahead during one summer.
class OneSummer final : public TimeZone::Rules {
 public:
  OneSummer(Seconds winter_offset, TimeRange summer) : winter_offset_(winter_offset), summer_(summer) {}

  Seconds offset_at(Time time) const override {
    return summer_.contains(time) ? winter_offset_ + shift : winter_offset_;
  }

  TimeZone::Instants to_utc(LocalTime local) const override {
    const Time in_winter{local.time_since_epoch() - winter_offset_};
    const Time in_summer = in_winter - shift;
    const bool fits_winter = !summer_.contains(in_winter);
    if (!summer_.contains(in_summer)) return {in_winter, in_winter, !fits_winter};
    return {in_summer, fits_winter ? in_winter : in_summer, false};
  }

 private:
  static constexpr std::chrono::hours shift{1};
  Seconds winter_offset_;
  TimeRange summer_;
};

inline TimeZone berlin_with_summer(TimeRange summer) {
  return {"Europe/Berlin", std::make_shared<OneSummer>(std::chrono::hours{1}, summer)};
}

}  // namespace dewline::test
