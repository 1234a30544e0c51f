#include "service/risk/band_months.hpp"

#include <fmt/core.h>

#include "core/base/month.hpp"
#include "core/risk/month_end.hpp"

namespace dewline::service {
namespace {

// A report lists every excursion, and those may be nearly as many as the readings.
constexpr std::size_t most_cached_excursions = 50;

}  // namespace

BandMonths::BandMonths(JudgedReadings& readings, const risk::Guideline& guideline, TimeRange range,
                       const risk::Options& options)
    : readings_(readings),
      guideline_(guideline),
      range_(range),
      options_(options),
      cache_(readings, storage::cache::Kind::rules, fmt::format("{} {}", guideline.name, options.most_excursions),
             risk::fingerprint_of_bands(guideline, options)) {}

risk::RuleTally BandMonths::tally_of(TimeRange period) {
  risk::RuleTally total{options_.most_excursions};
  Time reached = period.from;
  const auto judge_until = [&](Time time) {
    if (reached < time) total.merge(judge({{reached, time}}, range_).front());
  };
  const TimeRange usable =
      period.within({.from = std::max(readings_.first_time(), risk::BandPass::settled_from(guideline_, range_))});
  const auto is_usable = [&](TimeRange part) { return part.within(usable) == part; };
  const bool is_cached = options_.most_excursions <= most_cached_excursions;
  for (TimeRange month = month_around(usable.from); is_cached && month.from < usable.to;
       month = month_around(month.to)) {
    const auto parts = finished_parts_of(month, readings_.now());
    if (std::ranges::none_of(parts, is_usable)) continue;
    const auto tallies = tallies_of(parts);
    for (std::size_t at = 0; at < tallies.size(); ++at) {
      if (!is_usable(parts[at])) continue;
      judge_until(parts[at].from);
      total.merge(tallies[at]);
      reached = parts[at].to;
    }
  }
  judge_until(period.to);
  cache_.keep();
  return total;
}

// One for each of a month's parts, or none if no reading bears on them.
std::vector<risk::RuleTally> BandMonths::tallies_of(const std::vector<TimeRange>& parts) {
  const TimeRange finished{parts.front().from, parts.back().to};
  auto stamp = readings_.stamp_of({finished.from - risk::band_warm_up, finished.to});
  if (!stamp) return {};
  const auto bytes = cache_.find(finished.from, stamp->add(finished));
  auto kept = bytes ? risk::unpack_rule_tallies(*bytes, options_) : std::nullopt;
  if (kept && kept->size() == parts.size()) return std::move(*kept);
  auto tallies = judge(parts, {});
  cache_.put(finished.from, *stamp, risk::pack(tallies));
  ++judged_count_;
  return tallies;
}

// The parts follow one another.
std::vector<risk::RuleTally> BandMonths::judge(const std::vector<TimeRange>& parts, TimeRange range) {
  const TimeRange whole{parts.front().from, parts.back().to};
  risk::BandPass pass{guideline_, whole, range, readings_.now(), options_};
  std::vector<risk::RuleTally> tallies;
  const auto finish_parts_until = [&](Time time) {
    while (tallies.size() < parts.size() && parts[tallies.size()].to <= time)
      tallies.push_back(pass.take_until(parts[tallies.size()].to));
  };
  readings_.for_each({whole.from - risk::band_warm_up, whole.to}, [&](const HeldReading& reading) {
    finish_parts_until(reading.time);
    pass.add(reading);
  });
  finish_parts_until(whole.to);
  return tallies;
}

}  // namespace dewline::service
