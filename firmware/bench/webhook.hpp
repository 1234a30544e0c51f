// Posts uplinks as The Things Stack's webhooks do.
#pragma once

#include <memory>
#include <string>

#include "core/base/result.hpp"
#include "core/base/time.hpp"
#include "firmware/bench/network.hpp"

namespace dewline::bench {

class Webhook {
 public:
  // A URL with no path gets /v1/uplinks. The token may be empty.
  Webhook(const std::string& url, std::string token);

  Result<> post(const Network& network, const Transmission& uplink, Time received_at);

 private:
  std::string url_;
  std::string token_;
  std::unique_ptr<void, void (*)(void*)> curl_;
};

}  // namespace dewline::bench
