// A room has left its own normal, in RH, temperature or moisture content. The model is in core/diagnosis.
#include <algorithm>
#include <cmath>

#include "core/alert/alert_state.hpp"
#include "core/diagnosis/pattern.hpp"
#include "service/alerts/kind.hpp"
#include "service/alerts/normals.hpp"
#include "service/alerts/reading_feed.hpp"

namespace dewline::service::alerts::kinds {
namespace {

using namespace std::chrono_literals;
using namespace alert;
using namespace diagnosis;
using std::chrono::days;

constexpr KindId id{12};
constexpr days becomes_normal_after{7};

// In the order of `aspects`. 8 %RH leaves time to act before the 10 %RH in a day that guidelines for loans allow, and
// 3 K moves an RH of 50 % by about 10. The dew point matters where it moves with the temperature and so leaves the RH
// alone. Its limit is wider, since an airing in winter takes 3 K off it.
constexpr std::array defaults{CheckDefaults{.quantity = "rh_pct", .limits = {.max = 8}, .hold = 2h},
                              CheckDefaults{.quantity = "temperature_c", .limits = {.max = 3}, .hold = 2h},
                              CheckDefaults{.quantity = "dew_point_c", .limits = {.max = 4}, .hold = 2h}};

// Of the departure that is being followed.
constexpr const char* time_note = "unusual_at";
constexpr const char* amount_note = "unusual_by";
constexpr const char* limit_note = "unusual_limit";
// Earlier hours belong to an alert that has ended.
constexpr const char* judged_from_note = "unusual_judged_from";

Result<> validate_rule(const Rule& rule) {
  if (rule.hold > 12h)
    return invalid("hold_s: It must be 12 hours or less, as each hour is compared with the day before.");
  if (rule.quantity.empty() && rule.limits.any()) return invalid("quantity: It is missing, and `max` needs it.");
  if (rule.quantity.empty() || std::ranges::count(defaults, rule.quantity, &CheckDefaults::quantity) > 0) return {};
  return invalid("quantity: It must be `rh_pct`, `temperature_c` or `dew_point_c`.");
}

// The subject's three checks. They share one alert, so one fires at a time.
struct Checks {
  ByAspect<const Check*> of;
  Tolerances tolerances;
  std::optional<Aspect> firing;
};

// A space's check for one of its sensors is left to that sensor's own.
Checks checks_in(const AlertState& state) {
  Checks checks;
  for (const Aspect aspect : aspects) {
    const Check* check = state.find_inspected(id, defaults.at(static_cast<std::size_t>(aspect)).quantity);
    if (check == nullptr || check->series != judged_series) continue;
    checks.of[aspect] = check;
    checks.tolerances[aspect] = Tolerance{check->limits.max.value(), check->hold};
    if (state.firing_at(*check)) checks.firing = aspect;
  }
  return checks;
}

Normals::Look look_at(const Inspection& inspection, const Checks& checks, Time hour) {
  Normals::Look look{hour};
  look.settings.add(inspection.feed.revision(), inspection.subject.site(), checks.firing);
  for (const auto& tolerance : checks.tolerances.each) {
    look.settings.add(tolerance.has_value());
    if (tolerance) look.settings.add(tolerance->least, tolerance->hold);
  }
  return look;
}

// A space that has only ever had one sensor would repeat that sensor's work.
bool is_judged(const MonitoredSubject& subject) {
  if (subject.sensor) return !subject.home || reads_the_air(*subject.home);
  auto all = storage::placements::in_space(subject.snapshot, subject.key.space.value());
  std::erase_if(all, [](const storage::Placement& one) { return one.role != storage::Placement::Role::air; });
  return all.size() != 1 || all[0].shared || !reads_the_air(all[0]);
}

Finding finding_of(const Record& record, const Departure& departure, const Check& check) {
  const auto value = [&](Aspect aspect) {
    const double found = record.room[aspect][record.hours.index_of(departure.time)];
    return std::isnan(found) ? std::nullopt : std::optional{found};
  };
  return {.kind = id,
          .quantity = check.quantity,
          .severity = check.severity,
          .since = departure.since,
          .time = departure.time,
          .value = departure.amount,
          .limit = departure.limit,
          .temperature_c = value(Aspect::temperature),
          .rh_pct = value(Aspect::rh),
          .diagnosis = std::string{name_of(pattern_of(record, departure))}};
}

// Imported hours open nothing, and one that is over a day old only does if the room is still away from its normal.
void look_for_departure(const Inspection& inspection, AlertState& state, const Checks& checks, Time hour) {
  const MonitoredSubject& subject = inspection.subject;
  const Time from =
      std::max<Time>(subject.now - judged_days, state.notes.time(judged_from_note).value_or(earliest_time));
  if (from > hour || !is_judged(subject)) return;
  const Surroundings surroundings{subject};
  if (!has_moved(surroundings.room({hour - judged_days - days{1}, hour}), checks.tolerances, from)) return;

  const Normal& normal = inspection.normals.of(subject.key, surroundings, hour);
  Record record = surroundings.room({hour - judged_days - warm_up, hour});
  surroundings.add_outdoors(record);
  if (normal[Aspect::rh].neighbors && needs_neighbors(record, normal)) surroundings.add_neighbors(record);
  for (const Departure& departure : find_departures(record, normal, checks.tolerances, from)) {
    const bool is_old = departure.time < subject.now - oldest_that_alerts;
    if (is_old && course_of(record, normal, checks.tolerances, departure).back_since) continue;
    const auto live = inspection.feed.live_times(Hours{departure.time, departure.time}.range());
    if (live && live->empty()) continue;
    surroundings.add_neighbors(record);
    const Check& check = *checks.of[departure.aspect];
    state.report(check, finding_of(record, departure, check));
    state.notes.set_time(time_note, departure.time);
    state.notes.numbers[amount_note] = departure.amount;
    state.notes.numbers[limit_note] = departure.limit;
    return;
  }
}

void follow_departure(const Inspection& inspection, AlertState& state, const Checks& checks, Time hour) {
  const Aspect aspect = checks.firing.value();
  const Check& check = *checks.of[aspect];
  const Departure departure{.aspect = aspect,
                            .time = state.notes.time(time_note).value_or(hour),
                            .amount = state.notes.numbers[amount_note],
                            .limit = state.notes.numbers[limit_note]};
  const Surroundings surroundings{inspection.subject};
  const Normal& normal = inspection.normals.of(inspection.subject.key, surroundings, hour);
  Record record = surroundings.room({departure.time - warm_up, hour});
  surroundings.add_outdoors(record);
  const Course course = course_of(record, normal, checks.tolerances, departure);
  if (course.is_over) {
    state.report_end(check, course.back_since.value());
  } else if (std::abs(departure.amount) <= check.limits.max) {
    state.close(check, Closure::rule_changed);
  } else if (!course.back_since && course.known_until - departure.time >= becomes_normal_after) {
    state.close(check, Closure::new_normal);
  } else {
    if (std::isfinite(course.amount)) state.note_figure(check, {course.known_until, course.amount});
    return;
  }
  state.notes.set_time(judged_from_note, course.known_until + 1h);
}

// Once for each whole hour of readings.
void inspect(const Inspection& inspection, AlertState& state) {
  const MonitoredSubject& subject = inspection.subject;
  const Checks checks = checks_in(state);
  const bool is_on = std::ranges::any_of(checks.of.each, [](const Check* check) { return check != nullptr; });
  const Time newest = std::min(inspection.feed.newest_live(), subject.now);
  if (!is_on || (!checks.firing && newest < subject.now - oldest_that_alerts)) return;
  const Time hour = std::chrono::floor<std::chrono::hours>(newest);
  if (!inspection.normals.is_due(subject, look_at(inspection, checks, hour), inspection.has_new_readings)) return;
  if (!checks.firing) {
    look_for_departure(inspection, state, checks, hour);
  } else if (state.notes.time(time_note) <= hour) {
    follow_departure(inspection, state, checks, hour);
  }
  inspection.normals.note_look(subject.key, look_at(inspection, checks_in(state), hour));
}

struct Explanation {
  std::string_view suggestion;
  std::string_view advice;
};

Explanation explanation_of(Pattern pattern) {
  constexpr std::string_view too_cold =
      "Check that the heating runs, and that the cooling is not stuck on. Warm the room again slowly.";
  constexpr std::string_view too_warm =
      "Check the thermostat and the cooling, and look for sun, lamps or a heater. Cool the room again slowly.";
  constexpr std::string_view too_damp =
      "Look for a leak, a wet floor or wet things brought in. Check that the dehumidifier runs and drains, and that no "
      "door or window is open.";
  constexpr std::string_view too_dry =
      "Check that the humidifier runs and has water, that the dehumidifier is not stuck on, and that no door or window "
      "is open.";
  constexpr std::string_view shared =
      "Check the air handling that these rooms share, and its outdoor air damper. Bring the climate back slowly.";
  switch (pattern) {
    case Pattern::cooled_at_steady_dew_point:
      return {"The temperature fell at a steady dew point, which suggests that the heating has stopped.", too_cold};
    case Pattern::warmed_at_steady_dew_point:
      return {
          "The temperature rose at a steady dew point, which suggests too much heating, or that the cooling has "
          "stopped.",
          too_warm};
    case Pattern::cooled: return {"The room cooled, which suggests that the heating has stopped.", too_cold};
    case Pattern::warmed:
      return {"The room warmed, which suggests too much heating, or that the cooling has stopped.", too_warm};
    case Pattern::follows_outdoors:
      return {
          "The room had begun to follow the air outdoors, which suggests an open door or window, or that the plant is "
          "off.",
          "Close the doors and windows, and check that the plant runs. If all is in order, look for water. Bring "
          "the climate back slowly."};
    case Pattern::moisture_rose_alone:
      return {"The dew point rose here alone, which suggests water in the room, or that a dehumidifier has stopped.",
              too_damp};
    case Pattern::moisture_fell_alone:
      return {
          "The dew point fell here alone, which suggests that a humidifier has stopped, or that dry air is coming in.",
          too_dry};
    case Pattern::moisture_rose_with_neighbors:
      return {"The dew point rose nearby too, which suggests a plant that the rooms share, or rare weather.", shared};
    case Pattern::moisture_fell_with_neighbors:
      return {"The dew point fell nearby too, which suggests a plant that the rooms share, or rare weather.", shared};
    case Pattern::moisture_rose:
      return {
          "The dew point rose, which suggests water in the room, damp air coming in, or that a dehumidifier has "
          "stopped.",
          too_damp};
    case Pattern::moisture_fell:
      return {"The dew point fell, which suggests that a humidifier has stopped, or that dry air is coming in.",
              too_dry};
    case Pattern::unclear: break;
  }
  return {"The figures do not tell why.", "Check the plant, the doors and the windows, and look for water."};
}

Wording wording(const Finding& found, const Phrases& phrases) {
  const Explanation explanation = explanation_of(pattern_named(found.diagnosis));
  const bool is_high = found.value > 0;
  const std::string_view if_warmer = is_high ? "warm" : "cold";
  const std::string_view if_damper = is_high ? "damp" : "dry";
  return {fmt::format("Unusually {}", found.quantity == "temperature_c" ? if_warmer : if_damper),
          fmt::format("{} was {} {} than expected here, where up to {} counts as normal. It had been {} since {}. {}",
                      phrases.quantity, phrases.value, is_high ? "higher" : "lower", phrases.limit,
                      is_high ? "high" : "low", phrases.since, explanation.suggestion),
          explanation.advice};
}

std::string latest_wording(double value, const Phrases& phrases) {
  return fmt::format("it was {} {} than expected", phrases.value, value > 0 ? "higher" : "lower");
}

}  // namespace

extern constexpr AlertKind unusual{
    .model = {.id = id,
              .name = "unusual",
              .scope = alert::Scope::indoor_climate,
              .unit = {.is_difference = true},
              .takes = {.quantity = QuantityUse::picks_check, .max = true},
              .defaults = defaults,
              .measurement = {.quantities_share_alert = true},
              .validate = validate_rule},
    .inspect = inspect,
    .can_wait = true,
    .wording = wording,
    .latest_wording = latest_wording,
};

}  // namespace dewline::service::alerts::kinds
