#include "core/base/time_zone.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

namespace dewline {

TimeZone TimeZone::fixed(Seconds utc_offset) {
  if (utc_offset == Seconds{}) return {};
  const auto minutes = std::abs(utc_offset.count()) / 60;
  return {fmt::format("UTC{}{:02}:{:02}", utc_offset < Seconds{} ? '-' : '+', minutes / 60, minutes % 60),
          [utc_offset](Time /*time*/) { return utc_offset; }};
}

TimeZone::Instants TimeZone::to_utc(LocalTime local) const {
  // No zone changes its offset twice in two days, so the offsets a day before and after are the only candidates.
  const Time as_utc{local.time_since_epoch()};
  const Time by_old_offset = as_utc - offset_at(as_utc - std::chrono::days{1});
  const Time by_new_offset = as_utc - offset_at(as_utc + std::chrono::days{1});
  if (by_old_offset == by_new_offset) return {by_old_offset, by_old_offset, false};
  const bool old_fits = to_local(by_old_offset) == local;
  const bool new_fits = to_local(by_new_offset) == local;
  if (!old_fits && !new_fits) return {by_old_offset, by_old_offset, true};
  return {old_fits ? by_old_offset : by_new_offset, new_fits ? by_new_offset : by_old_offset, false};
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
