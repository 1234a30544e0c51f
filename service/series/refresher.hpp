// Keeps some kind of cached result up to date in the background.
#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "service/context.hpp"
#include "service/platform/timed_job.hpp"
#include "service/series/subject.hpp"

namespace dewline::service {

class Refresher {
 public:
  struct Task {
    SubjectId subject;
    void (*redo)(Context&, const storage::Snapshot&, const Subject&);
  };
  using FindDue = std::vector<Task> (*)(Context&, const storage::Snapshot& survey);

  Refresher(Context& context, std::string name, FindDue find_due)
      : context_(context), name_(std::move(name)), find_due_(find_due) {}

  // Does each task that is due in a snapshot of its own, on several cores. Throws `Stopped` if the disk is filling up.
  void run_round() const;

  // Runs a round each minute, after any change that a user makes on any server, after new alerts, and when asked to
  // hurry. It gives way to all other work.
  std::unique_ptr<TimedJob> start();
  void hurry() { is_wanted_ = true; }

  // Whether any in this process is in a round. Someone may be waiting for it, so work that only prepares holds back.
  static bool is_any_at_work();

 private:
  Context& context_;
  std::string name_;
  FindDue find_due_;
  std::atomic<bool> is_wanted_ = false;
};

}  // namespace dewline::service
