#include "core/base/time_zone.hpp"

#include <fmt/chrono.h>

#include <algorithm>

namespace dewline {

TimeZone TimeZone::fixed(Seconds utc_offset) {
  TimeZone zone;
  zone.fixed_offset_ = utc_offset;
  if (utc_offset != Seconds{}) {
    zone.name_ = fmt::format("UTC{}{:%H:%M}", utc_offset < Seconds{} ? '-' : '+', std::chrono::abs(utc_offset));
  }
  return zone;
}

TimeZone::Instants TimeZone::to_utc(LocalTime local) const {
  if (rules_) return rules_->to_utc(local);
  const Time time{local.time_since_epoch() - fixed_offset_};
  return {time, time, false};
}

std::optional<GivenTime> GivenTime::parse(std::string_view text) {
  const auto time = parse_time(text);
  return time ? std::optional{GivenTime{*time, parse_date(text).has_value()}} : std::nullopt;
}

Time GivenTime::in(const TimeZone& zone) const {
  if (!is_date) return time;
  return std::clamp(zone.to_utc(LocalTime{time.time_since_epoch()}).earlier, earliest_time, latest_time);
}

std::optional<Time> parse_time(std::string_view text, const TimeZone& zone) {
  const auto given = GivenTime::parse(text);
  return given ? std::optional{given->in(zone)} : std::nullopt;
}

}  // namespace dewline
