// Evaluates subjects from the worklist in one snapshot, a batch at a time. Each batch is read in a few statements and
// stored in one short write, while the next is being evaluated.
#pragma once

#include <future>
#include <map>
#include <vector>

#include "service/alerts/outcomes.hpp"

namespace dewline::service::alerts {

class Pass {
 public:
  Pass(Context& context, RuleEvaluator& evaluator, Worklist& worklist)
      : context_(context), evaluator_(evaluator), worklist_(worklist) {}
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;
  // What has not been stored goes back on the worklist.
  ~Pass();

  enum class Batch : std::uint8_t { none, calm, with_changes };
  Batch evaluate_batch(const storage::Snapshot& snapshot, Urgency urgency);
  bool is_full() const;

  // Waits for the last write. Returns whether alerts were opened whose messages are still to be queued.
  Result<bool> finish();

 private:
  using Subjects = std::vector<storage::SubjectKey>;

  std::vector<Subjects> plan(const storage::Snapshot& snapshot, Urgency urgency) const;
  void evaluate_together(const storage::Snapshot& snapshot, Subjects subjects, Haste haste,
                         std::vector<Evaluation>& evaluations);
  void await_write();

  Context& context_;
  RuleEvaluator& evaluator_;
  Worklist& worklist_;
  std::map<storage::SubjectKey, Reason, storage::SubjectOrder> taken_;
  std::future<Result<Stored>> write_;
  Result<> written_;
  bool has_untold_ = false;
  bool is_finished_ = false;
};

}  // namespace dewline::service::alerts
