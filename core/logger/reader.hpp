// Reads a logger's export, of any make, in bounded memory. docs/reference/logger-files.md describes what it
// understands.
#pragma once

#include <functional>

#include "core/base/byte_source.hpp"
#include "core/logger/findings.hpp"
#include "core/logger/options.hpp"

namespace dewline::logger {

// Each may be left empty. A failure from either ends the reading, and is its result.
struct Listener {
  // In the file's order. `index` counts from 0 in the order of first appearance, as in Findings::sensors.
  // A sensor can have several readings at one time, as when each row holds one quantity.
  std::function<Result<>(std::size_t index, const SensorFinding& sensor, const Reading&)> on_reading;
  std::function<Result<>(double fraction)> on_progress;
};

// Goes through the source twice. A refusal can come after some readings, which must then be dropped.
Result<Findings> read_file(const ByteSource& source, const Options& options, const Listener& listener = {});

}  // namespace dewline::logger
