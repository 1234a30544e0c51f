// A sensor has moved away from the others that share its air. The model is in core/diagnosis.
#include "core/alert/alert_state.hpp"
#include "service/alerts/kind.hpp"
#include "service/alerts/reading_feed.hpp"
#include "service/diagnosis/comparisons.hpp"
#include "storage/db/survey.hpp"

namespace dewline::service::alerts::kinds {
namespace {

using namespace std::chrono_literals;
using namespace alert;
using Verdict = diagnosis::Agreement::Verdict;

constexpr KindId id{14};
constexpr std::array defaults{CheckDefaults{}};

constexpr const char* inputs_note = "drift_inputs";
constexpr const char* day_note = "drift_day";
constexpr const char* waits_note = "drift_waits_until";

// Most evaluations are for one more reading, which cannot change a verdict on whole days.
bool is_same_day(const Inspection& inspection, const Notes& notes) {
  const Time day = std::chrono::floor<std::chrono::days>(inspection.feed.newest_live());
  return inspection.has_new_readings && notes.time(day_note) == day;
}

// They are the same for each of a room's sensors, and come from all of them. So a survey works them out once.
std::optional<Fingerprint> inputs_in(const MonitoredSubject& subject, storage::SpaceKey space) {
  using Known = std::map<storage::SpaceKey, std::optional<Fingerprint>>;
  Known* known = storage::Survey::once(subject.snapshot, [](const storage::Snapshot& /*plain*/) { return Known{}; });
  if (known != nullptr && known->contains(space)) return known->at(space);
  const auto inputs = inputs_of_comparisons(subject.snapshot, space, subject.now);
  if (known != nullptr) known->emplace(space, inputs);
  return inputs;
}

// Of three loggers whose files are imported one after another, the first two would seem to disagree.
bool waits_for_other_neighbors(const SensorAgreement& agreement, Notes& notes, Time now) {
  const bool may_be_settled = agreement.verdict == Verdict::disagrees && agreement.neighbors.size() > 1;
  if (may_be_settled && !notes.time(waits_note)) notes.set_time(waits_note, now + 1h);
  if (may_be_settled && notes.time(waits_note) > now) return true;
  notes.numbers.erase(waits_note);
  return false;
}

void judge(const std::optional<SensorAgreement>& agreement, const Check& check, AlertState& state, Time now) {
  if (agreement && agreement->is_in_doubt()) {
    if (state.firing_at(check)) state.note_figure(check, {now, agreement->change()});
    if (!state.firing_at(check) && waits_for_other_neighbors(*agreement, state.notes, now)) return;
    state.report(check, Finding{.kind = id,
                                .quantity = std::string{info(agreement->quantity).name},
                                .severity = check.severity,
                                .since = agreement->since,
                                .time = now,
                                .value = agreement->change(),
                                .diagnosis = std::string{name_of(agreement->verdict)}});
    return;
  }
  state.notes.numbers.erase(waits_note);
  if (!agreement || (agreement->was_just_placed && agreement->stint.from > now - std::chrono::weeks{4})) {
    state.close(check, Closure::sensor_changed);
  } else if (agreement->verdict != Verdict::too_unsteady) {
    state.report(check, std::nullopt);
  }
}

void inspect(const Inspection& inspection, AlertState& state) {
  const MonitoredSubject& subject = inspection.subject;
  const Check* check = state.find_inspected(id);
  Notes& notes = state.notes;
  if (check != nullptr && is_same_day(inspection, notes)) return;
  const auto inputs = check != nullptr && subject.home ? inputs_in(subject, subject.home->space) : std::nullopt;
  if (!inputs) {
    for (const char* note : {inputs_note, day_note, waits_note}) notes.numbers.erase(note);
    if (check != nullptr) state.close(*check, Closure::sensor_changed);
    return;
  }
  notes.set_time(day_note, std::chrono::floor<std::chrono::days>(inspection.feed.newest_live()));
  const auto digest = static_cast<double>(inputs->value() % 1'000'000'000'000);  // which a note holds exactly
  const bool has_waited = notes.time(waits_note).value_or(latest_time) <= subject.now;
  if (std::exchange(notes.numbers[inputs_note], digest) == digest && !has_waited) return;
  Comparisons comparisons{inspection.context, subject.snapshot};
  judge(comparisons.of(subject.sensor.value().key, subject.now + 1s), *check, state, subject.now);
}

Wording wording(const Finding& found, const Phrases& phrases) {
  const std::string change = fmt::format("Since about {}, this sensor's {} had come to read {} {} than it did against",
                                         phrases.since, found.quantity == "rh_pct" ? "RH" : "temperature",
                                         phrases.value, found.value > 0 ? "higher" : "lower");
  if (found.diagnosis == name_of(Verdict::drifting)) {
    return {"Sensor drifting", change + " the others in the same air.",
            "Check the sensor against a reference, or accept the correction that its page proposes. Until then, doubt "
            "the findings and alerts that rest on it."};
  }
  return {"Sensors disagree", change + " another in the same air. Either may be the one that drifted.",
          "Check the sensors against a reference, or put a further one beside them. Until then, doubt the findings "
          "and alerts that rest on them."};
}

std::string latest_wording(double value, const Phrases& phrases) {
  return fmt::format("it read {} {} than it had", phrases.value, value > 0 ? "higher" : "lower");
}

}  // namespace

extern constexpr AlertKind drift{
    .model = {.id = id,
              .name = "drift",
              .scope = alert::Scope::sensor,
              .unit = {.is_difference = true},
              .takes = {.hold = false},
              .defaults = defaults},
    .inspect = inspect,
    .can_wait = true,
    .wording = wording,
    .latest_wording = latest_wording,
};

}  // namespace dewline::service::alerts::kinds
