#pragma once

#include <functional>
#include <memory>

#include "api/http/network.hpp"

namespace dewline::api::http {

// Calls back when a deadline passes. Moving the deadline later leaves the timer alone, since that happens several
// times in every request; the timer looks again when it fires.
class Watchdog {
 public:
  using Clock = std::chrono::steady_clock;

  Watchdog(boost::asio::io_context& network, std::function<void()> on_expiry)
      : state_(std::make_shared<State>(State{Timer{network}, std::move(on_expiry)})) {}

  void allow(std::chrono::milliseconds limit) {
    state_->allowed_at = Clock::now();
    state_->deadline = state_->allowed_at + limit;
    if (!state_->is_set || state_->deadline < state_->timer.expiry()) set_timer(state_);
  }

  void relax() { state_->deadline = state_->allowed_at = Clock::time_point::max(); }

  // The end of time while it is relaxed.
  Clock::time_point watching_since() const { return state_->allowed_at; }

  void stop() {
    relax();
    state_->is_set = false;
    state_->timer.cancel();
  }

 private:
  struct State {
    Timer timer;
    std::function<void()> on_expiry;
    Clock::time_point deadline;
    Clock::time_point allowed_at = Clock::time_point::max();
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
