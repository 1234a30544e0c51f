#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace dewline::service {

// Background jobs, each of which runs until it is destroyed. The last to start is the first to stop, so a job may use
// those before it.
class Jobs {
 public:
  Jobs() = default;
  Jobs(const Jobs&) = delete;
  Jobs& operator=(const Jobs&) = delete;
  ~Jobs() { stop(); }

  void add(std::shared_ptr<void> job) { running_.push_back(std::move(job)); }

  void stop() {
    while (!running_.empty()) running_.pop_back();
  }

 private:
  std::vector<std::shared_ptr<void>> running_;
};

}  // namespace dewline::service
