#pragma once

#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <utility>

namespace dewline::service {

// Listening ends when this is destroyed, which waits for a call in progress. It must not outlive its signal.
using Subscription = std::shared_ptr<void>;

// Tells listeners of an event, on the thread that raises it. A listener must not subscribe or unsubscribe.
template <class... Args>
class Signal {
 public:
  [[nodiscard]] Subscription listen(std::function<void(Args...)> listener) {
    const std::lock_guard lock{mutex_};
    const auto position = listeners_.insert(listeners_.end(), std::move(listener));
    return {this, [position](Signal* signal) {
              const std::lock_guard unsubscribing{signal->mutex_};
              signal->listeners_.erase(position);
            }};
  }

  void raise(Args... args) {
    const std::lock_guard lock{mutex_};
    for (const auto& listener : listeners_) listener(args...);
  }

 private:
  std::mutex mutex_;
  std::list<std::function<void(Args...)>> listeners_;
};

}  // namespace dewline::service
