// Brings one sensor's or space's checks up to date with its readings and the clock. It writes only to caches.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "service/alerts/lifecycle.hpp"
#include "service/alerts/rule_index.hpp"
#include "service/alerts/site_contacts.hpp"
#include "service/alerts/worklist.hpp"

namespace dewline::service::alerts {

class Normals;

// In a flood of readings, the kinds that can wait are left out, and messages follow once the alerts are open.
enum class Haste : std::uint8_t { thorough, hurried };

struct Evaluation {
  storage::SubjectKey subject;
  std::optional<storage::SavedAlertState> to_save;
  std::vector<std::pair<alert::Change, AlertLocation>> changes;
  std::vector<storage::SubjectKey> relatives;  // a sensor's spaces, or a space's sensors
  std::map<std::string, alert::LatestFigure> latest_figures;
};

// What the alert is about that a change opens or moves.
AlertLocation location_of(const MonitoredSubject& subject, const alert::Change& change);

class RuleEvaluator {
 public:
  explicit RuleEvaluator(Context& context);

  // Call this first with each snapshot. Returns whether the rules have changed.
  bool load_rules(const storage::Snapshot& snapshot) { return rules_.refresh(snapshot); }

  const RuleIndex& rules() const { return rules_; }

  Evaluation evaluate(const storage::Snapshot& snapshot, storage::SubjectKey key, const Reason& reason, Haste haste,
                      Time now);

  // Of a sensor that another server evaluates. It may be the outdoor sensor of one of our rooms.
  void note_foreign_arrival(storage::SensorKey sensor, Time earliest, Time now);

 private:
  Context& context_;
  RuleIndex rules_;
  SiteContacts contacts_;
  std::shared_ptr<Normals> normals_;
};

}  // namespace dewline::service::alerts
