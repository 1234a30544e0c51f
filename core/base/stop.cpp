#include "core/base/stop.hpp"

#include <utility>

namespace dewline {
namespace {

thread_local std::stop_token current;

}  // namespace

StopScope::StopScope(std::stop_token stop) : outer_(std::exchange(current, std::move(stop))) {}

StopScope::~StopScope() { current = std::move(outer_); }

std::stop_token StopScope::token() { return current; }

void throw_if_stopped() {
  if (current.stop_requested()) throw Stopped{};
}

}  // namespace dewline
