#include "service/ops/warnings.hpp"

#include <mutex>

#include "service/platform/log.hpp"

namespace dewline::service::warnings {
namespace {

std::mutex details_mutex;
std::map<Kind, std::string> details;

}  // namespace

void set(Kind kind, std::string detail) {
  const std::lock_guard lock{details_mutex};
  if (detail.empty()) {
    if (details.erase(kind) > 0) log::info("The warning {} has ended.", name_of(kind));
    return;
  }
  if (!details.contains(kind)) log::warning("{}: {}", name_of(kind), detail);
  details[kind] = std::move(detail);
}

std::map<Kind, std::string> current() {
  const std::lock_guard lock{details_mutex};
  return details;
}

}  // namespace dewline::service::warnings
