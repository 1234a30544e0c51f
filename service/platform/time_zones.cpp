#include "service/platform/time_zones.hpp"

#include <date/tz.h>

#include "core/base/text.hpp"

namespace dewline::service {
namespace {

// +01:00, -5, UTC+05:30. A `+` that was not escaped in a URL arrives as a space.
std::optional<Seconds> parse_fixed_offset(std::string_view text) {
  if (text.starts_with("UTC") || text.starts_with("GMT")) text.remove_prefix(3);
  if (text.size() < 2 || std::string_view{"+- "}.find(text[0]) == std::string_view::npos) return std::nullopt;
  const auto parts = split(text.substr(1), ':');
  const auto hours = parse_integer(parts[0]).value_or(-1);
  const auto minutes = parts.size() == 2 ? parse_integer(parts[1]).value_or(-1) : 0;
  if (parts.size() > 2 || hours < 0 || hours > 14 || minutes < 0 || minutes > 59) return std::nullopt;
  const Seconds size = std::chrono::hours{hours} + std::chrono::minutes{minutes};
  return text[0] == '-' ? -size : size;
}

// The library reads only a zone's listed transitions, which end in 2037, and would give winter time ever after. The
// calendar repeats every 28 years until 2100, so a later time is looked up that many years earlier.
template <class TimePoint>
TimePoint within_listed_years(TimePoint time) {
  constexpr TimePoint end_of_list{std::chrono::sys_days{std::chrono::year{2038} / 1 / 1}.time_since_epoch()};
  constexpr Seconds cycle = std::chrono::days{28 * 365 + 7};
  return time < end_of_list ? time : time - ((time - end_of_list) / cycle + 1) * cycle;
}

class SystemZone final : public TimeZone::Rules {
 public:
  explicit SystemZone(const date::time_zone& zone) : zone_(zone) {}

  Seconds offset_at(Time time) const override { return zone_.get_info(within_listed_years(time)).offset; }

  TimeZone::Instants to_utc(LocalTime local) const override {
    const Seconds clock = local.time_since_epoch();
    const date::local_info info = zone_.get_info(within_listed_years(date::local_seconds{clock}));
    const Time earlier{clock - info.first.offset};
    const Time later = info.result == date::local_info::ambiguous ? Time{clock - info.second.offset} : earlier;
    return {earlier, later, info.result == date::local_info::nonexistent};
  }

 private:
  const date::time_zone& zone_;
};

}  // namespace

Result<TimeZone> find_time_zone(std::string_view name) {
  if (name == "Z" || to_upper(name) == "UTC") return TimeZone{};
  if (const auto offset = parse_fixed_offset(name)) return TimeZone::fixed(*offset);
  for (const date::time_zone& zone : date::get_tzdb().zones) {
    if (zone.name().size() != name.size() || to_lower(zone.name()) != to_lower(name)) continue;
    return TimeZone{zone.name(), std::make_shared<SystemZone>(zone)};
  }
  return invalid("{} is not a time zone. Use a name such as Europe/Berlin, or an offset such as +01:00.", quote(name));
}

TimeZone read_time_zone(Parameters& parameters) {
  if (auto given = parameters.parsed("tz", find_time_zone)) parameters.set_zone(std::move(*given));
  return parameters.zone();
}

}  // namespace dewline::service
