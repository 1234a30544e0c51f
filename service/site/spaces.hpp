// The rules of the tree, and of putting sensors in it. Each change is one step within the caller's transaction.
#pragma once

#include <optional>
#include <string_view>

#include "core/base/result.hpp"
#include "storage/site/spaces.hpp"

namespace dewline::service {

Result<storage::Space> find_space(const storage::Snapshot& snapshot, std::string_view id);

Result<> create_space(storage::Transaction& tx, const storage::Space& space);
Result<> update_space(storage::Transaction& tx, const storage::Space& space);
Result<> delete_space(storage::Transaction& tx, const storage::Space& space);  // its sensors keep their readings

// What is left open is taken from the placement that it replaces, or else chosen as docs/spaces.md says.
struct NewPlacement {
  storage::SpaceKey space{};
  storage::SensorKey sensor{};
  TimeRange period;
  std::optional<storage::SensorKey> replaces;
  std::optional<storage::Placement::Role> role;
  std::optional<std::vector<Quantity>> quantities;
  std::optional<bool> primary;
  bool shared = false;
};

// Unless it is shared, the sensor leaves where it was, and goes back there if the new placement ends sooner.
Result<storage::Placement> place(storage::Transaction& tx, const NewPlacement& wanted);
Result<> update_placement(storage::Transaction& tx, const storage::Placement& placement);

// Where the sensor was in the range: the last placement to begin, and one that is not shared before one that is.
std::optional<storage::Placement> home_of(const storage::Snapshot& snapshot, storage::SensorKey sensor,
                                          TimeRange range);

std::string_view name_of(storage::Placement::Role role);
Result<storage::Placement::Role> parse_role(std::string_view name);

}  // namespace dewline::service
