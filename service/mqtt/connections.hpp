// Managing connections. These only write to the database, which service/mqtt/supervisor.hpp follows.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "service/mqtt/connection_change.hpp"

namespace dewline::service {

struct BackfillRequest {
  std::optional<GivenTime> from;  // the run goes back at least this far
};

class Connections {
 public:
  explicit Connections(Context& context) : context_(context) {}

  std::vector<mqtt::Record> list() const;  // oldest first
  Result<mqtt::Record> find(std::string_view id) const;

  Result<mqtt::Record> add(const Caller& caller, const mqtt::ConnectionChange& change);
  Result<mqtt::Record> update(const Caller& caller, std::string_view id, const mqtt::ConnectionChange& change);
  Result<> remove(const Caller& caller, std::string_view id);

  // The run begins soon afterwards.
  Result<mqtt::Record> ask_for_backfill(const Caller& caller, std::string_view id, const BackfillRequest& request);

 private:
  Context& context_;
};

}  // namespace dewline::service
