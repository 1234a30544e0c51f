#include <array>
#include <stdexcept>

#include "core/base/text.hpp"
#include "service/notify/destination_kind.hpp"

namespace dewline::service::alerts {
namespace destination_kinds {

extern const DestinationKind email, heartbeat, http, ntfy, slack, teams, webhook;

// A kind's `id` is stored, so a new kind takes the next free one.
constexpr std::array table{&email, &webhook, &slack, &teams, &ntfy, &http, &heartbeat};

}  // namespace destination_kinds

std::span<const DestinationKind* const> all_destination_kinds() { return destination_kinds::table; }

const DestinationKind& kind_of(const storage::Destination& destination) {
  for (const DestinationKind* kind : destination_kinds::table) {
    if (kind->id == destination.kind) return *kind;
  }
  throw std::out_of_range{fmt::format("No kind of destination has the number {}.", static_cast<int>(destination.kind))};
}

Result<const DestinationKind*> parse_destination_kind(std::string_view name) {
  std::vector<std::string> others;
  for (const DestinationKind* kind : destination_kinds::table) {
    if (kind->name == name) return kind;
    others.emplace_back(kind->name);
  }
  return invalid("It must be one of {}, not {}.", join(others, ", "), quote(name));
}

}  // namespace dewline::service::alerts
