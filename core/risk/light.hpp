// The dose of light against a yearly budget, after CIE 157:2004.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string_view>
#include <utility>

#include "core/base/time.hpp"

namespace dewline::risk {

enum class LightSensitivity : std::uint8_t { high, medium, low, none };

struct LightLimits {
  std::string_view name;
  std::optional<double> max_lux;
  std::optional<double> lux_hours_per_year;
};

inline constexpr std::array light_limits{LightLimits{"high", 50, 15'000}, LightLimits{"medium", 50, 150'000},
                                         LightLimits{"low", 200, 600'000}, LightLimits{"none", {}, {}}};
inline constexpr double max_uv_uw_lm = 75;

constexpr const LightLimits& info(LightSensitivity sensitivity) {
  return light_limits[static_cast<std::size_t>(sensitivity)];
}

inline TimeRange calendar_year(Time time) {
  using namespace std::chrono;
  const year number = year_month_day{floor<days>(time)}.year();
  return {sys_days{number / 1 / 1}, sys_days{(number + years{1}) / 1 / 1}};
}

inline Seconds time_to_spend(double lux_hours, double lux) { return Seconds{std::llrint(lux_hours / lux * 3600)}; }

// What is spent of the budget of one calendar year (UTC).
struct YearlyDose {
  TimeRange year{earliest_time, earliest_time};
  double lux_hours = 0;
  std::optional<Time> ran_out_at;

  void serialize(auto& archive) { archive(year.from, year.to, lux_hours, ran_out_at); }
  bool operator==(const YearlyDose&) const = default;
};

// The doses of the last two years with readings.
class LightDoses {
 public:
  // In order. No stretch may cross the end of a year.
  void add(TimeRange stretch, double lux, std::optional<double> budget_lux_hours) {
    if (stretch.from >= latest_.year.to) previous_ = std::exchange(latest_, YearlyDose{calendar_year(stretch.from)});
    const double before = latest_.lux_hours;
    latest_.lux_hours += lux * to_hours(stretch.to - stretch.from);
    if (!latest_.ran_out_at && budget_lux_hours && latest_.lux_hours > *budget_lux_hours)
      latest_.ran_out_at = stretch.from + time_to_spend(*budget_lux_hours - before, lux);
  }

  // Of the year in which a period ends. New Year's midnight in a zone west of Greenwich is up to twelve hours into
  // UTC's next year, and still ends the old one.
  YearlyDose at(Time period_end) const {
    const TimeRange year = calendar_year(period_end - std::chrono::hours{12} - Seconds{1});
    if (latest_.year == year) return latest_;
    return previous_.year == year ? previous_ : YearlyDose{year};
  }

  void serialize(auto& archive) { archive(latest_, previous_); }
  bool operator==(const LightDoses&) const = default;

 private:
  YearlyDose latest_;
  YearlyDose previous_;
};

// How things stand at the end of a stretch with a reading of light.
struct LightSoFar {
  Time time;
  LightDoses doses;
  std::optional<double> recent_lux;  // the mean of the last 30 days; empty with less than a day and night to go by

  // When the budget ran out, or else when it will at the recent pace. Empty if it lasts the year.
  std::optional<Time> runs_out_at(Time period_end, std::optional<double> budget_lux_hours) const {
    const YearlyDose dose = doses.at(period_end);
    if (dose.ran_out_at || !budget_lux_hours || !recent_lux) return dose.ran_out_at;
    const Time from = std::max(time, dose.year.from);
    const double left = *budget_lux_hours - dose.lux_hours;
    if (*recent_lux * to_hours(dose.year.to - from) <= left) return std::nullopt;
    return from + time_to_spend(left, *recent_lux);
  }

  void serialize(auto& archive) { archive(time, doses, recent_lux); }
};

}  // namespace dewline::risk
