// What network servers told us about each sensor, kept so that it can be decoded again.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/time.hpp"
#include "core/uplink/event.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

enum class UplinkKey : std::int64_t {};  // grows in order of arrival

struct Uplink {
  enum class Kind { frame, join, status };

  UplinkKey key{};
  Kind kind = Kind::frame;
  Time time;  // the network's, or the arrival where that was not believable
  Time arrived_at;
  std::optional<Time> doubted_time;  // the network's, if that was too far ahead, until we know whose clock was wrong
  int port = 0;
  std::optional<std::uint32_t> counter;
  Bytes payload;
  std::string decoded;  // these two are JSON, and kept only when no byte codec gave a reading
  std::string normalized;
  uplink::Radio radio;
  std::optional<downlink::Modulation> modulation;
  std::optional<double> battery_pct;  // as the network knows it
};

namespace uplinks {

// The kept uplink that this one repeats: the same kind, counter and payload within ten minutes, or with no counter,
// in the same second.
std::optional<Uplink> find_original(const Snapshot& snapshot, SensorKey sensor, const Uplink& uplink);

// So that `find_original` needs no query after the next flush, which must come before any change.
void remember_original_later(Transaction& tx, SensorKey sensor, const Uplink& uplink);

void remember_none(Transaction& tx, SensorKey sensor);  // for one that has just been created
bool has_any(const Snapshot& snapshot, SensorKey sensor);

// As `find_original`, among the uplinks in doubt, by the network's time.
std::optional<Uplink> find_doubted_original(const Snapshot& snapshot, SensorKey sensor, const Uplink& uplink);

void add(Transaction& tx, SensorKey sensor, const Uplink& uplink);

// Stores the uplink's radio figures, battery level and decoded objects, which a repeat can improve on.
void amend(Transaction& tx, SensorKey sensor, const Uplink& uplink);

// The first `limit`, by the network's time.
std::vector<Uplink> between(const Snapshot& snapshot, SensorKey sensor, TimeRange range, std::size_t limit,
                            Order order = Order::oldest_first);

std::vector<Time> newest_frame_times(const Snapshot& snapshot, SensorKey sensor, std::size_t limit,
                                     TimeRange range = {});

std::vector<Uplink> in_doubt(const Snapshot& snapshot, SensorKey sensor, std::size_t limit);

// Each ends the doubt. The first makes the doubted time the uplink's own, and that of its arrival.
void accept_doubted_time(Transaction& tx, SensorKey sensor, const Uplink& uplink);
void reject_doubted_time(Transaction& tx, const Uplink& uplink);

// These two are in order of arrival. The second looks through every sensor's uplinks since `last`.
std::vector<UplinkKey> frames_of(const Snapshot& snapshot, SensorKey sensor);
std::vector<UplinkKey> frames_after(const Snapshot& snapshot, SensorKey sensor, UplinkKey last);

// Servers commit different sensors' uplinks side by side. So a lower key than a reader's last may yet appear, though
// not after a write that has the whole database has seen it.
UplinkKey last_key(const Snapshot& snapshot);

std::optional<Uplink> find(const Snapshot& snapshot, UplinkKey key);

// Says whether there were any.
bool remove_some(Transaction& tx, SensorKey sensor);

// Removes the old ones among the next few uplinks after `after`, except those of a sensor that needs a model or is
// being decoded again. Returns where to go on, or nothing once no old ones are left.
std::optional<UplinkKey> prune_some(Transaction& tx, UplinkKey after, Time arrived_before);

}  // namespace uplinks
}  // namespace dewline::storage
