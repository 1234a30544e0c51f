// Works out which checks a sensor or a space has, from a copy of the users' rules.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/alert/check.hpp"
#include "service/alerts/monitored_subject.hpp"
#include "storage/alerts/alerts.hpp"

namespace dewline::service::alerts {

class RuleIndex {
 public:
  // Returns whether the rules have changed.
  bool refresh(const storage::Snapshot& snapshot);

  std::vector<alert::Check> checks_for(const MonitoredSubject& subject) const;

 private:
  using Scope = std::pair<storage::SensorKey, storage::SpaceKey>;  // a key of 0 is none

  void add_rules(std::vector<alert::Rule>& rules, Scope scope, bool only_for_subtree = false) const;
  alert::RuleStack stack_for(const MonitoredSubject& subject) const;

  std::string revision_;
  std::multimap<Scope, storage::AlertRule> rules_;
};

}  // namespace dewline::service::alerts
