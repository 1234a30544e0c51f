// A space's forecast shows trouble coming. The space has one such alert, which tells of the gravest.
#include <algorithm>
#include <cmath>

#include "core/alert/alert_state.hpp"
#include "core/forecast/threats.hpp"
#include "core/psychro/saturation.hpp"
#include "service/alerts/kind.hpp"
#include "service/alerts/monitored_subject.hpp"
#include "service/site/guidelines.hpp"
#include "storage/forecast/forecasts.hpp"

namespace dewline::service::alerts::kinds {
namespace {

using namespace std::chrono_literals;
using namespace alert;
using dewline::forecast::Hazard;
using dewline::forecast::Outlook;
using dewline::forecast::Threat;
using dewline::forecast::Watch;

constexpr KindId id{15};
constexpr std::array defaults{CheckDefaults{}};
constexpr Seconds oldest_forecast = 24h;
// After a withdrawal, only trouble that is near opens an alert at once.
constexpr Seconds pause_after_withdrawal = 6h;
constexpr Seconds near = 48h;
// A room often wavers about a limit as it passes it.
constexpr Seconds pause_after_coming_true = 24h;

// Of the threat that is being followed.
constexpr const char* watch_note = "forecast_watch";
constexpr const char* serial_note = "forecast_serial";
constexpr const char* expected_note = "forecast_expected_at";  // when it was last likely
constexpr const char* surface_note = "forecast_is_of_surface";
constexpr const char* withdrawn_note = "forecast_withdrawn_at";
constexpr const char* came_true_note = "forecast_came_true_at";

double number_of(const Watch& watch) {
  return 2 * static_cast<int>(watch.hazard) + (watch.quantity == "rh_pct" ? 1 : 0);
}

// From now on, the periods in which no guideline, loan or season begins or ends.
std::vector<TimeRange> steady_periods(std::span<const risk::AppliedGuideline> guidelines, TimeRange week) {
  std::vector<TimeRange> periods;
  for (Time from = week.from; from < week.to; from = periods.back().to) {
    Time to = week.to;
    for (const auto& [guideline, period, name] : guidelines) {
      for (const Time change : {period.from, period.to, guideline.band_at(from).until}) {
        if (change > from) to = std::min(to, change);
      }
    }
    periods.push_back({periods.empty() ? earliest_time : from, to});
  }
  return periods;
}

// A limit that stays as it was goes on in the same watch.
void add_or_extend(std::vector<Watch>& watches, const Watch& watch) {
  const auto earlier = std::ranges::find_if(watches, [&](const Watch& one) {
    return number_of(one) == number_of(watch) && one.limit == watch.limit && one.period.to == watch.period.from;
  });
  if (earlier == watches.end()) {
    watches.push_back(watch);
  } else {
    earlier->period.to = watch.period.to;
  }
}

// The limits are those of the `band` alert, and where a guideline or a loan is about to change them, the new ones.
void add_bands(std::vector<Watch>& watches, const MonitoredSubject& subject, const AlertState& state) {
  const TimeRange week{subject.now, subject.now + std::chrono::hours{dewline::forecast::horizon_hours + 1}};
  const auto guidelines = guidelines_of(subject.snapshot, subject.key, week);
  auto loans = guidelines;
  std::erase_if(loans, [](const risk::AppliedGuideline& one) { return one.name.empty(); });
  const auto present = limits_of(guidelines, subject.now);
  for (const TimeRange period : steady_periods(guidelines, week)) {
    const Time from = std::max(period.from, subject.now);
    const auto of_all = limits_of(guidelines, from);
    const auto of_loans = limits_of(loans, from);
    for (std::size_t at = 0; at < of_all.size(); ++at) {
      const std::string_view quantity = of_all[at].quantity;
      const Check* check = state.find("band", quantity);
      const risk::Limits in_force = check != nullptr ? check->limits : risk::Limits{};
      const auto add = [&](std::optional<double> risk::Limits::*side, Hazard of_loan, Hazard other) {
        const auto limit = of_all[at].band.*side == present[at].band.*side ? in_force.*side : of_all[at].band.*side;
        if (limit)
          add_or_extend(watches, {limit == of_loans[at].band.*side ? of_loan : other, quantity, *limit, period});
      };
      add(&risk::Limits::max, Hazard::above_loan_limit, Hazard::above_limit);
      add(&risk::Limits::min, Hazard::below_loan_limit, Hazard::below_limit);
    }
  }
}

// The gravest first. What a rule has switched off is not foretold either.
std::vector<Watch> watches_of(const MonitoredSubject& subject, const AlertState& state) {
  std::vector<Watch> watches{{Hazard::frost, "temperature_c", 0}};
  if (const Check* check = state.find("condensation"); check != nullptr && check->limits.min) {
    watches.push_back({Hazard::condensation, "dew_point_margin_c", *check->limits.min});
  }
  if (state.find("mold") != nullptr) watches.push_back({Hazard::mold, "surface_rh_pct"});
  add_bands(watches, subject, state);
  std::ranges::stable_sort(watches, {}, &Watch::hazard);
  return watches;
}

bool is_of_cold_spot(const Watch& watch) {
  return watch.hazard == Hazard::mold || watch.hazard == Hazard::condensation;
}

bool has_begun(const Outlook& outlook, const Watch& watch, const AlertState& state) {
  if (!is_of_cold_spot(watch)) return is_happening(outlook, watch);
  return state.firing_at(*state.find(name_of(watch.hazard))) || is_happening(outlook, watch);
}

Finding finding_of(const Check& check, const Watch& watch, const Threat& threat, Time now) {
  const auto& surface = threat.worst.surface_c;
  return {.kind = id,
          .quantity = std::string{watch.quantity},
          .severity = check.severity,
          .since = now,
          .time = now,
          .value = threat.value,
          .limit = watch.hazard == Hazard::mold ? std::nullopt : std::optional{watch.limit},
          .temperature_c = threat.worst.temperature_c.expected,
          .rh_pct = threat.worst.rh_pct.expected,
          .surface_temperature_c = surface ? std::optional{surface->expected} : std::nullopt,
          .diagnosis = std::string{name_of(watch.hazard)},
          .expected_at = threat.expected_at,
          .probability = threat.probability};
}

bool was_last_announced(const Watch& watch, const Notes& notes) {
  const auto noted = notes.numbers.find(watch_note);
  return noted != notes.numbers.end() && noted->second == number_of(watch);
}

// So that an alert which has just ended does not come straight back.
bool is_held_back(const Watch& watch, const Threat& threat, const Notes& notes, Time now) {
  if (was_last_announced(watch, notes) && notes.time(came_true_note) > now - pause_after_coming_true) return true;
  return notes.time(withdrawn_note) > now - pause_after_withdrawal && threat.expected_at > now + near;
}

struct Judgement {
  const MonitoredSubject& subject;
  const Check& check;
  const Outlook& outlook;
  double serial;
};

void announce(const Judgement& at, AlertState& state, const Watch& watch, const Threat& threat) {
  const Finding finding = finding_of(at.check, watch, threat, at.subject.now);
  if (!state.firing_at(at.check)) {
    state.report(at.check, finding);
  } else if (!was_last_announced(watch, state.notes) || state.notes.numbers[serial_note] != at.serial) {
    state.revise(at.check, finding);
  }
  state.notes.numbers[watch_note] = number_of(watch);
  state.notes.numbers[serial_note] = at.serial;
}

// Returns whether this watch has settled what becomes of the alert.
bool settles(const Judgement& at, AlertState& state, const Watch& watch) {
  const Time now = at.subject.now;
  const bool is_open = state.firing_at(at.check).has_value();
  const bool is_followed = is_open && was_last_announced(watch, state.notes);
  if (has_begun(at.outlook, watch, state)) {
    if (!is_followed) return false;
    state.close(at.check, Closure::came_true);
    state.notes.set_time(came_true_note, now);
    return true;
  }
  auto threat = find_threat(at.outlook, watch, now);
  if (threat) {
    if (!is_open && is_held_back(watch, *threat, state.notes, now)) return false;
    state.notes.set_time(expected_note, threat->expected_at);
    state.notes.numbers[surface_note] = is_of_cold_spot(watch) && threat->worst.surface_c ? 1 : 0;
  } else if (is_followed) {
    threat = find_fading_threat(at.outlook, watch, now, state.notes.time(expected_note).value_or(now));
  }
  if (threat) announce(at, state, watch, *threat);
  return threat.has_value();
}

// A forecast of "no change" is no evidence that a threat has passed. Nor is one of the air alone, for a wet wall.
bool can_rule_out(const Outlook& outlook, const Notes& notes) {
  const auto noted = notes.numbers.find(surface_note);
  const bool needs_surface = noted != notes.numbers.end() && noted->second == 1;
  return outlook.forecast.basis != dewline::forecast::Basis::none &&
         (!needs_surface || outlook.forecast.hours.front().surface_c.has_value());
}

void judge(const Judgement& at, AlertState& state) {
  const std::vector<Watch> watches = watches_of(at.subject, state);
  const auto settles_it = [&](const Watch& watch) { return settles(at, state, watch); };
  if (std::ranges::any_of(watches, settles_it) || !state.firing_at(at.check)) return;
  if (std::ranges::none_of(watches, [&](const Watch& watch) { return was_last_announced(watch, state.notes); })) {
    state.close(at.check, Closure::rule_changed);
  } else if (can_rule_out(at.outlook, state.notes) || state.notes.time(expected_note) < at.subject.now) {
    state.report(at.check, std::nullopt);
    state.notes.set_time(withdrawn_note, at.subject.now);
  }
}

// The weather comes whether or not the sensor reports, so without a forecast a warning stands until its time.
void inspect(const Inspection& inspection, AlertState& state) {
  const MonitoredSubject& subject = inspection.subject;
  const Check* check = state.find_inspected(id);
  if (check == nullptr || subject.sensor) return;
  const auto kept = storage::forecasts::latest(subject.snapshot, subject.key.space.value());
  const auto outlook = kept ? dewline::forecast::unpack_outlook(kept->outlook) : std::nullopt;
  if (outlook && !outlook->forecast.hours.empty() && abs(subject.now - outlook->issued_at) <= oldest_forecast) {
    judge({subject, *check, *outlook, static_cast<double>(kept->serial)}, state);
  } else if (state.notes.time(expected_note) < subject.now - oldest_forecast) {
    state.close(*check, Closure::sensor_changed);
  }
}

// Each remedy aims a little inside the limit.
constexpr double spare_k = 1;
constexpr double spare_pct = 3;

std::string degrees(double change_k, const Phrases& phrases) {
  const psychro::Conversion unit = psychro::conversion_for("temperature_change_c", phrases.units);
  return fmt::format("{} {}", std::max(1.0, std::ceil(unit.from_metric(std::abs(change_k)))), unit.symbol);
}

psychro::Air expected_air(const Finding& found) {
  return {Celsius{found.temperature_c.value()}, PercentRh{found.rh_pct.value()}};
}

// The RH of the room's air when it has `rh_pct` at the temperature `at`.
double room_rh_for(const Finding& found, Celsius at, double rh_pct) {
  const Pascal vapor = psychro::vapor_pressure(at, PercentRh{rh_pct});
  return std::floor(psychro::relative_humidity(vapor, expected_air(found).temperature).value);
}

constexpr std::string_view keep_damp_out =
    "Keep the doors and windows shut while the air outside is damper than the air inside.";

Wording condensation_wording(const Finding& found, const Phrases& phrases) {
  const std::string_view cold = found.surface_temperature_c ? "cold surface" : "air";
  const double aim_k = found.limit.value() + spare_k;
  const Celsius safe_dew_point{found.surface_temperature_c.value_or(found.temperature_c.value()) - aim_k};
  return {"Condensation expected",
          fmt::format("From about {}, water may condense: the margin between the {} and the dew point is expected to "
                      "fall to {}, where it should be at least {}.",
                      phrases.expected, cold, phrases.value, phrases.limit),
          keep_damp_out,
          fmt::format("Dehumidifying to {} % RH would prevent it, and so would warming the {} by {} beforehand. Move "
                      "objects away from outside walls.",
                      room_rh_for(found, safe_dew_point, 100), cold, degrees(aim_k - found.value, phrases))};
}

Wording mold_wording(const Finding& found, const Phrases& phrases) {
  constexpr double too_dry_for_mold_pct = 65;
  const Celsius coldest{found.surface_temperature_c.value_or(found.temperature_c.value())};
  return {
      "Mold expected",
      fmt::format("By about {}, it may have been damp for long enough for mold to germinate. The humidity {} is "
                  "expected to reach {}.",
                  phrases.expected, found.surface_temperature_c ? "at the cold surface" : "of the air", phrases.value),
      keep_damp_out,
      fmt::format("Dehumidifying to {} % RH would prevent it. Keep the air moving along outside walls.",
                  room_rh_for(found, coldest, too_dry_for_mold_pct))};
}

Wording frost_wording(const Finding& found, const Phrases& phrases) {
  return {"Frost expected",
          fmt::format("From about {}, it may freeze here: the temperature is expected to fall to {}.", phrases.expected,
                      phrases.value),
          "Drain or lag the water pipes, and take out whatever holds water.",
          fmt::format("Keeping the room {} warmer would prevent it.", degrees(spare_k - found.value, phrases))};
}

Wording band_wording(const Finding& found, const Phrases& phrases, Hazard hazard) {
  const bool is_high = is_above(hazard);
  const bool is_of_loan = hazard == Hazard::above_loan_limit || hazard == Hazard::below_loan_limit;
  Wording wording{
      fmt::format("{} {} expected", is_high ? "High" : "Low", found.quantity == "rh_pct" ? "humidity" : "temperature"),
      fmt::format("From about {}, the room may be {} {} limit of {} for a day or more. {} is expected to {} to {}.",
                  phrases.expected, is_high ? "over" : "under", is_of_loan ? "a loan's" : "its", phrases.limit,
                  phrases.quantity, is_high ? "rise" : "fall", phrases.value)};
  const double inwards = is_high ? -1 : 1;
  if (found.quantity != "rh_pct") {
    const double change_k = std::max(0.0, inwards * (found.limit.value() - found.value)) + spare_k;
    wording.advice = is_high ? "Close the blinds, and keep the doors and windows shut while it is warmer outside."
                             : "Keep the doors and windows shut, and check that the heating runs.";
    wording.prevention = fmt::format("Keeping the room {} {} would prevent it.", degrees(change_k, phrases),
                                     is_high ? "cooler" : "warmer");
    return wording;
  }
  const psychro::Air air = expected_air(found);
  const double aim_pct = found.limit.value() + inwards * spare_pct;
  const double change_k =
      psychro::temperature_for_rh(air, PercentRh{aim_pct}).value_or(air.temperature).value - air.temperature.value;
  wording.advice = is_high ? keep_damp_out : "Keep the doors and windows shut while the air outside is cold and dry.";
  wording.prevention =
      fmt::format("{} to {:.0f} % RH would prevent it", is_high ? "Dehumidifying" : "Humidifying", aim_pct);
  constexpr double largest_change_k = 5;  // as in the advice on the present air
  if (inwards * change_k < 0 && std::abs(change_k) <= largest_change_k) {
    wording.prevention += fmt::format(", and so would keeping the room {} {}, if its limits allow that",
                                      degrees(change_k, phrases), is_high ? "warmer" : "cooler");
  }
  wording.prevention += '.';
  return wording;
}

Wording wording_of_hazard(const Finding& found, const Phrases& phrases) {
  const Hazard hazard = dewline::forecast::hazard_named(found.diagnosis);
  if (hazard == Hazard::condensation) return condensation_wording(found, phrases);
  if (hazard == Hazard::mold) return mold_wording(found, phrases);
  return hazard == Hazard::frost ? frost_wording(found, phrases) : band_wording(found, phrases, hazard);
}

// A model is never certain.
Wording wording(const Finding& found, const Phrases& phrases) {
  Wording words = wording_of_hazard(found, phrases);
  const long tenths = std::lround(10 * found.probability.value_or(0));
  words.what += tenths == 10 ? " The chance is over 90 %." : fmt::format(" The chance is about {} %.", 10 * tenths);
  return words;
}

}  // namespace

extern constexpr AlertKind forecast{
    .model = {.id = id,
              .name = "forecast",
              .scope = alert::Scope::indoor_climate,
              .takes = {.hold = false},
              .defaults = defaults},
    .inspect = inspect,
    .can_wait = true,
    .wording = wording,
};

}  // namespace dewline::service::alerts::kinds
