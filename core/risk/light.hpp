// The dose of light against a yearly budget, after CIE 157:2004.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "core/risk/running.hpp"
#include "core/risk/timeline.hpp"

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

// What is spent of the budget of one calendar year (UTC): the year in which the period ends. New Year's midnight
// in a zone west of Greenwich is up to twelve hours into UTC's next year, and still ends the old one.
class LightBudget {
 public:
  LightBudget(Time period_end, std::optional<double> lux_hours_per_year)
      : year_(calendar_year(period_end - std::chrono::hours{12} - Seconds{1})), budget_lux_hours_(lux_hours_per_year) {}

  void add(TimeRange stretch, double lux) {
    recent_lux_.add(stretch, lux);
    reached_ = stretch.to;
    const TimeRange counted = stretch.within(year_);
    if (counted.empty()) return;
    const double before = spent_lux_hours_;
    spent_lux_hours_ += lux * to_hours(counted.to - counted.from);
    if (!ran_out_at_ && budget_lux_hours_ && spent_lux_hours_ > *budget_lux_hours_)
      ran_out_at_ = counted.from + time_to_spend(*budget_lux_hours_ - before, lux);
  }

  double spent_lux_hours() const { return spent_lux_hours_; }

  // When it ran out, or else when it will at the pace of the last 30 days. Empty if it lasts the year, and with less
  // than a day and night to go by.
  std::optional<Time> runs_out_at() const {
    if (ran_out_at_ || !budget_lux_hours_ || recent_lux_.covered() < one_day) return ran_out_at_;
    const Time from = std::max(reached_, year_.from);
    const double left = *budget_lux_hours_ - spent_lux_hours_;
    if (recent_lux_.mean() * to_hours(year_.to - from) <= left) return std::nullopt;
    return from + time_to_spend(left, recent_lux_.mean());
  }

 private:
  static TimeRange calendar_year(Time time) {
    using namespace std::chrono;
    const year number = year_month_day{floor<days>(time)}.year();
    return {sys_days{number / 1 / 1}, sys_days{(number + years{1}) / 1 / 1}};
  }
  static Seconds time_to_spend(double lux_hours, double lux) { return Seconds{std::llrint(lux_hours / lux * 3600)}; }

  TimeRange year_;
  std::optional<double> budget_lux_hours_;
  TrailingMean recent_lux_{one_month, 100};
  Time reached_ = earliest_time;
  double spent_lux_hours_ = 0;
  std::optional<Time> ran_out_at_;
};

}  // namespace dewline::risk
