#pragma once

#include <boost/asio/post.hpp>
#include <memory>
#include <optional>
#include <utility>

#include "api/http/network.hpp"

namespace dewline::api::http {

// Brings one value from any thread to a coroutine on the network thread, which waits on `wakeup` meanwhile.
// Senders hold nothing alive, so one that comes after the connection or the server has gone does no harm.
template <class Value>
class Mailbox {
 public:
  Mailbox(std::weak_ptr<boost::asio::io_context> network, Timer& wakeup)
      : network_(std::move(network)), slot_(std::make_shared<Slot>(Slot{&wakeup, std::nullopt})) {}

  auto sender() const {
    return [network = network_, slot = std::weak_ptr{slot_}](Value value) {
      const auto thread = network.lock();
      if (!thread) return;
      boost::asio::post(*thread, [slot, value = std::move(value)]() mutable {
        if (const auto open = slot.lock()) {
          open->value.emplace(std::move(value));
          open->wakeup->cancel();
        }
      });
    };
  }

  bool empty() const { return !slot_->value; }
  Value take() { return std::move(*slot_->value); }

 private:
  struct Slot {
    Timer* wakeup;
    std::optional<Value> value;
  };

  std::weak_ptr<boost::asio::io_context> network_;
  std::shared_ptr<Slot> slot_;
};

}  // namespace dewline::api::http
