#include "core/risk/rule_tally.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace dewline::risk {

void RuleTally::add(TimeRange stretch, const Values& values, const RuleLimits& limits) {
  coverage_.expect_from(stretch.from);
  for (std::size_t at = 0; at < rules.size(); ++at)
    if (limits[at].any() && !values[at]) return;
  coverage_.add(stretch);

  bool in_band = true;
  bool in_all = true;
  for (const RuleInfo& row : rules) {
    const auto at = static_cast<std::size_t>(row.rule);
    if (!limits[at].any()) continue;
    tracks_[at].limited = true;
    if (limits[at].contain(*values[at])) continue;
    const bool above = limits[at].excess(*values[at]) > 0;
    follow({row.rule, stretch, above, *values[at], above ? *limits[at].max : *limits[at].min, stretch.from});
    tracks_[at].broken += stretch.to - stretch.from;
    in_all = false;
    if (row.rule == Rule::temperature || row.rule == Rule::rh) in_band = false;
  }
  if (in_band) in_band_ += stretch.to - stretch.from;
  if (in_all) in_all_ += stretch.to - stretch.from;
}

void RuleTally::merge(const RuleTally& later) {
  coverage_.merge(later.coverage_);
  in_band_ += later.in_band_;
  in_all_ += later.in_all_;
  for (std::size_t at = 0; at < rules.size(); ++at) {
    const Track& track = later.tracks_[at];
    tracks_[at].limited = tracks_[at].limited || track.limited;
    tracks_[at].broken += track.broken;
    if (track.first) follow(*track.first);
    if (track.last) follow(*track.last);
  }
  for (const Excursion& excursion : later.excursions_) close(excursion);
  excursion_count_ += later.excursion_count_ - later.excursions_.size();
}

// A time that breaks a rule goes on with its last excursion only if it touches it, on the same side.
void RuleTally::follow(const Excursion& next) {
  Track& track = tracks_.at(static_cast<std::size_t>(next.rule));
  if (track.last && track.last->time.to == next.time.from && track.last->above == next.above) {
    Excursion& last = *track.last;
    last.time.to = next.time.to;
    if (std::abs(next.peak - next.limit) <= std::abs(last.peak - last.limit)) return;
    last.peak = next.peak;
    last.limit = next.limit;
    last.peak_at = next.peak_at;
    return;
  }
  if (track.first) {
    close(track.last.value());
  } else {
    track.first = track.last;
  }
  track.last = next;
}

void RuleTally::close(const Excursion& excursion) {
  excursions_.push_back(excursion);
  ++excursion_count_;
  if (excursions_.size() > 2 * most_excursions_) keep_longest();
}

void RuleTally::keep_longest() {
  std::ranges::sort(excursions_, std::greater{}, [](const Excursion& excursion) {
    return std::tuple{excursion.time.to - excursion.time.from, excursion.time.from, excursion.rule};
  });
  excursions_.resize(std::min(excursions_.size(), most_excursions_));
}

void RuleTally::finish(Compliance& compliance, TimeRange elapsed) {
  compliance.coverage = coverage_.of(elapsed);
  const double hours = compliance.coverage.hours;
  if (hours == 0) return;
  compliance.in_band_pct = share_pct(in_band_, hours);
  compliance.all_rules_pct = share_pct(in_all_, hours);
  for (const RuleInfo& row : rules) {
    const Track& track = tracks_[static_cast<std::size_t>(row.rule)];
    if (track.first) close(*track.first);
    if (track.last) close(*track.last);
    if (track.limited) compliance.rules.push_back({row.rule, 100 - share_pct(track.broken, hours)});
  }
  keep_longest();
  std::ranges::sort(excursions_, {}, [](const Excursion& one) { return std::pair{one.time.from, one.rule}; });
  compliance.excursion_count = excursion_count_;
  compliance.excursions = std::move(excursions_);
}

}  // namespace dewline::risk
