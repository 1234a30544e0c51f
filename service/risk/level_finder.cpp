#include "service/risk/level_finder.hpp"

#include <algorithm>
#include <bit>
#include <mutex>

#include "core/base/varint.hpp"
#include "core/json/json.hpp"
#include "core/risk/guideline_json.hpp"
#include "service/platform/cores.hpp"
#include "service/series/caching.hpp"
#include "service/series/kept_result.hpp"
#include "service/series/latest.hpp"
#include "service/site/guidelines.hpp"
#include "service/site/spaces.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service {
namespace {

KeptResult kept_levels(const storage::Snapshot& snapshot, const Subject& subject, const AssessmentInput& judged,
                       Time now) {
  CacheDependencies dependencies = new_dependencies();
  Fingerprint clock;
  // An entry holds a level for each hazard, so one from a build with other hazards must not be read.
  for (const risk::HazardInfo& hazard : risk::hazards) dependencies.recipe.add(hazard.name);
  subject.history->add_to(dependencies);
  dependencies.recipe.add(fingerprint_of(judged.options));
  for (const AssessmentInput::Series& series : judged.series) {
    series.readings.history->add_to(dependencies);
    dependencies.recipe.add(series.stay, series.counts_if_unknown);
    // The range follows from the readings, so the time matters only while one is dated ahead.
    if (series.range.to > now) clock.add(now);
  }
  return {snapshot, {subject.key, storage::cache::Kind::levels}, dependencies, clock};
}

Bytes pack(const Levels& levels) {
  Bytes bytes;
  const auto put = [&](std::optional<risk::Level> level) {
    put_signed(bytes, level ? static_cast<std::int64_t>(*level) : -1);
  };
  std::ranges::for_each(levels.parts, put);
  std::ranges::for_each(levels.uncounted, put);
  if (const auto& coverage = levels.coverage) {
    for (const double figure : {coverage->hours, coverage->pct, coverage->period_pct})
      put_signed(bytes, std::bit_cast<std::int64_t>(figure));
  }
  return bytes;
}

Levels unpack_levels(ByteView bytes) {
  VarintReader reader{bytes};
  Levels levels;
  const auto take = [&](std::optional<risk::Level>& part) {
    if (const std::int64_t level = reader.next_signed(); level >= 0) part = static_cast<risk::Level>(level);
  };
  std::ranges::for_each(levels.parts, take);
  std::ranges::for_each(levels.uncounted, take);
  const auto next_figure = [&] { return std::bit_cast<double>(reader.next_signed()); };
  if (!reader.at_end()) levels.coverage = risk::Coverage{next_figure(), next_figure(), next_figure()};
  return levels;
}

// The overview then has nothing to work out for the subject.
void judge_again(Context& context, const storage::Snapshot& snapshot, const Subject& subject) {
  LevelFinder{context, snapshot, {}, context.now()}.own(subject);
  if (subject.key.space) latest_in(context, snapshot, *subject.key.space, *subject.history, context.now());
}

}  // namespace

Fingerprint fingerprint_of(const risk::Options& options) {
  Fingerprint fingerprint;
  fingerprint.add(options.use, options.light_budget_lux_hours, options.materials.size());
  for (const risk::Material* material : options.materials) fingerprint.add(material->name);
  for (const risk::AppliedGuideline& applied : options.guidelines) {
    fingerprint.add(applied.period,
                    std::string_view{json::dump(risk::json_of(applied.guideline, psychro::UnitSystem::metric))});
  }
  return fingerprint;
}

struct LevelFinder::Question {
  AssessmentInput judged;
  std::optional<KeptResult> kept;  // empty for another range, or other loans, than those that are cached
};

LevelFinder::Question LevelFinder::question_about(const Subject& subject) const {
  const TimeRange range = subject.key.space ? asked_.within(reader_.dates_in(subject.id)) : asked_;
  Question question{assessment_input(snapshot_, subject, {range.from, std::max(range.from, range.to)}, now_)};
  const bool lacks_loans = hide_others_loans(snapshot_, reader_, question.judged.options.guidelines);
  if (range == TimeRange{} && !lacks_loans) question.kept = kept_levels(snapshot_, subject, question.judged, now_);
  return question;
}

std::optional<Levels> LevelFinder::without_reading(const Question& question) const {
  const auto& [judged, kept] = question;
  if (!kept) return std::nullopt;
  if (!kept->has_readings()) return judge(context_, snapshot_, judged, now_);
  if (kept->freshness() != Freshness::current && lag_ == Lag::none) return std::nullopt;
  Levels levels;
  if (kept->freshness() == Freshness::pending) {
    levels.parts.fill(risk::Level::unknown);  // light and guidelines too, or another room's would speak for the site
  } else {
    levels = unpack_levels(kept->content());
  }
  levels.freshness = kept->freshness();
  return levels;
}

// A snapshot serves one thread, so each subject gets one of its own, which may be a moment newer.
void LevelFinder::judge_side_by_side(std::span<const SubjectId> subjects) {
  constexpr std::size_t too_few_for_threads = 16;
  if (subjects.size() <= too_few_for_threads) return;
  std::mutex mutex;
  on_several_cores(subjects.size(), [&](std::size_t at) {
    context_.database.read([&](const storage::Snapshot& snapshot) {
      const auto subject = find_subject(snapshot, subjects[at].kind, subjects[at].id);
      if (!subject) return;
      const Levels levels = LevelFinder{context_, snapshot, asked_, now_, lag_, reader_}.own(*subject);
      const std::lock_guard lock{mutex};
      looked_up_[{subject->key.sensor, subject->key.space}] = levels;
    });
  });
}

void LevelFinder::prepare_for(const storage::Space& space) {
  std::vector<SubjectId> within;
  for (const storage::Space& inner : spaces_within(snapshot_, space.key)) {
    if (reader_.sees(inner.id)) within.push_back({SubjectKind::space, inner.id});
  }
  judge_side_by_side(within);
}

void LevelFinder::look_up(std::span<const Subject> subjects) {
  if (asked_ != TimeRange{}) {
    std::vector<SubjectId> ids;
    ids.reserve(subjects.size());
    for (const Subject& subject : subjects) ids.push_back({subject.kind, subject.id});
    judge_side_by_side(ids);
    return;
  }
  const auto found = storage::in_batches(
      snapshot_, subjects, [this](const Subject& subject) { return without_reading(question_about(subject)); });
  for (std::size_t at = 0; at < subjects.size(); ++at) {
    if (found[at]) looked_up_[{subjects[at].key.sensor, subjects[at].key.space}] = *found[at];
  }
}

Levels LevelFinder::own(const Subject& subject) {
  if (const auto found = looked_up_.find({subject.key.sensor, subject.key.space}); found != looked_up_.end())
    return found->second;
  Question question = question_about(subject);
  if (const auto levels = without_reading(question)) return *levels;
  const Levels levels = judge(context_, snapshot_, question.judged, now_);
  if (question.kept) question.kept->replace(context_, pack(levels), now_);
  return levels;
}

Levels LevelFinder::of(const storage::Space& space) {
  if (const auto found = known_.find(space.key); found != known_.end()) return found->second;
  const auto found = looked_up_.find({std::nullopt, space.key});
  Levels levels = found != looked_up_.end() ? found->second : own(subject_for(snapshot_, space));
  for (const storage::Space& child : storage::spaces::children(snapshot_, space.key)) {
    if (reader_.sees(child.id)) levels.add(of(child));
  }
  if (!levels.includes_air()) levels.add(all_unknown());
  return known_[space.key] = levels;
}

std::vector<Refresher::Task> due_for_levels(Context& context, const storage::Snapshot& snapshot) {
  const auto to_subject = [&](const auto& one) { return subject_for(snapshot, one); };
  std::vector<Subject> subjects = storage::in_batches(snapshot, storage::spaces::all(snapshot), to_subject);
  std::ranges::transform(storage::sensors::all(snapshot), std::back_inserter(subjects), to_subject);
  LevelFinder finder{context, snapshot, {}, context.now(), Lag::allowed};
  for (std::size_t at = 0; at < subjects.size(); at += background_batch_size)
    finder.look_up(std::span{subjects}.subspan(at, std::min(background_batch_size, subjects.size() - at)));
  std::vector<Refresher::Task> tasks;
  for (const Subject& subject : subjects) {
    if (finder.own(subject).freshness != Freshness::current) tasks.push_back({{subject.kind, subject.id}, judge_again});
  }
  return tasks;
}

}  // namespace dewline::service
