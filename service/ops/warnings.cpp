#include "service/ops/warnings.hpp"

#include "service/platform/log.hpp"

namespace dewline::service {

void Warnings::set(Kind kind, std::string detail) {
  const std::lock_guard lock{mutex_};
  if (detail.empty()) {
    if (details_.erase(kind) > 0) log::info("The warning {} has ended.", name_of(kind));
    return;
  }
  if (!details_.contains(kind)) log::warning("{}: {}", name_of(kind), detail);
  details_[kind] = std::move(detail);
}

Warnings::Details Warnings::current() const {
  const std::lock_guard lock{mutex_};
  return details_;
}

}  // namespace dewline::service
