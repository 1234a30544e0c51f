// The limits that alerts take from a space's guidelines.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/alert/rule.hpp"
#include "core/risk/guideline.hpp"

namespace dewline::alert {

struct GuidelineLimits {
  std::string_view quantity;
  risk::Limits band;
  risk::Limits swing;  // within 24 hours
};

// For temperature and for RH: the narrowest of all the guidelines that hold now.
std::vector<GuidelineLimits> limits_of(std::span<const risk::AppliedGuideline> guidelines, Time now);

// A rule of that kind for each quantity that has such limits.
std::vector<Rule> guideline_rules(KindId kind, std::span<const GuidelineLimits> all,
                                  risk::Limits GuidelineLimits::*which);

}  // namespace dewline::alert
