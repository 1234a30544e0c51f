// Brings one sensor's or space's watch up to date with its readings and the clock. It writes nothing.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/alert/silence.hpp"
#include "service/alerts/lifecycle.hpp"

namespace dewline::service::alerts {

// Why a subject is looked at, other than that its turn has come.
struct Reason {
  std::optional<Time> earliest_arrival;   // the time of the oldest reading that has just come
  bool may_have_missed_readings = false;  // late readings may have been stored, and not announced
};

struct Evaluation {
  storage::SubjectKey subject;
  std::optional<storage::SavedAlertState> to_save;
  std::vector<std::pair<alert::Change, AlertLocation>> changes;
  std::vector<storage::SubjectKey> relatives;  // a sensor's spaces, or a space's sensors
};

class RuleEvaluator {
 public:
  // Call this first with each snapshot. Returns whether the rules have changed.
  bool load_rules(const storage::Snapshot& snapshot);

  Evaluation evaluate(const storage::Snapshot& snapshot, storage::SubjectKey subject, const Reason& reason, Time now);

 private:
  class Visit;
  using Site = std::optional<storage::SpaceKey>;  // sensors in no space count as one site

  const std::vector<alert::LastContact>& contacts_at(const storage::Snapshot& snapshot, Site site, Time now);

  std::string rules_revision_;
  std::multimap<std::pair<storage::SensorKey, storage::SpaceKey>, storage::AlertRule> rules_;  // a key of 0 is none
  std::map<Site, std::vector<alert::LastContact>> contacts_;
  Time contacts_taken_at_ = earliest_time;
};

}  // namespace dewline::service::alerts
