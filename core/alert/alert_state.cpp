#include "core/alert/alert_state.hpp"

#include <algorithm>
#include <span>

#include "core/risk/timeline.hpp"
#include "core/sensor/clocks.hpp"

namespace dewline::alert {
namespace {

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

std::string limits_of(const Check& check) {
  const auto& [min, max] = check.limits;
  return fmt::format("{}..{} ", min ? std::to_string(*min) : "", max ? std::to_string(*max) : "");
}

std::string settings_of(const Check& check) { return fmt::format("{}for {}", limits_of(check), check.hold.count()); }

std::string cause_of(const Check& check, const Model& model, std::string_view place, int side) {
  return fmt::format("{}/{}/{}/{}", place, model.name, part_at_fault(check), side);
}

// Whether its limits, which may be new, still make trouble of its last figure.
bool is_still_trouble(const Check& check, const CheckState& state) {
  if (state.settings == settings_of(check)) return true;
  if (check.is_for_stopped_value) return state.presence.has_stopped(check.hold);
  return state.settings.starts_with(limits_of(check)) || side_of(state.value, check.limits) == state.firing_side;
}

// A state that is new, or that an earlier release saved without the member, has nothing to differ from.
bool differs(const std::string& saved, const std::string& current) { return !saved.empty() && saved != current; }

// Why a check that was firing is not among `checks`.
Closure closure_of(const CheckState& state, std::span<const Check> checks) {
  const bool sensor_changed =
      checks.empty() || differs(state.layout, checks.front().layout) || differs(state.home, checks.front().home);
  return sensor_changed ? Closure::sensor_changed : Closure::rule_changed;
}

void stop_firing(CheckState& state, Time time) {
  state.firing_side = 0;
  state.on_surface = false;
  state.surface_at = earliest_time;
  state.changed_at = time;
  state.side = 0;
  state.beyond = {};
  state.since.reset();
  state.unconfirmed_from.reset();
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
  SavedState earlier = parse_saved_state(saved);
  notes = std::move(earlier.notes);
  revision_ = std::move(earlier.revision);
  for (const auto& [name, state] : earlier.checks) {
    if (state.firing_side == 0 || std::ranges::count(checks, name, &Check::name) > 0) continue;
    changes_.push_back(
        {.kind = Change::Kind::stopped, .check = name, .time = now, .closure = closure_of(state, checks)});
  }
  entries_.reserve(checks.size());
  for (Check& check : checks) {
    CheckState state = std::move(earlier.checks[check.name()]);
    entries_.push_back({std::move(check), std::move(state)});
    adopt(entries_.back(), saved.empty() ? earliest_time : alerts_from);
  }
}

AlertState AlertState::starting_at(Time from, std::vector<Check> checks, Time now) {
  AlertState past{{}, std::move(checks), now, earliest_time};
  for (Entry& entry : past.entries_) entry.state.read_to = from - Seconds{1};
  return past;
}

void AlertState::adopt(Entry& entry, Time alerts_from) {
  auto& [check, state] = entry;
  std::string settings = settings_of(check);
  if (differs(state.settings, settings)) retuned_.push_back(check.name());
  const bool has_new_home = differs(state.home, check.home);
  const bool is_of_a_space = check.home.empty();
  if (is_of_a_space && state.firing_side != 0 && differs(state.layout, check.layout)) state.unconfirmed_from = now_;
  if (state.layout != check.layout) state.surface_at = earliest_time;
  state.home = check.home;
  state.layout = check.layout;
  if (check.is_inspected()) {
    adopt_inspected(entry, has_new_home);
  } else {
    adopt_measured(entry, has_new_home, alerts_from);
  }
  state.settings = std::move(settings);
}

// An alert that it shares with a wider place stays there.
void AlertState::adopt_inspected(Entry& entry, bool has_new_home) {
  auto& [check, state] = entry;
  if (state.firing_side == 0 || !has_new_home) return;
  // Unless the sensor was carried out of the space where it found trouble, someone has only said where it is.
  if (check.model->is_about_climate() && check.left_other_space_at < state.changed_at) state.place = check.place;
  if (state.place == check.place) {
    follow_sensor(entry);
  } else {
    give_up(entry, now_, Closure::sensor_changed);
  }
}

void AlertState::adopt_measured(Entry& entry, bool has_new_home, Time alerts_from) {
  auto& [check, state] = entry;
  const bool has_new_settings = state.settings != settings_of(check);
  const bool has_moved = has_new_home || differs(state.place, check.place);
  if (state.firing_side != 0) {
    // It was carried out of the space where it found trouble. Otherwise someone has only said where it is.
    const bool has_left = has_moved && check.left_other_space_at >= state.changed_at;
    if (has_left || !is_still_trouble(check, state)) {
      give_up(entry, state.read_to, has_moved ? Closure::sensor_changed : Closure::rule_changed);
    } else if (has_moved) {
      follow_sensor(entry);
    }
  }
  if (!has_new_settings && !has_moved) return;
  // What a sensor read in its last room says nothing of this one.
  state.alerts_from =
      has_moved ? std::max({alerts_from, state.read_to + Seconds{1}, check.left_other_space_at}) : alerts_from;
  state.place = check.place;
  if (state.firing_side == 0) restart(state, now_ - look_back_of(check));
}

std::string AlertState::save() const {
  SavedState saved{notes, revision_};
  for (const auto& [check, state] : entries_) saved.checks.emplace(check.name(), state);
  return text_of(saved);
}

void AlertState::go_back_to(Time time) {
  for (auto& [check, state] : entries_) {
    if (check.is_inspected() || check.has_memory() || state.firing_side != 0 || state.read_to < time) continue;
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
    if (!check.has_memory() || !check.model->is_about_climate() || state.firing_side != 0) continue;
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
    if (state.firing_side != 0 && is_ahead(reading.time, now_)) continue;  // it may be older than the trouble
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
  if (state.firing_side != 0 && goes_on_firing(entry, figure, side, reading)) {
    state.sample = {reading.time, reading.holds_until};
    return;
  }
  const bool is_clear_now = is_clear(figure, check.hysteresis, 1) && is_clear(figure, check.hysteresis, -1);
  count_hold(state, side, reading.time - state.sample.from, is_clear_now, reading.time);
  state.sample = {reading.time, reading.holds_until};
  state.value = figure.value;
  state.side = side;
  if (side == 0 || state.beyond < check.hold || !may_alert || !figure.may_fire) return;

  const auto limit = side > 0 ? figure.limits->max : figure.limits->min;
  const Measurements climate = check.model->is_about_climate() ? pairing_.held() : Measurements{};
  start_firing(entry, *check.model,
               {check.model->id, check.quantity, check.severity, *state.since, reading.time,
                figure.reported.value_or(figure.value), limit, climate.get(Quantity::temperature),
                climate.get(Quantity::rh), climate.get(Quantity::surface_temperature)},
               side);
}

bool AlertState::goes_on_firing(Entry& entry, const Figure& figure, int side, const HeldReading& reading) {
  auto& [check, state] = entry;
  if (waits_for_surface(entry, side, reading)) {
    state.since.reset();
    return true;
  }
  const bool is_clear_now = is_clear(figure, check.hysteresis, state.firing_side);
  if (side == state.firing_side && reading.time >= state.unconfirmed_from) state.unconfirmed_from.reset();
  // Another sensor, at another spot, cannot tell that the trouble is over.
  if (is_clear_now && state.unconfirmed_from) {
    give_up(entry, reading.time, Closure::sensor_changed);
    return false;
  }
  const bool has_waited = state.since && reading.time - *state.since >= check.clear;
  if (has_waited && (is_clear_now || check.model->measurement.clears_without_readings)) {
    clear(entry, reading.time, *state.since);
    return false;
  }
  state.since = is_clear_now ? std::optional{state.since.value_or(reading.time)} : std::nullopt;
  if (is_clear_now && (side != 0 || check.clear == Seconds{})) {
    clear(entry, reading.time, *state.since);
    return false;
  }
  state.value = figure.value;
  state.side = side;
  note_figure(check, {reading.time, figure.reported.value_or(figure.value)});
  return true;
}

// The air cannot tell that a cold surface has dried, so a check that has lost its surface waits. True if this
// reading's figure must be skipped.
bool AlertState::waits_for_surface(Entry& entry, int side, const HeldReading& reading) {
  auto& [check, state] = entry;
  if (check.uses_surface() && reading.values.has(Quantity::surface_temperature)) {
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
  give_up(entry, reading.time, Closure::sensor_changed);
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
    if (state.firing_side != 0) clear(entry, std::max(reading.time, state.changed_at), reading.time);
  }
  if (!is_new || has_value || !presence.has_stopped(check.hold)) return;
  if (is_probe(check.quantity) && presence.missing >= std::max(probe_given_up_after, 2 * check.hold)) {
    if (state.firing_side != 0) give_up(entry, reading.time, Closure::sensor_changed);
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
      clear(entry, state.sample.from, *state.since);
    }
  }
}

bool AlertState::take_over(const Change& start) {
  const Finding& finding = start.finding.value();
  for (Entry& entry : entries_) {
    auto& [check, state] = entry;
    if (check.name() != start.check) continue;
    const auto limit = start.side > 0 ? check.limits.max : check.limits.min;
    const bool is_the_same =
        cause_of(check, *check.model, check.place, start.side) == start.cause && limit == finding.limit;
    if (!is_the_same || state.firing_side != 0 || state.changed_at > finding.time) return false;
    start_firing(entry, *check.model, finding, start.side);
    state.value = finding.value;
    if (!check.has_memory()) state.read_to = std::min(state.read_to, finding.time);  // its end may come late too
    return true;
  }
  return false;
}

void AlertState::conclude() {
  for (Entry& entry : entries_) {
    if (entry.state.firing_side != 0 && entry.state.since) clear(entry, entry.state.sample.from, *entry.state.since);
  }
}

bool AlertState::is_firing() const {
  return std::ranges::any_of(
      entries_, [](const Entry& entry) { return entry.check.model->is_measured() && entry.state.firing_side != 0; });
}

const Check& AlertState::check_named(std::string_view name) const {
  return std::ranges::find(entries_, name, [](const Entry& entry) { return entry.check.name(); })->check;
}

AlertState::Entry& AlertState::entry_of(const Check& check) {
  return *std::ranges::find(entries_, &check, [](const Entry& entry) { return &entry.check; });
}

const Check* AlertState::find_inspected(KindId kind, std::string_view quantity) const {
  for (const auto& [check, state] : entries_) {
    if (check.model->id == kind && check.quantity == quantity && check.is_inspected()) return &check;
  }
  return nullptr;
}

const Check* AlertState::find(std::string_view kind, std::string_view quantity) const {
  for (const auto& [check, state] : entries_) {
    if (check.model->name == kind && check.quantity == quantity) return &check;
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

void AlertState::revise(const Check& check, const Finding& finding) {
  changes_.push_back({.kind = Change::Kind::revised, .check = check.name(), .time = now_, .finding = finding});
}

void AlertState::close_if_rule_changed(const Check& check) {
  if (std::ranges::count(retuned_, check.name()) > 0) close(check, Closure::rule_changed);
}

void AlertState::report_end(const Check& check, Time ended_at) {
  Entry& entry = entry_of(check);
  if (entry.state.firing_side != 0) clear(entry, now_, ended_at);
}

void AlertState::close(const Check& check, Closure closure) {
  Entry& entry = entry_of(check);
  if (entry.state.firing_side != 0) give_up(entry, now_, closure);
}

void AlertState::report_as(const Check& check, const Model& model, const std::optional<Finding>& finding,
                           const std::string& place) {
  Entry& entry = entry_of(check);
  CheckState& state = entry.state;
  if (state.firing_side != 0 && !finding) clear(entry, now_, now_);
  if (state.firing_side != 0 && state.place != place) give_up(entry, now_, Closure::sensor_changed);
  state.place = place;
  if (state.firing_side == 0 && finding) start_firing(entry, model, *finding, 1);
}

void AlertState::start_firing(Entry& entry, const Model& model, Finding finding, int side) {
  auto& [check, state] = entry;
  if (check.left_other_space_at <= finding.time) finding.since = std::max(finding.since, check.left_other_space_at);
  state.firing_side = side;
  state.changed_at = finding.time;
  state.since.reset();
  state.on_surface = check.uses_surface() && finding.surface_temperature_c;
  if (state.on_surface) state.surface_at = finding.time;
  changes_.push_back({.kind = Change::Kind::started,
                      .check = check.name(),
                      .time = finding.time,
                      .series = check.series,
                      .cause = cause_of(check, model, state.place, side),
                      .side = side,
                      .finding = finding});
}

// It is dated before all else, so that the new place's own checks find the alert there and open no second one.
void AlertState::follow_sensor(const Entry& entry) {
  const auto& [check, state] = entry;
  changes_.push_back({.kind = Change::Kind::moved,
                      .check = check.name(),
                      .time = earliest_time,
                      .cause = cause_of(check, *check.model, check.place, state.firing_side),
                      .side = state.firing_side});
}

void AlertState::clear(Entry& entry, Time time, Time ended_at) {
  changes_.push_back({.kind = Change::Kind::stopped, .check = entry.check.name(), .time = time, .ended_at = ended_at});
  stop_firing(entry.state, time);
}

void AlertState::give_up(Entry& entry, Time time, Closure closure) {
  changes_.push_back({.kind = Change::Kind::stopped, .check = entry.check.name(), .time = time, .closure = closure});
  stop_firing(entry.state, time);
}

}  // namespace dewline::alert
