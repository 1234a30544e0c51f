#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

// The user's say in how uplinks become readings. Changing it means decoding them again.
struct Decoding {
  std::optional<std::string> model;
  std::optional<std::string> field_map;  // JSON
  std::optional<Seconds> sample_interval;
  bool operator==(const Decoding&) const = default;
};

struct Sensor {
  SensorKey key{};
  std::string id;
  Time created_at;

  // Set by the user.
  std::optional<std::string> name;
  Decoding decoding;
  bool probe_on_cold_spot = true;
  std::optional<double> temperature_accuracy_k;
  std::optional<double> rh_accuracy_pct;
  bool retired = false;

  // Learnt from uplinks.
  std::optional<std::string> network_name;
  std::optional<std::string> network_model;
  std::optional<Seconds> reported_interval;
  bool needs_model = false;
  bool needs_decoding = false;       // the network has named a model that earlier uplinks were not decoded with
  std::optional<Time> pruned_until;  // earlier readings may be from uplinks that are no longer kept

  std::string display_name() const { return name.value_or(network_name.value_or(id)); }
  bool operator==(const Sensor&) const = default;
};

namespace sensors {

std::vector<Sensor> all(const Snapshot& snapshot);  // by id
std::optional<Sensor> find(const Snapshot& snapshot, std::string_view id);
std::optional<Sensor> find(const Snapshot& snapshot, SensorKey key);
std::vector<SensorKey> needing_decoding(const Snapshot& snapshot);

Sensor find_or_create(Transaction& tx, std::string_view id, Time now);
void update(Transaction& tx, const Sensor& sensor);

// The sensor is gone at once. Its readings and uplinks are left for `sweep`.
void remove(Transaction& tx, SensorKey key);

}  // namespace sensors
}  // namespace dewline::storage
