// Ends long work that nobody waits for any more, without a token in every signature on the way down.
#pragma once

#include <stdexcept>
#include <stop_token>

namespace dewline {

struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error{"The work was stopped before it had finished."} {}
};

// While it lives, `throw_if_stopped` on this thread follows the token. Use it only around work that may be dropped
// half-way. A job for the database's writer runs on another thread, and so is never stopped.
class StopScope {
 public:
  explicit StopScope(std::stop_token stop);
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope();

  static std::stop_token token();  // of this thread's innermost scope

 private:
  std::stop_token outer_;
};

// Throws `Stopped`. Reading a page of readings calls this, so only long work that reads none need do so itself.
void throw_if_stopped();

}  // namespace dewline
