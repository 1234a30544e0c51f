// Laird (Ezurio) Sentrius RS1xx, in its own format: a message type, flags, then the message.
#include "core/codec/byte_reader.hpp"
#include "core/codec/findings.hpp"
#include "core/codec/vendors.hpp"

namespace dewline::codec {
namespace {

enum class Message { live = 0x01, aggregate = 0x02, backlog = 0x03, backlogs = 0x04, settings = 0x05, battery = 0x0A };

constexpr std::size_t air_size = 4;
constexpr std::size_t record_size = 4 + air_size;

// Hundredths, then units. Below zero both are negative.
double number_at(ByteReader in, std::size_t at) { return in.s8(at) / 100.0 + in.s8(at + 1); }

Time time_at(ByteReader in, std::size_t at) {
  constexpr std::int64_t year_2015 = 1'420'070'400;
  return from_unix(year_2015 + in.u32(at));
}

void read_air(ByteReader air, Findings& findings) {
  findings.set(Quantity::rh, number_at(air, 0));
  findings.set(Quantity::temperature, number_at(air, 2));
}

void read_records(ByteReader records, Findings& findings) {
  for (std::size_t at = 0; at < records.size(); at += record_size) {
    findings.select_record(time_at(records, at));
    read_air(records.from(at + 4), findings);
  }
}

// The samples come oldest first, and the time is that of the last. Without one, the last was taken just now.
void read_aggregate(ByteReader samples, std::optional<Time> newest, std::optional<Seconds> interval,
                    Findings& findings) {
  const Seconds step = interval.value_or(Seconds{0});
  Seconds age{};
  for (std::size_t end = samples.size(); end > 0; end -= air_size, age += step) {
    if (!interval && end < samples.size()) {
      findings.note(no_interval_note);
      return;
    }
    if (newest) findings.select_time(*newest - age, tolerance_for(step));
    if (!newest && interval) findings.select_age(age, tolerance_for(step));
    read_air(samples.from(end - air_size), findings);
  }
}

// Whether the payload is a header with a count at `count_at`, and then that many entries.
bool holds_list(ByteReader in, std::size_t header_size, std::size_t count_at, std::size_t entry_size) {
  return in.size() >= header_size && in.size() == header_size + in.unsigned_at(count_at, 1) * entry_size;
}

// The bands 0 and 1 are under 20 %.
void read_battery_band(int band, Findings& findings) { findings.status().battery_is_weak = band <= 1; }

Decoded decode_message(const Frame& frame, bool wants_time) {
  const ByteReader in{frame.payload};
  Findings findings;
  switch (Message{in.u8(0)}) {
    case Message::live:
      if (in.size() != 11) return wrong_size(frame);
      read_air(in.from(2), findings);
      read_battery_band(in.u8(6), findings);
      break;
    case Message::aggregate:
      if (!holds_list(in, 11, 6, air_size)) return wrong_size(frame);
      read_aggregate(in.from(11), wants_time ? std::nullopt : std::optional{time_at(in, 7)}, known_interval(frame),
                     findings);
      findings.status().is_timed_by_given_clock = !wants_time;
      read_battery_band(in.u8(5), findings);
      break;
    case Message::backlog:
      if (in.size() != 2 + record_size) return wrong_size(frame);
      read_records(in.from(2), findings);
      break;
    case Message::backlogs:
      if (!holds_list(in, 3, 2, record_size)) return wrong_size(frame);
      read_records(in.from(3), findings);
      break;
    case Message::settings: return in.size() < 5 ? wrong_size(frame) : settings_frame(Seconds{in.u16(3)});
    case Message::battery:
      if (in.size() != 4) return wrong_size(frame);
      findings.set(Quantity::battery_voltage, number_at(in, 2));
      break;
    default: break;
  }
  return findings.finish();
}

}  // namespace

// Until it is given the time, a sensor asks for it in each frame, and its clock counts from 2015.
Decoded decode_laird_rs1xx(const Frame& frame) {
  if (frame.port != 1) return wrong_port(frame, "1");
  if (frame.payload.size() < 2) return wrong_size(frame);
  const bool wants_time = (frame.payload[1] & 0x01) != 0;
  Decoded decoded = decode_message(frame, wants_time);
  decoded.status.wants_time = wants_time;
  return decoded;
}

}  // namespace dewline::codec
