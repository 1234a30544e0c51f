// Rules, the state of each sensor's and space's checks, and the alerts that come of them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/alert/rule.hpp"
#include "storage/site/annotations.hpp"

namespace dewline::storage {

struct AlertRule {
  std::int64_t id = 0;
  SubjectKey scope;  // with neither a sensor nor a space, everything
  bool subtree = false;
  alert::Rule rule;
};

namespace alert_rules {

std::vector<AlertRule> all(const Snapshot& snapshot);       // oldest first
std::int64_t save(Transaction& tx, const AlertRule& rule);  // adds it if its id is 0
bool remove(Transaction& tx, std::int64_t id);

// Changes with each `save` or `remove`.
std::string revision(const Snapshot& snapshot);

}  // namespace alert_rules

struct SavedAlertState {
  std::int64_t version = 0;  // 0 if there is none yet
  std::string state;
};

namespace alert_states {

std::vector<SubjectKey> subjects(const Snapshot& snapshot);  // every sensor and space
SavedAlertState of(const Snapshot& snapshot, SubjectKey subject);

// Returns the state's key, or nothing if someone else has saved since this version was read.
std::optional<std::int64_t> save(Transaction& tx, SubjectKey subject, const SavedAlertState& saved);

}  // namespace alert_states

struct AlertEvent {
  std::int64_t id = 0;
  std::int64_t alert = 0;
  Time time;
  alert::Event event{};
  std::optional<std::string> note;
  std::optional<std::string> actor;  // an account's or a token's name; none for what Dewline did
  std::optional<Time> snoozed_until;
};

namespace alerts {

struct Filter {
  alert::State lowest_state = alert::State::open;
  alert::State highest_state = alert::State::resolved;
  std::optional<alert::KindId> kind;
  std::optional<SensorKey> sensor;
  std::optional<SpaceKey> space;  // and those inside it
  TimeRange unresolved_in;
  std::int64_t before = INT64_MAX;
  std::optional<alert::Severity> severity;
};

std::optional<alert::Alert> find(const Snapshot& snapshot, std::int64_t id);
std::vector<alert::Alert> newest_first(const Snapshot& snapshot, const Filter& filter, std::size_t limit = SIZE_MAX);
std::vector<alert::Alert> closed_since(const Snapshot& snapshot, alert::Closure closure, Time time);
std::optional<std::int64_t> unresolved_for(const Snapshot& snapshot, std::string_view cause);
std::vector<std::int64_t> snoozed_until(const Snapshot& snapshot, Time time);  // or earlier

// Those of the sensor or of the space whose trouble lasted into the range, the first to begin first.
std::vector<alert::Alert> overlapping(const Snapshot& snapshot, alert::KindId kind, SubjectKey about, TimeRange range);

// Here an alert may have both a sensor and a space, or neither.
std::int64_t add(Transaction& tx, std::string_view cause, SubjectKey about, const alert::Alert& alert);
void update_state(Transaction& tx, const alert::Alert& alert);
void relocate(Transaction& tx, std::int64_t id, std::string_view cause, SubjectKey about, std::string_view place);
void update_finding(Transaction& tx, std::int64_t id, const alert::Finding& found);  // all but its kind and `since`
void update_since(Transaction& tx, std::int64_t id, Time since);

// A missed alert awaits a summary from when it is added.
std::vector<alert::Alert> awaiting_summary(const Snapshot& snapshot);  // the first to begin first
void note_summary_made(Transaction& tx);

// An alert lasts as long as a check fires for it.
void add_firing_check(Transaction& tx, std::int64_t state_key, std::string_view check, std::int64_t alert);
std::optional<std::int64_t> of_firing_check(const Snapshot& snapshot, std::int64_t state_key, std::string_view check);
std::int64_t count_firing_checks(const Snapshot& snapshot, std::int64_t alert);
// Returns the alert if that was its last.
std::optional<std::int64_t> remove_firing_check(Transaction& tx, std::int64_t state_key, std::string_view check);
std::vector<std::int64_t> unresolved_without_firing_check(const Snapshot& snapshot);

// The last figure of each check that fires for an alert, by the check's name.
void note_figure(Transaction& tx, std::int64_t state_key, std::string_view check, alert::LatestFigure figure);
std::vector<std::pair<std::string, alert::LatestFigure>> figures_of(const Snapshot& snapshot, std::int64_t alert);

void add_event(Transaction& tx, const AlertEvent& event);
std::vector<AlertEvent> history_of(const Snapshot& snapshot, std::int64_t alert);
std::vector<AlertEvent> events_after(const Snapshot& snapshot, std::int64_t event, std::size_t limit);
std::int64_t last_event(const Snapshot& snapshot);

// When each destination was last told of an unresolved alert.
std::map<std::int64_t, Time> recipients_of(const Snapshot& snapshot, std::int64_t alert);
void note_recipient(Transaction& tx, std::int64_t alert, std::int64_t destination, Time now);
void forget_recipients(Transaction& tx, std::int64_t alert);

}  // namespace alerts
}  // namespace dewline::storage
