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

std::optional<Time> parse_time(std::string_view text, const TimeZone& zone) {
  const auto date = parse_date(text);
  if (!date) return parse_time(text);
  return std::clamp(zone.to_utc(LocalTime{date->time_since_epoch()}).earlier, earliest_time, latest_time);
}

}  // namespace dewline
