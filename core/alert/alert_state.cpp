#include "core/alert/alert_state.hpp"

#include <algorithm>

#include "core/json/json.hpp"
#include "core/risk/timeline.hpp"

namespace dewline::alert {
namespace {

bool uses_surface(const Check& check) {
  return check.model->measurement.uses_surface || check.quantity == "dew_point_margin_c";
}

bool has_memory(const Check& check) { return check.model->measurement.has_memory || check.is_for_stopped_value; }

// How far back the readings that matter to the check can lie.
Seconds look_back_of(const Check& check) {
  if (check.is_for_stopped_value) return 30 * risk::one_day + check.hold;
  const auto sums_over = check.model->measurement.sums_over;
  return sums_over ? *sums_over + risk::one_day : 2 * risk::one_day + check.hold;
}

// Temperature and RH come from one element, and so stop for one cause.
std::string_view part_at_fault(const Check& check) {
  if (check.is_for_stopped_value) return is_probe(check.quantity) ? "probe" : air_values;
  return check.model->measurement.quantities_share_alert ? std::string_view{} : check.quantity;
}

int side_of(double value, const risk::Limits& limits) {
  const double excess = limits.excess(value);
  return static_cast<int>(excess > 0) - static_cast<int>(excess < 0);
}

bool is_clear(const Figure& figure, double hysteresis, int side) {
  return figure.may_clear && side_of(figure.value + side * hysteresis, figure.limits.value()) != side;
}

std::string settings_of(const Check& check) {
  const auto& [min, max] = check.limits;
  return fmt::format("{}..{} for {}", min ? std::to_string(*min) : "", max ? std::to_string(*max) : "",
                     check.hold.count());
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
  const Json parsed = Json::parse(saved, nullptr, /*allow_exceptions=*/false);
  SavedState earlier = parsed.is_object() ? parsed.get<SavedState>() : SavedState{};
  notes = std::move(earlier.notes);
  revision_ = std::move(earlier.revision);
  for (const auto& [name, state] : earlier.checks) {
    if (state.firing_side == 0 || std::ranges::count(checks, name, &Check::name) > 0) continue;
    changes_.push_back({.check = name, .time = now, .resolution = Resolution::no_longer_watched});
  }
  for (Check& check : checks) {
    CheckState state = std::move(earlier.checks[check.name()]);
    entries_.push_back({std::move(check), std::move(state)});
    adopt(entries_.back(), saved.empty() ? earliest_time : alerts_from);
  }
}

void AlertState::adopt(Entry& entry, Time alerts_from) {
  auto& [check, state] = entry;
  if (check.is_inspected()) return;
  if (state.layout != check.layout) state.surface_at = earliest_time;
  state.layout = check.layout;
  const std::string settings = settings_of(check);
  const bool has_moved = !state.place.empty() && state.place != check.place;
  if (state.settings == settings && !has_moved) return;
  const bool still_fires = check.is_for_stopped_value ? state.presence.has_stopped(check.hold)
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
  SavedState saved{notes, revision_};
  for (const auto& [check, state] : entries_) saved.checks.emplace(check.name(), state);
  return json::dump(saved);
}

void AlertState::go_back_to(Time time) {
  for (auto& [check, state] : entries_) {
    if (check.is_inspected() || has_memory(check) || state.firing_side != 0 || state.read_to < time) continue;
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
    if (!has_memory(check) || !check.model->is_about_climate() || state.firing_side != 0) continue;
    if (state.sample.from != earliest_time) state.alerts_from = std::max(state.alerts_from, state.read_to);
    restart(state, now_ - look_back_of(check));
  }
}

TimeRange AlertState::progress(std::optional<Series> series) const {
  TimeRange range{latest_time, earliest_time};
  for (const auto& [check, state] : entries_) {
    if (check.is_inspected() || check.series != series.value_or(check.series)) continue;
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
    if (check.is_inspected() || check.series != series) continue;
    if (check.is_for_stopped_value) {
      follow_value(entry, reading, status);
      continue;
    }
    if (reading.time <= state.read_to) continue;
    if (!held) held = {reading.time, pairing_.held(), psychro::derive(pairing_.held())};
    state.read_to = reading.time;
    const Sample sample{reading, *held, state.sample.within({earliest_time, reading.time})};
    if (const auto figure = check.model->measurement.figure(check, sample, state.memory)) {
      judge(entry, *figure, reading,
            status.may_alert && reading.time >= state.alerts_from && reading.time >= state.changed_at);
    }
  }
}

void AlertState::judge(Entry& entry, Figure figure, const HeldReading& reading, bool may_alert) {
  auto& [check, state] = entry;
  if (!figure.limits) figure.limits = check.limits;
  const int side = side_of(figure.value, *figure.limits);
  const bool after_gap = reading.time > state.sample.to && !check.model->measurement.is_reported_rarely;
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

  const auto limit = side > 0 ? figure.limits->max : figure.limits->min;
  const Measurements climate = check.model->is_about_climate() ? pairing_.held() : Measurements{};
  start_firing(
      entry, *check.model,
      {check.model->id, check.quantity, check.severity, *state.since, reading.time, figure.value, limit,
       climate.get(Quantity::temperature), climate.get(Quantity::rh), climate.get(Quantity::surface_temperature)},
      side);
  state.on_surface = uses_surface(check) && climate.has(Quantity::surface_temperature);
  if (state.on_surface) state.surface_at = reading.time;
}

// The air cannot tell that a cold surface has dried, so a check that has lost its surface waits. True if this
// reading's figure must be skipped.
bool AlertState::waits_for_surface(Entry& entry, int side, const HeldReading& reading) {
  auto& [check, state] = entry;
  if (uses_surface(check) && reading.values.has(Quantity::surface_temperature)) {
    state.on_surface = true;
    state.surface_at = reading.time;
  }
  if (!state.on_surface || pairing_.held().has(Quantity::surface_temperature)) return false;
  if (state.surface_at > reading.time - probe_given_up_after) return true;
  // The air takes over an alert that it would raise itself, unless the figure still sums up the surface's values.
  const Measurement& measurement = check.model->measurement;
  if (side == state.firing_side && !(measurement.uses_surface && measurement.has_memory)) {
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
    start_firing(entry, *check.model, finding_of_stop(entry, reading.time), 1);
  }
}

Finding AlertState::finding_of_stop(const Entry& entry, Time time) const {
  const Time seen_at = entry.state.presence.seen_at;
  const auto stopped_together = std::ranges::count_if(entries_, [&](const Entry& other) {
    const bool is_one_part = part_at_fault(other.check) == part_at_fault(entry.check);
    const bool is_missing =
        other.check.is_for_stopped_value && !pairing_.held().has(find_quantity(other.check.quantity).value());
    return is_one_part && is_missing && other.state.presence.seen_at == seen_at;
  });
  return {.kind = entry.check.model->id,
          .quantity = stopped_together > 1 ? std::string{air_values} : entry.check.quantity,
          .severity = entry.check.severity,
          .since = seen_at,
          .time = time,
          .value = to_hours(time - seen_at)};
}

void AlertState::clear_overdue() {
  for (Entry& entry : entries_) {
    const auto& [check, state] = entry;
    if (!check.model->measurement.clears_without_readings) continue;
    if (state.firing_side != 0 && state.since && now_ - *state.since >= check.clear) {
      stop_firing(entry, state.sample.from, Resolution::cleared);
    }
  }
}

const Check* AlertState::find_inspected(KindId kind, std::string_view quantity) const {
  for (const auto& [check, state] : entries_) {
    if (check.model->id == kind && check.quantity == quantity && check.is_inspected()) return &check;
  }
  return nullptr;
}

std::optional<std::string> AlertState::firing_at(const Check& check) const {
  for (const Entry& entry : entries_) {
    if (&entry.check == &check && entry.state.firing_side != 0) return entry.state.place;
  }
  return std::nullopt;
}

void AlertState::report(const Check& check, const std::optional<Finding>& finding) {
  report_as(check, *check.model, finding, check.place);
}

void AlertState::report_as(const Check& check, const Model& model, const std::optional<Finding>& finding,
                           const std::string& place) {
  for (Entry& entry : entries_) {
    if (&entry.check != &check) continue;
    CheckState& state = entry.state;
    if (state.firing_side != 0 && (!finding || state.place != place)) stop_firing(entry, now_, Resolution::cleared);
    state.place = place;
    if (state.firing_side == 0 && finding) start_firing(entry, model, *finding, 1);
  }
}

void AlertState::start_firing(Entry& entry, const Model& model, const Finding& finding, int side) {
  auto& [check, state] = entry;
  changes_.push_back({check.name(), finding.time, finding,
                      fmt::format("{}/{}/{}/{}", state.place, model.name, part_at_fault(check), side),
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
