#include "service/notify/deliveries.hpp"

#include "core/base/text.hpp"
#include "service/accounts/audit.hpp"

namespace dewline::service {

Page<Delivery> Deliveries::list(const DeliveryFilter& filter, std::size_t limit) const {
  return context_.database.read([&](const storage::Snapshot& snapshot) {
    return Page<Delivery>::of(storage::outbox::newest_first(snapshot, filter, limit + 1), limit);
  });
}

Result<> Deliveries::retry(const Caller& caller, std::string_view id) {
  const std::int64_t number = parse_integer(id).value_or(0);
  return write_audited(context_, caller, [&](storage::Transaction& tx) -> Result<> {
    const auto delivery = storage::outbox::find(tx, number);
    if (!delivery) return not_found("There is no delivery {}.", number);
    if (delivery->state == Delivery::State::sent) return fail(ErrorKind::conflict, "This message has been sent.");
    storage::outbox::make_due(tx, number, context_.now());
    return {};
  });
}

}  // namespace dewline::service
