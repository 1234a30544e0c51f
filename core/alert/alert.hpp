// An alert, and how it is put to people and to programs.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/alert/rule.hpp"
#include "core/base/time_zone.hpp"
#include "core/json/writer.hpp"

namespace dewline::alert {

// The quantity of a `silent` finding, if temperature and RH have stopped together.
inline constexpr std::string_view air_values = "air";

// What a check saw when it fired.
struct Finding {
  Kind kind{};
  std::string quantity;
  Severity severity{};
  Time since;  // when the trouble began
  Time time;   // of the reading that made it certain
  double value = 0;
  std::optional<double> limit;
  std::optional<double> temperature_c;
  std::optional<double> rh_pct;
  std::optional<double> surface_temperature_c;
};

// These three are stored as numbers, so new values go at the end.
enum class State : std::uint8_t { open, acknowledged, resolved };
enum class Resolution : std::uint8_t { cleared, no_longer_watched };
enum class Event : std::uint8_t { opened, acknowledged, snoozed, reopened, escalated, reminded, resolved };

std::string_view name_of(State state);
std::string_view name_of(Event event);

struct Alert {
  std::int64_t id = 0;
  State state = State::open;
  Finding finding;
  std::optional<std::string> sensor;  // ids, while they exist
  std::optional<std::string> space;
  std::string place;  // in words, as they were called when it opened
  Time opened_at;
  std::optional<Time> acknowledged_at;
  std::optional<Time> snoozed_until;
  std::optional<Time> resolved_at;
  std::optional<Resolution> resolution;
};

// How the reader likes figures, times and links.
struct Presentation {
  psychro::UnitSystem units = psychro::UnitSystem::metric;
  TimeZone zone;
  std::string base_url;  // no link if empty
};

// Writes into an open object.
void write_fields(json::Writer& out, const Alert& alert, const Presentation& presentation);

// Plain text: each channel sees to it that it stays so.
struct Message {
  std::string title;
  std::string text;  // paragraphs, with an empty line between them
  std::string link;
  Severity severity = Severity::info;
  std::string json;  // the same for a program
};

Message message_for(const Alert& alert, Event event, const Presentation& presentation, Time now);

// `alerts` are those that were unresolved at any time in the week up to `now`.
Message weekly_digest(std::span<const Alert> alerts, std::int64_t failed_deliveries, const Presentation& presentation,
                      Time now);

// Something that is wrong with the server itself.
struct ServerWarning {
  std::string_view kind;
  std::string_view headline;
  Severity severity{};
  std::string host;
  std::string detail;
};

Message message_for(const ServerWarning& warning, bool has_ended, const Presentation& presentation, Time now);

Message test_message(const Presentation& presentation, Time now);

}  // namespace dewline::alert
