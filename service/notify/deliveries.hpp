// The outbox as an admin sees it.
#pragma once

#include <cstddef>
#include <string_view>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/platform/page.hpp"
#include "storage/alerts/outbox.hpp"

namespace dewline::service {

using storage::Delivery;
using DeliveryFilter = storage::outbox::Filter;

class Deliveries {
 public:
  explicit Deliveries(Context& context) : context_(context) {}

  // Newest first.
  Page<Delivery> list(const DeliveryFilter& filter, std::size_t limit) const;

  // Has it tried again at once, even if it has been given up.
  Result<> retry(const Caller& caller, std::string_view id);

 private:
  Context& context_;
};

}  // namespace dewline::service
