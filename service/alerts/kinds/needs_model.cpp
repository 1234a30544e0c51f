// A sensor's uplinks arrive, but cannot be decoded until someone chooses its model.
#include "core/alert/alert_state.hpp"
#include "service/alerts/kind.hpp"
#include "service/alerts/monitored_subject.hpp"
#include "storage/series/uplinks.hpp"

namespace dewline::service::alerts::kinds {
namespace {

using namespace std::chrono_literals;
using namespace alert;

constexpr KindId id{11};
constexpr const char* since_note = "needs_model_since";

// The hold time lets a new sensor get from its status frames to its first reading, and its owner choose a model.
constexpr std::array defaults{CheckDefaults{.hold = 1h}};

// A backfill may bring the uplinks of devices that are long gone.
bool has_sent_lately(const MonitoredSubject& subject) {
  const auto newest = storage::uplinks::newest_frame_times(subject.snapshot, subject.sensor.value().key, 1);
  return !newest.empty() && subject.now - newest.front() <= oldest_that_alerts;
}

void inspect(const Inspection& inspection, AlertState& state) {
  const MonitoredSubject& subject = inspection.subject;
  const Check* check = state.find_inspected(id);
  if (check == nullptr || !subject.sensor.value().needs_model) {
    state.notes.numbers.erase(since_note);
  } else if (!state.notes.time(since_note) && has_sent_lately(subject)) {
    state.notes.set_time(since_note, subject.now);
  }
  if (check == nullptr) return;
  const auto since = state.notes.time(since_note);
  std::optional<Finding> finding;
  if (since && (subject.now - *since >= check->hold || state.firing_at(*check))) {
    finding = {id, "", check->severity, *since, subject.now, to_hours(subject.now - *since)};
  }
  state.report(*check, finding);
}

Wording wording(const Finding& /*found*/, const Phrases& phrases) {
  return {"Sensor needs a model",
          fmt::format("This sensor's messages arrive, but have given no readings since {} or earlier.", phrases.since),
          "Choose the sensor's model in Dewline, and its messages so far are read too. Until then, damp and leaks go "
          "unnoticed here. If it does not measure the climate, retire it."};
}

}  // namespace

extern constexpr AlertKind needs_model{
    .model = {.id = id,
              .name = "needs_model",
              .scope = alert::Scope::sensor,
              .unit = {"undecoded_hours", "hours"},
              .defaults = defaults},
    .inspect = inspect,
    .wording = wording,
};

}  // namespace dewline::service::alerts::kinds
