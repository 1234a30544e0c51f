#include "core/alert/alert_state.hpp"

#include <algorithm>

#include "core/json/value.hpp"

namespace dewline::alert {
namespace {

bool is_inspected(const Check& check) {
  return (check.kind == Kind::silent && check.quantity.empty()) || check.kind == Kind::calibration_due ||
         check.kind == Kind::needs_model;
}

// Temperature and RH come from one element, and a battery's level and voltage from one cell.
std::string_view part_at_fault(const Check& check) {
  if (check.is_for_stopped_value()) return is_probe(check.quantity) ? "probe" : air_values;
  return check.kind == Kind::battery ? std::string_view{} : check.quantity;
}

int side_of(double value, const risk::Limits& limits) {
  const double excess = limits.excess(value);
  return static_cast<int>(excess > 0) - static_cast<int>(excess < 0);
}

bool is_clear(const Figure& figure, double hysteresis, int side) {
  return figure.may_clear && side_of(figure.value + side * hysteresis, figure.limits) != side;
}

std::string settings_of(const Check& check) {
  const auto& [min, max] = check.limits;
  return fmt::format("{}..{} for {}", min ? std::to_string(*min) : "", max ? std::to_string(*max) : "",
                     check.hold.count());
}

Time time_in(json::Value value) { return value.integer() ? from_unix(*value.integer()) : earliest_time; }

void write_time(json::Writer& out, std::string_view name, Time time) {
  if (time != earliest_time) out.field(name, to_unix(time));
}

void write_slots(json::Writer& out, std::string_view name, const std::vector<Slot>& slots) {
  if (slots.empty()) return;
  out.key(name).array([&] {
    for (const Slot& slot : slots) {
      out.value(to_unix(slot.from));
      for (const double number : {slot.sum, slot.hours, slot.low, slot.high}) out.value(json::Rounded{number, 6});
    }
  });
}

std::vector<Slot> slots_in(json::Value list) {
  std::vector<Slot> slots;
  const auto items = list.items();
  for (std::size_t at = 0; at + 5 <= items.size(); at += 5) {
    const auto number = [&](std::size_t index) { return items[at + index].number().value_or(0); };
    slots.push_back({time_in(items[at]), number(1), number(2), number(3), number(4)});
  }
  return slots;
}

void write_state(json::Writer& out, const CheckState& state) {
  const auto write_number = [&](std::string_view name, double number) {
    if (number != 0) out.field(name, number);
  };
  out.field("settings", state.settings).field("place", state.place);
  if (state.on_surface) out.field("on_surface", true).field("layout", state.layout);
  write_time(out, "surface_at", state.surface_at);
  write_time(out, "seen_at", state.presence.seen_at);
  write_number("times_seen", state.presence.times_seen);
  write_number("missing_s", static_cast<double>(state.presence.missing.count()));
  write_number("usual_gap_s", static_cast<double>(state.presence.usual_gap.count()));
  write_time(out, "read_to", state.read_to);
  write_time(out, "wakes_from", state.alerts_from);
  write_time(out, "changed_at", state.changed_at);
  write_time(out, "sampled_at", state.sample.from);
  write_time(out, "holds_until", state.sample.to);
  write_time(out, "since", state.since.value_or(earliest_time));
  write_number("value", state.value);
  write_number("side", state.side);
  write_number("firing_side", state.firing_side);
  write_number("beyond_s", static_cast<double>(state.beyond.count()));
  write_number("input", state.memory.input);
  write_number("total", state.memory.total);
  write_slots(out, "day", state.memory.day);
  write_slots(out, "year", state.memory.year);
}

CheckState state_in(json::Value saved) {
  const auto number = [&](std::string_view name) { return saved[name].number().value_or(0); };
  const auto seconds = [&](std::string_view name) { return Seconds{saved[name].integer().value_or(0)}; };
  return {.settings = std::string{saved["settings"].string().value_or("")},
          .place = std::string{saved["place"].string().value_or("")},
          .layout = std::string{saved["layout"].string().value_or("")},
          .read_to = time_in(saved["read_to"]),
          .alerts_from = time_in(saved["wakes_from"]),
          .changed_at = time_in(saved["changed_at"]),
          .sample = {time_in(saved["sampled_at"]), time_in(saved["holds_until"])},
          .value = number("value"),
          .side = static_cast<int>(number("side")),
          .firing_side = static_cast<int>(number("firing_side")),
          .beyond = seconds("beyond_s"),
          .since = saved["since"].exists() ? std::optional{time_in(saved["since"])} : std::nullopt,
          .on_surface = saved["on_surface"].exists(),
          .surface_at = time_in(saved["surface_at"]),
          .memory = {slots_in(saved["day"]), slots_in(saved["year"]), number("input"), number("total")},
          .presence = {time_in(saved["seen_at"]), static_cast<int>(number("times_seen")), seconds("missing_s"),
                       seconds("usual_gap_s")}};
}

void restart(CheckState& state, Time from) {
  state.read_to = from;
  state.sample = {earliest_time, earliest_time};
  state.side = 0;
  state.beyond = {};
  state.since.reset();
  state.memory = {};
  state.presence = {};
}

// Time beyond the limit counts in full, and time just inside it takes half as much away. So a figure that dithers
// about its limit gets its one alert, and blips that are far apart get none.
void count_hold(CheckState& state, int side, Seconds elapsed, bool is_clear_now, Time time) {
  if (state.side != 0) {
    state.beyond += elapsed;
  } else {
    state.beyond -= std::min(state.beyond, elapsed / 2);
  }
  const bool ran_out = state.side == 0 && state.beyond == Seconds{};
  if (is_clear_now || ran_out || side * state.side < 0) {
    state.beyond = {};
    state.since.reset();
  }
  if (side != 0 && !state.since) state.since = time;
}

}  // namespace

AlertState::AlertState(std::string_view saved, std::vector<Check> checks, Time now, Time alerts_from) : now_(now) {
  const auto document = json::Document::parse(saved.empty() ? "{}" : saved);
  const json::Value root = document ? document->root() : json::Value{};
  next_look_at_silence = time_in(root["next_look"]);
  has_been_live = root["live"].boolean().value_or(false);
  if (root["needs_model_since"].exists()) needs_model_since = time_in(root["needs_model_since"]);
  revision_ = root["revision"].string().value_or("");
  for (const auto& [name, state] : root["checks"].members()) {
    if (!state["firing_side"].exists() || std::ranges::count(checks, name, &Check::name) > 0) continue;
    changes_.push_back({.check = std::string{name}, .time = now, .resolution = Resolution::no_longer_watched});
  }
  for (Check& check : checks) {
    CheckState state = state_in(root["checks"][check.name()]);
    entries_.push_back({std::move(check), std::move(state)});
    adopt(entries_.back(), saved.empty() ? earliest_time : alerts_from);
  }
}

void AlertState::adopt(Entry& entry, Time alerts_from) {
  auto& [check, state] = entry;
  if (is_inspected(check)) return;
  if (state.layout != check.layout) state.surface_at = earliest_time;
  state.layout = check.layout;
  const std::string settings = settings_of(check);
  const bool has_moved = !state.place.empty() && state.place != check.place;
  if (state.settings == settings && !has_moved) return;
  const bool still_fires = check.is_for_stopped_value() ? state.presence.has_stopped(check.hold)
                                                        : side_of(state.value, check.limits) == state.firing_side;
  if (state.firing_side != 0 && (has_moved || !still_fires)) {
    stop_firing(entry, state.read_to, Resolution::no_longer_watched);
  }
  // What a sensor read in its last room says nothing of this one.
  state.alerts_from = has_moved ? std::max(alerts_from, state.read_to + Seconds{1}) : alerts_from;
  state.settings = settings;
  state.place = check.place;
  if (state.firing_side == 0) restart(state, now_ - look_back_of(check));
}

std::string AlertState::save() const {
  return json::object_text([&](json::Writer& out) {
    write_time(out, "next_look", next_look_at_silence);
    write_time(out, "needs_model_since", needs_model_since.value_or(earliest_time));
    out.field("live", has_been_live).field("revision", revision_);
    out.key("checks").object([&] {
      for (const Entry& entry : entries_) out.key(entry.check.name()).object([&] { write_state(out, entry.state); });
    });
  });
}

void AlertState::go_back_to(Time time) {
  for (auto& [check, state] : entries_) {
    if (is_inspected(check) || has_memory(check.kind) || state.firing_side != 0 || state.read_to < time) continue;
    const Time count_began = std::min(time, state.since.value_or(time));
    restart(state, std::max({count_began - 4 * check.hold - Seconds{1}, state.changed_at, now_ - look_back_of(check)}));
  }
}

void AlertState::notice_revision(std::string revision) {
  if (revision != revision_) restart_sums();
  revision_ = std::move(revision);
}

void AlertState::restart_sums() {
  for (auto& [check, state] : entries_) {
    if (!has_memory(check.kind) || !is_about_climate(check.kind) || state.firing_side != 0) continue;
    if (state.sample.from != earliest_time) state.alerts_from = std::max(state.alerts_from, state.read_to);
    restart(state, now_ - look_back_of(check));
  }
}

TimeRange AlertState::progress(std::optional<Series> series) const {
  TimeRange range{latest_time, earliest_time};
  for (const auto& [check, state] : entries_) {
    if (is_inspected(check) || check.series != series.value_or(check.series)) continue;
    range = {std::min(range.from, state.read_to), std::max(range.to, state.read_to)};
  }
  return range;
}

void AlertState::observe(Series series, const HeldReading& reading, ReadingStatus status) {
  if (series != paired_series_) pairing_ = {};
  paired_series_ = series;
  pairing_.add(reading, [](TimeRange /*time*/, const Measurements& /*values*/) {});
  std::optional<series::Observation> held;
  for (Entry& entry : entries_) {
    auto& [check, state] = entry;
    if (is_inspected(check) || check.series != series) continue;
    if (check.is_for_stopped_value()) follow_value(entry, reading, status);
    if (reading.time <= state.read_to) continue;
    if (!held) held = {reading.time, pairing_.held(), psychro::derive(pairing_.held())};
    state.read_to = reading.time;
    const TimeRange spell = state.sample.within({earliest_time, reading.time});
    if (const auto figure = measure(check, reading, *held, spell, state.memory)) {
      judge(entry, *figure, reading,
            status.may_alert && reading.time >= state.alerts_from && reading.time >= state.changed_at);
    }
  }
}

void AlertState::judge(Entry& entry, const Figure& figure, const HeldReading& reading, bool may_alert) {
  auto& [check, state] = entry;
  const int side = side_of(figure.value, figure.limits);
  // Some sensors tell of their battery, or of water, only now and then.
  const bool after_gap = reading.time > state.sample.to && check.kind != Kind::battery && check.kind != Kind::leak;
  if (after_gap) {
    state.side = 0;
    state.beyond = {};
    state.since.reset();
  }
  if (state.firing_side != 0 && waits_for_surface(entry, side, reading)) {
    state.since.reset();
    state.sample = {reading.time, reading.holds_until};
    return;
  }
  if (state.firing_side != 0) {
    const bool clear = is_clear(figure, check.hysteresis, state.firing_side);
    state.since = clear ? std::optional{state.since.value_or(reading.time)} : std::nullopt;
    if (clear && (side != 0 || reading.time - *state.since >= check.clear)) {
      stop_firing(entry, reading.time, Resolution::cleared);
    }
  }
  if (state.firing_side == 0) {
    const bool clear = is_clear(figure, check.hysteresis, 1) && is_clear(figure, check.hysteresis, -1);
    count_hold(state, side, reading.time - state.sample.from, clear, reading.time);
  }
  state.sample = {reading.time, reading.holds_until};
  state.value = figure.value;
  state.side = side;
  if (state.firing_side != 0 || side == 0 || state.beyond < check.hold || !may_alert) return;

  const auto limit = side > 0 ? figure.limits.max : figure.limits.min;
  const Measurements climate = is_about_climate(check.kind) ? pairing_.held() : Measurements{};
  start_firing(
      entry,
      {check.kind, check.quantity, check.severity, *state.since, reading.time, figure.value, limit,
       climate.get(Quantity::temperature), climate.get(Quantity::rh), climate.get(Quantity::surface_temperature)},
      side);
  state.on_surface = prefers_surface(check) && climate.has(Quantity::surface_temperature);
  if (state.on_surface) state.surface_at = reading.time;
}

// The air cannot tell that a cold surface has dried, so a check that has lost its surface stands still. True if this
// reading's figure must be passed over.
bool AlertState::waits_for_surface(Entry& entry, int side, const HeldReading& reading) {
  auto& [check, state] = entry;
  if (prefers_surface(check) && reading.values.has(Quantity::surface_temperature)) {
    state.on_surface = true;
    state.surface_at = reading.time;
  }
  if (!state.on_surface || pairing_.held().has(Quantity::surface_temperature)) return false;
  if (state.surface_at > reading.time - probe_given_up_after) return true;
  // The air takes over an alert that it would raise itself. A mold figure still has the surface's last day in it.
  if (side == state.firing_side && check.kind != Kind::mold) {
    state.on_surface = false;
    return false;
  }
  stop_firing(entry, reading.time, Resolution::no_longer_watched);
  state.memory.day.clear();
  state.memory.input = 0;
  return true;
}

// A value that comes late, in a reading that was taken already, counts too. Readings with nothing but a battery's
// state are left to the check of the whole sensor.
void AlertState::follow_value(Entry& entry, const HeldReading& reading, ReadingStatus status) {
  auto& [check, state] = entry;
  Presence& presence = state.presence;
  const bool is_new = reading.time > state.read_to;
  state.read_to = std::max(state.read_to, reading.time);
  if (!status.is_live || !reading.values.has_more_than_diagnostics()) return;
  const bool has_value = reading.values.has(find_quantity(check.quantity).value());
  if (is_new && (has_value || presence.times_seen > 0)) {
    if (presence.times_seen > 0) presence.missing += std::min(reading.time, state.sample.to) - state.sample.from;
    state.sample = {reading.time, reading.holds_until};
  }
  if (has_value && reading.time > presence.seen_at) {
    presence.see(reading.time);
    if (state.firing_side != 0) stop_firing(entry, std::max(reading.time, state.changed_at), Resolution::cleared);
  }
  if (!is_new || has_value || !presence.has_stopped(check.hold)) return;
  if (is_probe(check.quantity) && presence.missing >= std::max(probe_given_up_after, 2 * check.hold)) {
    if (state.firing_side != 0) stop_firing(entry, reading.time, Resolution::no_longer_watched);
    presence = {.seen_at = reading.time};  // so that its old values, if read again, do not count
  } else if (state.firing_side == 0 && status.may_alert && reading.time >= state.alerts_from) {
    start_firing(entry, finding_of_stop(entry, reading.time), 1);
  }
}

Finding AlertState::finding_of_stop(const Entry& entry, Time time) const {
  const Time seen_at = entry.state.presence.seen_at;
  const auto stopped_together = std::ranges::count_if(entries_, [&](const Entry& other) {
    const bool is_one_part = part_at_fault(other.check) == part_at_fault(entry.check);
    const bool is_missing =
        other.check.is_for_stopped_value() && !pairing_.held().has(find_quantity(other.check.quantity).value());
    return is_one_part && is_missing && other.state.presence.seen_at == seen_at;
  });
  return {.kind = Kind::silent,
          .quantity = stopped_together > 1 ? std::string{air_values} : entry.check.quantity,
          .severity = entry.check.severity,
          .since = seen_at,
          .time = time,
          .value = to_hours(time - seen_at)};
}

void AlertState::clear_overdue() {
  for (Entry& entry : entries_) {
    const auto& [check, state] = entry;
    if (check.kind == Kind::leak && state.firing_side != 0 && state.since && now_ - *state.since >= check.clear) {
      stop_firing(entry, state.sample.from, Resolution::cleared);
    }
  }
}

const Check* AlertState::find(Kind kind) const {
  const auto found = std::ranges::find_if(
      entries_, [&](const Entry& entry) { return entry.check.kind == kind && is_inspected(entry.check); });
  return found == entries_.end() ? nullptr : &found->check;
}

std::optional<std::string> AlertState::firing_at(Kind kind) const {
  for (const auto& [check, state] : entries_) {
    if (check.kind == kind && is_inspected(check) && state.firing_side != 0) return state.place;
  }
  return std::nullopt;
}

void AlertState::report(Kind kind, const std::optional<Finding>& finding, const std::string& place,
                        Resolution resolution) {
  for (Entry& entry : entries_) {
    if (entry.check.kind != kind || !is_inspected(entry.check)) continue;
    if (entry.state.firing_side != 0 && (!finding || entry.state.place != place)) stop_firing(entry, now_, resolution);
    entry.state.place = place;
    if (entry.state.firing_side == 0 && finding) start_firing(entry, *finding, 1);
  }
}

void AlertState::start_firing(Entry& entry, const Finding& finding, int side) {
  auto& [check, state] = entry;
  changes_.push_back({check.name(), finding.time, finding,
                      fmt::format("{}/{}/{}/{}", state.place, name_of(finding.kind), part_at_fault(check), side),
                      Resolution::cleared, check.series});
  state.firing_side = side;
  state.changed_at = finding.time;
  state.since.reset();
}

void AlertState::stop_firing(Entry& entry, Time time, Resolution resolution) {
  auto& [check, state] = entry;
  changes_.push_back({.check = check.name(), .time = time, .resolution = resolution});
  state.firing_side = 0;
  state.on_surface = false;
  state.surface_at = earliest_time;
  state.changed_at = time;
  state.side = 0;
  state.beyond = {};
  state.since.reset();
}

}  // namespace dewline::alert
