// Messages are written to the database with whatever causes them, and sent from there until they arrive.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "service/alerts/presentation.hpp"
#include "service/context.hpp"
#include "storage/alerts/outbox.hpp"

namespace dewline::service::alerts {

// One for each address of a mail, and else one.
std::vector<storage::Delivery> deliveries_to(const storage::Destination& to, const alert::Message& message, Time now);

// Counts an attempt, and after a failure sets the time of the next.
void note_outcome(storage::Delivery& delivery, const Result<>& outcome, Time now);

void queue(storage::Transaction& tx, const storage::Destination& to, const alert::Message& message,
           std::optional<std::int64_t> alert, Time now);

// Each address gets a mail of its own. Fails for an address that is not one.
Result<> queue_mail(storage::Transaction& tx, const alert::Mail& mail, Time now);

Presentation presentation_for(const Context& context, const storage::Destination& destination);
std::string random_bytes(std::size_t count);

// Sends until it is destroyed, to each destination on a thread of its own, so that a dead one holds up no other.
std::shared_ptr<void> start_sending(Context& context);

}  // namespace dewline::service::alerts
