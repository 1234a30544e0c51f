// Holds what the cache of months gives against one plain pass over a series' whole record.
#pragma once

#include <catch2/catch.hpp>

#include "service/context.hpp"
#include "service/risk/levels.hpp"
#include "service/risk/risk.hpp"

namespace dewline::test {

// Sums that are added up month by month differ in their last bits.
inline void check_same(risk::Figure given, risk::Figure plain) {
  REQUIRE(given.has_value() == plain.has_value());
  if (plain) REQUIRE(*given == Approx(*plain).epsilon(1e-10).margin(1e-10));
}

inline void check_same(const risk::Fields& given, const risk::Fields& plain) {
  for (std::size_t at = 0; at < plain.size(); ++at) {
    CAPTURE(plain[at].key);
    const auto check = [&]<class Value>(const Value& value) {
      const auto& its = std::get<Value>(given.at(at).value);
      if constexpr (std::is_same_v<Value, risk::Rounded>) {
        check_same(its.value, value.value);
      } else if constexpr (std::is_same_v<Value, risk::Fields>) {
        check_same(its, value);
      } else {
        REQUIRE((its == value));
      }
    };
    std::visit(check, plain[at].value);
  }
}

inline void check_same(const risk::Report& given, const risk::Report& plain) {
  REQUIRE((risk::levels_of(given) == risk::levels_of(plain)));
  check_same(given.coverage.pct, plain.coverage.pct);
  check_same(given.coverage.period_pct, plain.coverage.period_pct);
  check_same(given.mean_temperature_c, plain.mean_temperature_c);
  check_same(given.mean_rh_pct, plain.mean_rh_pct);
  const auto fields = [](const risk::HazardInfo& /*info*/, const auto& hazard) { return hazard.fields(); };
  const auto given_fields = risk::map_hazards(given, fields);
  const auto plain_fields = risk::map_hazards(plain, fields);
  for (std::size_t at = 0; at < plain_fields.size(); ++at) check_same(given_fields[at], plain_fields[at]);
  REQUIRE(given.guidelines.size() == plain.guidelines.size());
  for (std::size_t at = 0; at < plain.guidelines.size(); ++at)
    check_same(given.guidelines[at].all_rules_pct, plain.guidelines[at].all_rules_pct);
}

// The range must have happened. What had to be judged is cached, as it is for a request.
inline void check_against_plain_pass(service::Context& context, const storage::Snapshot& snapshot,
                                     const service::Subject& subject, TimeRange range) {
  const Time now = context.now();
  risk::Options options = service::options_for(snapshot, subject, range);
  options.comparisons = false;
  risk::Assessment plain{range, now, options};
  service::for_each_reading(snapshot, *subject.judged_history, {}, [&](const HeldReading& one) { plain.add(one); });
  const risk::Report report = plain.finish();
  const auto series = service::judged_series_of(subject, &context);
  check_same(service::assess(snapshot, series, range, now, options), report);

  const auto points = service::risk_series(snapshot, series, range, now, range.to - range.from, options)->points;
  check_same(points.empty() ? risk::Figure{} : points.back().vtt_index, report.mold.vtt_index);
}

// A subject's own levels of the last year are the worst of its series'.
inline void check_against_plain_pass(const storage::Snapshot& snapshot, const service::Subject& subject,
                                     const service::Levels& given, Time now) {
  const service::AssessmentInput input = service::assessment_input(snapshot, subject, {}, now);
  std::array<std::optional<risk::Level>, risk::hazards.size()> worst;
  for (const auto& series : input.series) {
    risk::Assessment plain{series.range, now, input.options};
    service::for_each_reading(snapshot, *series.readings.history, {}, [&](const HeldReading& one) { plain.add(one); });
    const risk::Report report = plain.finish();
    if (&series == &input.series.front())
      check_same(given.coverage.value_or(risk::Coverage{}).hours, report.coverage.hours);
    const auto levels = risk::levels_of(report);
    for (std::size_t at = 0; at < worst.size(); ++at) {
      if (series.counts_if_unknown || levels[at] != risk::Level::unknown) worst[at] = std::max(worst[at], levels[at]);
    }
  }
  REQUIRE(std::ranges::equal(worst, std::span{given.parts}.first(worst.size())));
}

}  // namespace dewline::test
