// A sensor's kept uplinks, and what became of each.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/sensor/reading.hpp"
#include "service/context.hpp"
#include "storage/series/uplinks.hpp"

namespace dewline::service {

// The outcome is worked out afresh, so it always agrees with the sensor's present model.
struct LoggedUplink {
  enum class Outcome : std::uint8_t { stored, set_aside, needs_model, no_reading, join, status };

  storage::Uplink uplink;
  Outcome outcome{};
  std::string note;  // the decoder's
  std::vector<Reading> readings;
};

std::string_view name_of(LoggedUplink::Outcome outcome);

class UplinkLog {
 public:
  explicit UplinkLog(Context& context) : context_(context) {}

  // Newest first.
  Result<std::vector<LoggedUplink>> list(std::string_view sensor_id, TimeRange range, std::size_t limit) const;

 private:
  Context& context_;
};

}  // namespace dewline::service
