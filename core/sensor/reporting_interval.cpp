#include "core/sensor/reporting_interval.hpp"

#include <algorithm>
#include <vector>

namespace dewline {

std::optional<Seconds> usual_interval(std::span<const Time> times) {
  std::vector<Seconds> steps;
  for (std::size_t at = 1; at < times.size(); ++at) {
    if (times[at] > times[at - 1]) steps.push_back(times[at] - times[at - 1]);
  }
  if (steps.size() < 3) return std::nullopt;
  const auto median = steps.begin() + (std::ssize(steps) - 1) / 2;
  std::nth_element(steps.begin(), median, steps.end());
  return *median;
}

Seconds gap_limit(std::optional<Seconds> interval) {
  return std::clamp<Seconds>(2 * interval.value_or(Seconds{}), std::chrono::hours{2}, std::chrono::days{2});
}

}  // namespace dewline
