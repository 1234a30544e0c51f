#include "service/transfer/import_hashes.hpp"

#include <array>

#include "core/logger/limits.hpp"

namespace dewline::service {
namespace {

using Blake2b = crypto_generichash_state;

Blake2b new_hash() {
  Blake2b state{};
  crypto_generichash_init(&state, nullptr, 0, crypto_generichash_BYTES);
  return state;
}

void add_bytes(Blake2b& state, std::string_view bytes) {
  crypto_generichash_update(&state, bytes_of(bytes).data(), bytes.size());
}

void add_number(Blake2b& state, std::int64_t number) {
  std::array<char, 8> bytes{};
  for (std::size_t at = 0; at < bytes.size(); ++at) bytes[at] = static_cast<char>(number >> (8 * at));
  add_bytes(state, {bytes.data(), bytes.size()});
}

Bytes digest_of(Blake2b& state) {
  Bytes digest(crypto_generichash_BYTES);
  crypto_generichash_final(&state, digest.data(), digest.size());
  return digest;
}

}  // namespace

Bytes hash_of_file(const ByteSource& content, const logger::Options& options) {
  if (content.size() > logger::max_file_bytes) return {};  // which the reader refuses at once
  Blake2b state = new_hash();
  add_bytes(state, options.sheet.value_or(""));
  std::string block(64U << 10, '\0');
  for (std::uint64_t offset = 0; offset < content.size(); offset += block.size()) {
    add_bytes(state, {block.data(), content.read(offset, block)});
  }
  return digest_of(state);
}

ReadingsHash::ReadingsHash() : state_(new_hash()) {}

void ReadingsHash::add(std::size_t sensor_index, std::string_view sensor_id, const Reading& reading) {
  if (sensor_index == sensors_seen_) add_bytes(state_, fmt::format("{}={};", sensors_seen_++, sensor_id));
  add_number(state_, to_unix(reading.time) * static_cast<std::int64_t>(logger::max_sensors) +
                         static_cast<std::int64_t>(sensor_index));
  for (const QuantityInfo& kind : quantities) {
    if (const auto steps = reading.values.steps(kind.quantity)) {
      add_number(state_, std::int64_t{*steps} * 256 + static_cast<int>(kind.quantity));
    }
  }
}

Bytes ReadingsHash::finish() { return digest_of(state_); }

}  // namespace dewline::service
