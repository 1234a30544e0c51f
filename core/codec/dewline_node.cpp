#include "core/codec/dewline_node.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/text.hpp"

namespace dewline::codec {
namespace {

constexpr int port = 1;
constexpr int version = 1;
constexpr std::size_t min_size = 7;
constexpr std::array intervals_min{5, 10, 15, 20, 30, 60, 120, 240};

constexpr int least_temperature_code = 50;
constexpr int no_rh = 1023;
constexpr int not_fitted = 0;
constexpr std::array faults{
    "is not fitted",
    "does not answer; check its plug and cable",
    "has a wire shorted to ground",
    "sends damaged data; check its cable",
    "gave its power-on value; check its supply wire",
    "gave a value outside its range",
};

// Most significant bit first.
class BitReader {
 public:
  explicit BitReader(ByteView bytes) : bytes_(bytes) {}

  bool failed() const { return failed_; }
  bool is_at_padding() const {
    const std::size_t left = 8 * bytes_.size() - at_;
    return left < 8 && (bytes_.back() & ((1U << left) - 1)) == 0;
  }

  int take(int bits) {
    int value = 0;
    for (; bits > 0 && at_ < 8 * bytes_.size(); --bits, ++at_)
      value = 2 * value + (bytes_[at_ / 8] >> (7 - at_ % 8) & 1);
    failed_ = failed_ || bits > 0;
    return value;
  }

  // A zigzagged Exp-Golomb code.
  int take_difference(int order) {
    int digits = order;
    while (!failed_ && take(1) == 0) failed_ = failed_ || ++digits > 12;
    const int zigzag = (1 << digits) + take(digits) - (1 << order);
    return zigzag % 2 == 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

 private:
  ByteView bytes_;
  std::size_t at_ = 0;
  bool failed_ = false;
};

struct Codes {
  int air;
  int rh;
  int probe;
};

bool is_temperature_or_fault(int code) {
  return (code >= 0 && code < std::ssize(faults)) || (code >= least_temperature_code && code <= 1850);
}

bool is_valid(Codes codes) {
  return is_temperature_or_fault(codes.air) && is_temperature_or_fault(codes.probe) &&
         ((codes.rh >= 0 && codes.rh <= 1000) || codes.rh == no_rh);
}

// Newest first, or none if the frame is damaged.
std::vector<Codes> read_samples(BitReader& bits) {
  std::vector<Codes> samples{{bits.take(11), bits.take(10), bits.take(11)}};
  while (!bits.failed() && !bits.is_at_padding()) {
    const Codes newer = samples.back();
    samples.push_back({newer.air + bits.take_difference(0), newer.rh + bits.take_difference(1),
                       newer.probe + bits.take_difference(0)});
  }
  if (bits.failed() || !std::ranges::all_of(samples, is_valid)) samples.clear();
  return samples;
}

Measurements values_of(Codes codes) {
  Measurements values;
  if (codes.air >= least_temperature_code) values.set(Quantity::temperature, (codes.air - 600) / 10.0);
  if (codes.rh != no_rh) values.set(Quantity::rh, codes.rh / 10.0);
  if (codes.probe >= least_temperature_code) values.set(Quantity::surface_temperature, (codes.probe - 600) / 10.0);
  return values;
}

std::string describe_faults(Codes codes) {
  std::vector<std::string> sentences;
  for (const auto& [part, code] : {std::pair{"air sensor", codes.air}, std::pair{"probe", codes.probe}}) {
    if (code != not_fitted && code < least_temperature_code) {
      sentences.push_back(fmt::format("The {} {}.", part, faults.at(code)));
    }
  }
  return join(sentences, " ");
}

}  // namespace

Decoded decode_dewline_node(const Frame& frame) {
  if (frame.port != port) return {.note = fmt::format("The node sends on port {}, not {}.", port, frame.port)};
  if (frame.payload.size() < min_size) {
    return {.note = fmt::format("The node's frames have at least {} bytes, not {}.", min_size, frame.payload.size())};
  }
  BitReader bits{frame.payload};
  if (const int given = bits.take(4); given != version) {
    return {.note = fmt::format("The frame has format {}, and this Dewline reads format {}.", given, version)};
  }
  const Seconds interval = std::chrono::minutes{intervals_min.at(bits.take(3))};
  const bool is_late = bits.take(1) == 1;
  bits.take(8);  // the sample's number, which starts again after a power cut, so that time is the better key
  const int battery_or_age = bits.take(8);
  const std::vector<Codes> samples = read_samples(bits);
  if (samples.empty()) return {.note = "The frame is damaged, or is not from a Dewline node."};

  Decoded decoded{.sample_interval = interval};
  Seconds age = is_late ? battery_or_age * interval : Seconds{};
  for (const Codes codes : samples) {
    Measurements values = values_of(codes);
    if (age == Seconds{} && battery_or_age > 0) values.set(Quantity::battery_voltage, 2 + battery_or_age / 100.0);
    if (!values.empty()) decoded.samples.push_back({values, {}, age, interval / 2 - Seconds{1}});
    age += interval;
  }
  if (!is_late) decoded.note = describe_faults(samples.front());  // an old fault may be long over
  if (decoded.samples.empty() && decoded.note.empty()) decoded.note = "The frame holds only faulty samples.";
  return decoded;
}

}  // namespace dewline::codec
