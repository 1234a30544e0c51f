#pragma once

#include <functional>
#include <memory>

#include "api/http/network.hpp"

namespace dewline::api::http {

// Calls back when a deadline passes. Moving the deadline later leaves the timer alone, since that happens several
// times in every request; the timer looks again when it fires.
class Watchdog {
 public:
  Watchdog(boost::asio::io_context& network, std::function<void()> on_expiry)
      : state_(std::make_shared<State>(State{Timer{network}, std::move(on_expiry)})) {}

  void allow(std::chrono::milliseconds limit) {
    state_->deadline = Clock::now() + limit;
    if (!state_->is_set || state_->deadline < state_->timer.expiry()) set_timer(state_);
  }

  void relax() { state_->deadline = Clock::time_point::max(); }

  void stop() {
    relax();
    state_->is_set = false;
    state_->timer.cancel();
  }

 private:
  using Clock = std::chrono::steady_clock;

  struct State {
    Timer timer;
    std::function<void()> on_expiry;
    Clock::time_point deadline;
    bool is_set = false;
  };

  static void set_timer(const std::shared_ptr<State>& state) {
    state->is_set = true;
    state->timer.expires_at(state->deadline);
    state->timer.async_wait([watched = std::weak_ptr{state}](const boost::system::error_code& cancelled) {
      const auto fired = watched.lock();
      if (cancelled || !fired) return;
      fired->is_set = false;
      if (Clock::now() >= fired->deadline) {
        fired->on_expiry();
      } else if (fired->deadline != Clock::time_point::max()) {
        set_timer(fired);
      }
    });
  }

  std::shared_ptr<State> state_;
};

}  // namespace dewline::api::http
