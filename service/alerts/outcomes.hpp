// Stores what has come of some evaluations.
#pragma once

#include <span>
#include <vector>

#include "service/alerts/rule_evaluator.hpp"

namespace dewline::service::alerts {

struct Stored {
  std::vector<storage::SubjectKey> overtaken;  // their evaluations were out of date, and so were left out
  bool has_untold = false;                     // see `record`
};

// Each must have a state to save, and be of another subject.
Stored store(const Context& context, storage::Transaction& tx, std::span<const Evaluation> evaluations, Haste haste);

}  // namespace dewline::service::alerts
