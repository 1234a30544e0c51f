#include "core/risk/month_end.hpp"

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/base/varint.hpp"

namespace dewline::risk {
namespace {

// Walks what `serialize` names, and lets `exchange(std::int64_t&)` read or replace each number.
template <class Exchange>
class Archive {
 public:
  explicit Archive(Exchange exchange) : exchange_(exchange) {}

  template <class... Members>
  void operator()(Members&... members) {
    (visit(members), ...);
  }

 private:
  template <class Value>
  void visit(Value& value) {
    if constexpr (std::same_as<Value, double> || std::same_as<Value, Seconds> || std::same_as<Value, Time>) {
      auto bits = std::bit_cast<std::int64_t>(value);
      exchange_(bits);
      value = std::bit_cast<Value>(bits);
    } else if constexpr (std::integral<Value> || std::is_enum_v<Value>) {
      auto number = static_cast<std::int64_t>(value);
      exchange_(number);
      value = static_cast<Value>(number);
    } else {
      value.serialize(*this);
    }
  }

  template <class Value>
  void visit(std::optional<Value>& maybe) {
    std::int64_t count = maybe ? 1 : 0;
    exchange_(count);
    if (count == 0) return;
    if (!maybe) maybe.emplace();
    visit(*maybe);
  }

  template <class Value, std::size_t size>
  void visit(std::array<Value, size>& values) {
    for (Value& value : values) visit(value);
  }

  template <class Value>
  void visit(std::vector<Value>& values) {
    constexpr std::int64_t most = 1000;  // far more than a month holds, so that damaged bytes cannot ask for all memory
    std::int64_t count = std::ssize(values);
    exchange_(count);
    values.resize(static_cast<std::size_t>(std::clamp<std::int64_t>(count, 0, most)));
    for (Value& value : values) visit(value);
  }

  Exchange exchange_;
};

// Each number is kept as the bits in which it differs from that in its place in the part before, which are often few.
class Differences {
 public:
  void begin_part() { next_ = 0; }

  std::int64_t encode(std::int64_t number) { return std::exchange(next_place(), number) ^ number; }
  std::int64_t decode(std::int64_t difference) { return next_place() ^= difference; }

 private:
  std::int64_t& next_place() {
    if (next_ == before_.size()) before_.resize(2 * next_ + 128);
    return before_[next_++];
  }

  std::vector<std::int64_t> before_;
  std::size_t next_ = 0;
};

template <class Part>
Bytes pack_parts(std::vector<Part> parts) {
  Bytes bytes;
  Differences differences;
  Archive archive{[&](std::int64_t number) { put_signed(bytes, differences.encode(number)); }};
  for (Part& part : parts) {
    differences.begin_part();
    archive(part);
  }
  return bytes;
}

template <class Part>
std::optional<std::vector<Part>> unpack_parts(ByteView bytes, const Part& blank) {
  std::vector<Part> parts;
  VarintReader reader{bytes};
  Differences differences;
  Archive archive{[&](std::int64_t& number) { number = differences.decode(reader.next_signed()); }};
  while (!reader.at_end()) {
    differences.begin_part();
    archive(parts.emplace_back(blank));
    if (reader.overran()) return std::nullopt;
  }
  return parts;
}

Fingerprint fingerprint_of(const WhatIf& change) {
  if (!change.changes_anything()) return {};
  return Fingerprint{}.add(change.temperature_change_k, change.rh_pct.min, change.rh_pct.max,
                           change.temperature_factor);
}

Fingerprint fingerprint_of(const Band& band) {
  return Fingerprint{}.add(band.temperature_c.min, band.temperature_c.max, band.rh_pct.min, band.rh_pct.max,
                           band.max_temperature_swing_c, band.max_rh_swing_pct);
}

}  // namespace

Bytes pack(const std::vector<Checkpoint>& parts) { return pack_parts(parts); }
Bytes pack(const std::vector<RuleTally>& parts) { return pack_parts(parts); }

std::optional<std::vector<Checkpoint>> unpack_checkpoints(ByteView bytes, const Options& options) {
  return unpack_parts(bytes, Checkpoint{Outset::of_record(options), HazardTallies{options}});
}

std::optional<std::vector<RuleTally>> unpack_rule_tallies(ByteView bytes, const Options& options) {
  return unpack_parts(bytes, RuleTally{options.most_excursions});
}

Fingerprint fingerprint_of(ModelState state) {
  Fingerprint fingerprint;
  Archive archive{[&](std::int64_t number) { fingerprint.add(number); }};
  archive(state);
  return fingerprint;
}

Fingerprint fingerprint_of_models(const Options& options) {
  Fingerprint fingerprint = fingerprint_of(options.what_if);
  for (const HazardInfo& hazard : hazards) fingerprint.add(hazard.name);
  const Sensitivity sensitivity = options.sensitivity();
  return fingerprint.add(sensitivity.vtt_class, sensitivity.substrate(), sensitivity.activation_energy_kj_mol);
}

Fingerprint fingerprint_of_light_limits(const Options& options) {
  return Fingerprint{}.add(options.sensitivity().light, options.yearly_lux_hours());
}

Fingerprint fingerprint_of_bands(const Guideline& guideline, const Options& options) {
  Fingerprint fingerprint = fingerprint_of(options.what_if);
  fingerprint.add(options.most_excursions, fingerprint_of(guideline.band));
  for (const auto& [from, band] : guideline.seasons)
    fingerprint.add(static_cast<unsigned>(from.month()), static_cast<unsigned>(from.day()), fingerprint_of(band));
  return fingerprint;
}

}  // namespace dewline::risk
