// How a file that was imported before is recognised. The hashes are stored, so what goes into them must not change.
#pragma once

#include <sodium.h>

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "core/base/byte_source.hpp"
#include "core/base/bytes.hpp"
#include "core/logger/options.hpp"
#include "core/sensor/reading.hpp"

namespace dewline::service {

// Of its bytes. Each sheet of a workbook counts as a file.
Bytes hash_of_file(const ByteSource& content, const logger::Options& options);

// Of the readings that a file gives, in the order that it gives them.
class ReadingsHash {
 public:
  ReadingsHash();

  // `sensor_index` counts the sensors in the order in which they first appear.
  void add(std::size_t sensor_index, std::string_view sensor_id, const Reading& reading);
  Bytes finish();

 private:
  crypto_generichash_state state_;
  std::size_t sensors_seen_ = 0;
};

}  // namespace dewline::service
