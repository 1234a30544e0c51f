// Levels of sensors and of whole trees of spaces. Those of the default range, the last year, are cached.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/risk/levels.hpp"
#include "service/series/refresher.hpp"

namespace dewline::service {

// Of those that `options_for` sets.
Fingerprint fingerprint_of(const risk::Options& options);

// For one snapshot. Only the spaces, dates and loans that the reader sees count.
class LevelFinder {
 public:
  // With lag allowed, it judges nothing that the background will. It gives levels that lack only new readings as they
  // stand, and others as unknown.
  using Lag = service::Lag;

  LevelFinder(Context& context, const storage::Snapshot& snapshot, TimeRange asked, Time now, Lag lag = Lag::none,
              Caller reader = {})
      : context_(context), snapshot_(snapshot), asked_(asked), now_(now), lag_(lag), reader_(std::move(reader)) {}

  // Finds in batches what the cache has for these, so that `own` and `of` need no statements for them. For another
  // range than the default, it judges them.
  void look_up(std::span<const Subject> subjects);

  // Judges the spaces within it beforehand, side by side.
  void prepare_for(const storage::Space& space);

  Levels own(const Subject& subject);
  Levels of(const storage::Space& space);  // with the spaces within it

 private:
  using Key = std::pair<std::optional<storage::SensorKey>, std::optional<storage::SpaceKey>>;
  struct Question;

  void judge_side_by_side(std::span<const SubjectId> subjects);
  Question question_about(const Subject& subject) const;
  std::optional<Levels> without_reading(const Question& question) const;

  Context& context_;
  storage::Snapshot snapshot_;
  TimeRange asked_;
  Time now_;
  Lag lag_;
  Caller reader_;
  std::map<Key, Levels> looked_up_;
  std::map<storage::SpaceKey, Levels> known_;
};

// The spaces and sensors whose cached levels are not current.
std::vector<Refresher::Task> due_for_levels(Context& context, const storage::Snapshot& snapshot);

}  // namespace dewline::service
