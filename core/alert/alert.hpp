// An alert, and the finding that opened it. These hold figures only: the sentences are made when it is shown.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/result.hpp"
#include "core/base/time.hpp"

namespace dewline::alert {

// The number under which a kind of alert is stored. Each kind's own file gives it.
enum class KindId : std::uint8_t {};

// These four are stored as numbers, so new values go at the end.
enum class Severity : std::uint8_t { info, warning, critical };
enum class State : std::uint8_t { open, acknowledged, resolved };
enum class Resolution : std::uint8_t { cleared, no_longer_watched };
enum class Event : std::uint8_t { opened, acknowledged, snoozed, reopened, escalated, reminded, resolved };

std::string_view name_of(Severity severity);
std::string_view name_of(State state);
std::string_view name_of(Resolution resolution);
std::string_view name_of(Event event);
Result<Severity> parse_severity(std::string_view name);

// What a check saw when it fired.
struct Finding {
  KindId kind{};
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

}  // namespace dewline::alert
