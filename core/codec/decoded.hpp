// What a codec is given, and what it makes of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::codec {

struct Frame {
  int port = 0;
  ByteView payload;
  std::optional<Seconds> sample_interval;  // the device's setting, for frames that list samples without times
};

// With neither `time` nor `age`, a sample is live: it takes the time of its uplink.
struct Sample {
  Measurements values;         // never empty
  std::optional<Time> time;    // a history record's own, by the device's clock, believable or not
  std::optional<Seconds> age;  // before the uplink
  // A later frame may repeat this sample and time it a little differently. A stored reading this close is the same one.
  Seconds tolerance{};
  bool is_record = false;  // from the device's log, and so perhaps sent live before
};

inline bool describes_air(const Measurements& values) {
  return values.has(Quantity::temperature) || values.has(Quantity::rh);
}

// What a frame says of the device itself, mostly in reply to a command.
struct DeviceStatus {
  enum class History { unsaid, accepted, empty };

  History history = History::unsaid;  // of a request for stored records
  std::optional<Seconds> interval;    // between its reports, as just set
  bool storage_is_on = false;
  bool wants_time = false;
  bool is_timed_by_given_clock = false;  // the frame's new samples are, and a command that comes late sets it back
  std::optional<bool> battery_is_weak;   // from a device that gives no figure
};

struct Decoded {
  std::vector<Sample> samples;
  std::optional<Seconds> sample_interval;  // from a frame that reports the device's settings
  std::string note;                        // for the user: why the frame, or a part of it, gave no value
  // A temperature or an RH was impossible or a failed read, and none is left: the sign of a wrong model.
  bool has_impossible_air = false;
  bool is_in_doubt = false;  // a value that looks like the temperature or the RH was not read, and `note` names it
  DeviceStatus status;
};

}  // namespace dewline::codec
