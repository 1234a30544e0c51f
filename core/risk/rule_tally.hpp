// One guideline's shares of time and its excursions, over any span of time.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/risk/coverage.hpp"
#include "core/risk/report.hpp"

namespace dewline::risk {

class RuleTally {
 public:
  using Values = std::array<std::optional<double>, rules.size()>;  // both in the order of Rule
  using RuleLimits = std::array<Limits, rules.size()>;

  explicit RuleTally(std::size_t most_excursions) : most_excursions_(most_excursions) {}

  // A stretch that lacks a value which has limits is a gap.
  void add(TimeRange stretch, const Values& values, const RuleLimits& limits);
  // Adds the span that follows.
  void merge(const RuleTally& later);
  // Call it once, at the end.
  void finish(Compliance& compliance, TimeRange elapsed);

  // Drops the excursions that can no longer be among those listed.
  void keep_longest();
  void serialize(auto& archive) { archive(coverage_, in_band_, in_all_, tracks_, excursion_count_, excursions_); }

 private:
  // Its first excursion and its last stay apart from the rest, since they may go on in the spans before and after.
  struct Track {
    bool limited = false;
    Seconds broken{};
    std::optional<Excursion> first;  // empty while the last is the only one
    std::optional<Excursion> last;

    void serialize(auto& archive) { archive(limited, broken, first, last); }
  };

  void follow(const Excursion& next);
  void close(const Excursion& excursion);

  std::size_t most_excursions_;
  CoverageTally coverage_;
  std::array<Track, rules.size()> tracks_;
  Seconds in_band_{};
  Seconds in_all_{};
  std::vector<Excursion> excursions_;  // these two are of the closed ones
  std::size_t excursion_count_ = 0;
};

inline double share_pct(Seconds part, double whole_hours) { return 100 * (to_hours(part) / whole_hours); }

}  // namespace dewline::risk
