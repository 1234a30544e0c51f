#include "service/alerts/rule_evaluator.hpp"

#include <algorithm>
#include <set>

#include "service/risk/risk.hpp"
#include "service/series/periods.hpp"
#include "service/series/sensor_history.hpp"
#include "service/series/space_history.hpp"
#include "service/site/guidelines.hpp"
#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"
#include "storage/series/reading_rows.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/series/uplinks.hpp"
#include "storage/site/calibrations.hpp"

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;
using alert::Kind;
using storage::Order;
using storage::Placement;
using storage::Snapshot;

constexpr Seconds oldest_that_wakes = 24h;
constexpr std::size_t readings_looked_back = 16;  // for the values that still hold
// Until so many have come, taking them again is cheaper than saving how far we have read.
constexpr std::size_t readings_between_saves = 12;

// The sources behind a series, and which of its readings came live.
class Feed {
 public:
  void add(const Snapshot& snapshot, storage::SensorKey sensor) {
    for (const storage::Source& source : storage::sources::visible(snapshot, sensor)) {
      revision += fmt::format("{} ", static_cast<std::int64_t>(source.key));
      if (source.kind == storage::SourceKind::import) {
        has_imports_ = true;
        continue;
      }
      live_sources_.push_back(source.key);
      newest_live = std::max(newest_live, storage::readings::newest_time(snapshot, source.key).value_or(earliest_time));
    }
  }

  // Empty if all readings are live.
  std::optional<std::set<Time>> live_times(const Snapshot& snapshot, TimeRange range) const {
    if (!has_imports_) return std::nullopt;
    std::set<Time> times;
    for (const storage::SourceKey source : live_sources_) {
      for (const Reading& one : storage::readings::of_source(snapshot, source, range, SIZE_MAX)) times.insert(one.time);
    }
    return times;
  }

  // Among those that are not sealed yet.
  bool has_had_late_readings(const Snapshot& snapshot) const {
    return std::ranges::any_of(live_sources_, [&](storage::SourceKey source) {
      return std::ranges::any_of(storage::reading_rows::days_of(snapshot, source),
                                 [](const auto& day) { return day.revision > 0; });
    });
  }

  std::string revision;
  Time newest_live = earliest_time;

 private:
  std::vector<storage::SourceKey> live_sources_;
  bool has_imports_ = false;
};

std::string place_of(storage::SensorKey key) { return fmt::format("sensor {}", static_cast<std::int64_t>(key)); }
std::string place_of(storage::SpaceKey key) { return fmt::format("space {}", static_cast<std::int64_t>(key)); }

alert::LastContact last_contact_of(const Contact& contact) {
  return {contact.last_seen, contact.usual_interval.value_or(1h), contact.silent_from};
}

// The soonest among the newest calibrations of each quantity.
std::optional<Time> calibration_due_at(const Snapshot& snapshot, storage::SensorKey sensor) {
  std::map<Quantity, Time> due;
  for (const storage::Calibration& one : storage::calibrations::of_sensor(snapshot, sensor)) {
    due[one.quantity] = one.due_at.value_or(latest_time);
  }
  Time soonest = latest_time;
  for (const auto& [quantity, time] : due) soonest = std::min(soonest, time);
  return soonest == latest_time ? std::nullopt : std::optional{soonest};
}

bool reads_the_air(const Placement& placement) {
  return placement.role == Placement::Role::air && placement.quantities.empty();
}

// Whether what the placement is there for goes into the check's figure.
bool bears_on(const Placement& placement, const alert::Check& check) {
  const auto its_own = check.kind == Kind::light ? std::optional{Quantity::lux} : find_quantity(check.quantity);
  return std::ranges::any_of(claims_of(placement), [&](Quantity claimed) {
    if (its_own) return claimed == *its_own;
    return claimed == Quantity::temperature || claimed == Quantity::rh || claimed == Quantity::surface_temperature;
  });
}

}  // namespace

class RuleEvaluator::Visit {
 public:
  Visit(RuleEvaluator& rule_evaluator, const Snapshot& snapshot, storage::SubjectKey subject, const Reason& reason,
        Time now)
      : rule_evaluator_(rule_evaluator), snapshot_(snapshot), reason_(reason), now_(now), result_{subject} {}

  Evaluation run() {
    if (!(result_.subject.sensor ? find_sensor() : find_space())) return result_;
    storage::SavedAlertState saved = storage::alert_states::of(snapshot_, result_.subject);
    alert::AlertState watch{saved.state, checks(), now_,
                            std::min(feed_.newest_live, reason_.earliest_arrival.value_or(latest_time))};
    allow_for_late_readings(watch);
    const bool was_adjusted = watch.save() != saved.state;
    const Time next_look = watch.next_look_at_silence;
    const auto needed_model_since = watch.needs_model_since;
    const std::size_t taken = take_readings(watch);
    watch.clear_overdue();
    look_at_silence(watch);
    look_at_calibration(watch);
    look_at_model(watch);
    for (const alert::Change& change : watch.changes()) result_.changes.emplace_back(change, location_of(change));
    if (was_adjusted || taken >= readings_between_saves || !watch.changes().empty() ||
        next_look != watch.next_look_at_silence || needed_model_since != watch.needs_model_since) {
      if (std::string state = watch.save(); state != saved.state) result_.to_save = {saved.version, std::move(state)};
    }
    return result_;
  }

 private:
  bool find_sensor() {
    sensor_ = storage::sensors::find(snapshot_, *result_.subject.sensor);
    if (!sensor_) return false;
    is_in_use_ = !sensor_->retired;
    feed_.add(snapshot_, sensor_->key);
    add_to_layout(*sensor_);
    for (const Placement& one : storage::placements::of_sensor(snapshot_, sensor_->key, moment(now_))) {
      result_.relatives.push_back({.space = one.space});
    }
    if (!result_.relatives.empty()) home_ = home_of(snapshot_, sensor_->key, moment(now_));
    if (home_) lineage_ = storage::spaces::lineage(snapshot_, home_->space);
    if (home_) excluded_at_home_ = excluded_periods(snapshot_, {.space = home_->space});
    has_exclusions_ = !excluded_at_home_.empty() || !excluded_periods(snapshot_, result_.subject).empty();
    return true;
  }

  bool find_space() {
    lineage_ = storage::spaces::lineage(snapshot_, *result_.subject.space);
    if (lineage_.empty()) return false;
    std::set<std::int64_t> not_watched_alone;
    const auto placements = storage::placements::in_space(snapshot_, *result_.subject.space, moment(now_));
    for (const Placement& one : placements) {
      const storage::Sensor sensor = storage::sensors::find(snapshot_, one.sensor).value();
      if (one.role == Placement::Role::outdoor || sensor.retired) continue;
      is_in_use_ = true;
      feed_.add(snapshot_, one.sensor);
      feed_.revision += fmt::format("from {} ", to_unix(one.period.from));
      add_to_layout(sensor);
      result_.relatives.push_back({.sensor = one.sensor});
      // A sensor's own watch holds it to the limits of its home, and only if it is there for the air.
      if (placements.size() > 1 && (!reads_the_air(one) || one.shared)) not_watched_alone.insert(one.id);
    }
    if (lineage_.front().temperature_factor) layout_ += "wall";
    if (!not_watched_alone.empty()) opinions_ = secondary_series(snapshot_, lineage_.front());
    std::erase_if(opinions_, [&](const SecondarySeries& one) { return !not_watched_alone.contains(one.placement.id); });
    return true;
  }

  void add_to_layout(const storage::Sensor& sensor) {
    layout_ += fmt::format("{} {} ", static_cast<std::int64_t>(sensor.key), sensor.probe_on_cold_spot);
  }

  void add_rules(std::vector<alert::Rule>& rules, storage::SensorKey sensor, storage::SpaceKey space,
                 bool from_above) const {
    // A sensor that is there for a cold spot, or for one quantity, is not held to the limits of the room's air.
    const bool is_in_the_air = !home_ || reads_the_air(*home_);
    const auto [first, last] = rule_evaluator_.rules_.equal_range({sensor, space});
    for (const auto& [scope, stored] : std::ranges::subrange{first, last}) {
      const bool limits_the_air = stored.rule.kind == Kind::band || stored.rule.kind == Kind::swing;
      if (limits_the_air && !is_in_the_air && sensor == storage::SensorKey{}) continue;
      if (!from_above || stored.subtree) rules.push_back(stored.rule);
    }
  }

  alert::RuleStack rules() const {
    alert::RuleStack stack;
    add_rules(stack.inherited, {}, {}, false);
    for (std::size_t level = lineage_.size(); level > 1; --level)
      add_rules(stack.inherited, {}, lineage_[level - 1].key, true);
    if (!lineage_.empty()) add_rules(stack.own, {}, lineage_.front().key, false);
    if (sensor_) add_rules(stack.own, sensor_->key, {}, false);
    if (!lineage_.empty() && (!home_ || home_->quantities.empty())) {
      stack.guideline = alert::rules_of(guidelines_of(snapshot_, result_.subject, moment(now_)), now_);
    }
    for (const storage::Space& around : lineage_) {
      if (stack.materials.empty()) stack.materials = risk::parse_materials(around.materials).value();
    }
    return stack;
  }

  void add_checks_of(const SecondarySeries& opinion, alert::RuleStack stack, std::vector<alert::Check>& all) const {
    add_rules(stack.own, opinion.placement.sensor, {}, false);
    for (alert::Check& check : alert::checks_from(stack)) {
      check.series = opinion.placement.id;
      if (bears_on(opinion.placement, check)) all.push_back(std::move(check));
    }
  }

  bool applies(const alert::Check& check, bool is_outdoors) const {
    if (alert::is_about_climate(check.kind)) return !is_outdoors || check.kind == Kind::band;
    if (!sensor_) return false;
    return !alert::is_probe(check.quantity) ||
           sensor_->probe_on_cold_spot == (check.quantity == info(Quantity::surface_temperature).name);
  }

  std::vector<alert::Check> checks() const {
    if (!is_in_use_) return {};
    const bool is_outdoors = home_ && home_->role == Placement::Role::outdoor;
    const alert::RuleStack stack = rules();
    std::vector<alert::Check> all = alert::checks_from(stack);
    for (const SecondarySeries& opinion : opinions_) add_checks_of(opinion, stack, all);
    std::erase_if(all, [&](const alert::Check& check) { return !applies(check, is_outdoors); });
    for (alert::Check& check : all) {
      check.layout = layout_;
      if (has_exclusions_ && !alert::is_about_climate(check.kind)) check.series = alert::series_with_exclusions;
      const bool is_shared = alert::is_about_climate(check.kind) && !lineage_.empty() && !is_outdoors;
      check.place = is_shared ? place_of(lineage_.front().key) : place_of(sensor_->key);
      if (check.kind == Kind::light && !check.limits.any()) {
        check.limits.max = options_for(snapshot_, {.key = result_.subject}, moment(now_)).yearly_lux_hours();
      }
    }
    return all;
  }

  void allow_for_late_readings(alert::AlertState& watch) const {
    constexpr Seconds lateness_worth_new_sums = 3h;
    watch.notice_revision(feed_.revision + layout_);
    if (reason_.may_have_missed_readings) {
      if (feed_.has_had_late_readings(snapshot_)) watch.restart_sums();
      watch.go_back_to(now_ - oldest_that_wakes);
    }
    if (!reason_.earliest_arrival) return;
    if (*reason_.earliest_arrival < watch.progress().to - lateness_worth_new_sums) watch.restart_sums();
    watch.go_back_to(*reason_.earliest_arrival);
  }

  // Returns the most that any one series gave.
  std::size_t take_readings(alert::AlertState& watch) const {
    if (feed_.newest_live <= watch.progress().from || feed_.newest_live < now_ - oldest_that_wakes) return 0;
    const auto judged =
        sensor_ ? judged_history_of(snapshot_, *sensor_) : judged_history_of(snapshot_, lineage_.front());
    std::size_t taken = take_series(watch, alert::judged_series, *judged, excluded_at_home_);
    if (has_exclusions_) {
      taken = std::max(taken, take_series(watch, alert::series_with_exclusions, *history_of(snapshot_, *sensor_)));
    }
    for (const auto& [placement, history] : opinions_) {
      taken = std::max(taken, take_series(watch, placement.id, *history));
    }
    return taken;
  }

  // Up to the newest live reading. Old and imported ones on the way warm the checks, but wake nobody.
  std::size_t take_series(alert::AlertState& watch, alert::Series series, const History& history,
                          const Periods& excluded = {}) const {
    const Time read_to = watch.progress(series).from;
    if (feed_.newest_live <= read_to) return 0;
    const TimeRange unread{read_to + 1s, feed_.newest_live + 1s};
    auto earlier = history.page(snapshot_, {unread.from - 48h, unread.from}, readings_looked_back, Order::newest_first);
    std::ranges::reverse(earlier);
    const TimeRange fresh{std::max(earlier.empty() ? unread.from : earlier.front().time, now_ - oldest_that_wakes),
                          unread.to};
    const auto live_times = feed_.live_times(snapshot_, fresh);
    const auto is_live = [&](Time time) { return !live_times || live_times->contains(time); };

    for (const HeldReading& reading : earlier) watch.observe(series, reading, {is_live(reading.time), false});
    std::size_t taken = 0;
    for_each_reading(snapshot_, history, unread, [&](const HeldReading& reading) {
      const bool is_excluded = std::ranges::any_of(excluded, [&](TimeRange one) { return one.contains(reading.time); });
      const bool came_live = is_live(reading.time);
      watch.observe(series, reading, {came_live, came_live && fresh.contains(reading.time) && !is_excluded});
      ++taken;
    });
    return taken;
  }

  void look_at_silence(alert::AlertState& watch) {
    const alert::Check* check = watch.find(Kind::silent);
    if (check == nullptr) return;
    const auto firing_at = watch.firing_at(Kind::silent);
    const bool has_news = reason_.earliest_arrival.has_value();
    Time& next_look = watch.next_look_at_silence;
    if (now_ < next_look && !firing_at && (!has_news || watch.has_been_live)) return;
    const auto heard = contact_with(snapshot_, *sensor_);
    if (!heard) return;

    const alert::LastContact contact = last_contact_of(*heard);
    const Time silent_from = std::max(contact.silent_from, contact.last_seen + check->hold);
    const Time after_grace = now_ + std::max<Seconds>(2 * contact.interval, 10min);
    const bool we_were_away = watch.has_been_live && now_ - next_look > 15min;
    watch.has_been_live = watch.has_been_live || now_ - contact.last_seen <= oldest_that_wakes;
    if (now_ < silent_from || !watch.has_been_live) {
      watch.report(Kind::silent, std::nullopt, {});
      next_look = watch.has_been_live ? std::min<Time>(silent_from, now_ + 1h) : now_ + 1h;
    } else if (!firing_at && (has_news || we_were_away)) {
      next_look = has_news ? now_ + 10s : after_grace;  // more may be on its way, or it may have called in vain
    } else if (firing_at != check->place && !report_silence(watch, *check, contact, firing_at.has_value())) {
      next_look = after_grace;
    }
  }

  // False if the network is back, and the sensor should be given time to show whether it is too.
  bool report_silence(alert::AlertState& watch, const alert::Check& check, const alert::LastContact& contact,
                      bool blamed_network) {
    const Site site = lineage_.empty() ? Site{} : lineage_.back().key;
    const std::size_t together =
        alert::fell_silent_with(contact, rule_evaluator_.contacts_at(snapshot_, site, now_), now_);
    if (together == 0 && blamed_network) {
      watch.report(Kind::silent, std::nullopt, {});
      return false;
    }
    const alert::Finding finding{
        .kind = together > 0 ? Kind::network : Kind::silent,
        .severity = check.severity,
        .since = contact.last_seen,
        .time = now_,
        .value = together > 0 ? static_cast<double>(together) : to_hours(now_ - contact.last_seen)};
    watch.report(Kind::silent, finding, together > 0 ? place_of(site.value_or(storage::SpaceKey{})) : check.place);
    return true;
  }

  void look_at_calibration(alert::AlertState& watch) const {
    const alert::Check* check = watch.find(Kind::calibration_due);
    if (check == nullptr) return;
    std::optional<alert::Finding> finding;
    if (const auto due_at = calibration_due_at(snapshot_, sensor_->key)) {
      const double days = to_hours(*due_at - now_) / 24;
      if (days < check->limits.min) finding = {check->kind, "", check->severity, now_, now_, days, check->limits.min};
    }
    watch.report(check->kind, finding, check->place);
  }

  // A backfill may bring the uplinks of devices that are long gone.
  bool has_called_lately() const {
    const auto newest = storage::uplinks::newest_frame_times(snapshot_, sensor_->key, 1);
    return !newest.empty() && now_ - newest.front() <= oldest_that_wakes;
  }

  // The hold time lets a new sensor get from its status frames to its first reading, and its owner choose a model.
  void look_at_model(alert::AlertState& watch) const {
    const alert::Check* check = watch.find(Kind::needs_model);
    auto& since = watch.needs_model_since;
    if (check == nullptr || !sensor_->needs_model) {
      since.reset();
    } else if (!since && has_called_lately()) {
      since = now_;
    }
    if (check == nullptr) return;
    std::optional<alert::Finding> finding;
    if (since && (now_ - *since >= check->hold || watch.firing_at(check->kind))) {
      finding = {check->kind, "", check->severity, *since, now_, to_hours(now_ - *since)};
    }
    watch.report(check->kind, finding, check->place);
  }

  AlertLocation location_of(const alert::Change& change) const {
    if (!change.finding) return {};
    if (change.finding->kind == Kind::network) {
      return lineage_.empty() ? AlertLocation{} : AlertLocation{{.space = lineage_.back().key}, lineage_.back().name};
    }
    AlertLocation location{.about = result_.subject};
    for (const storage::Space& around : lineage_) location.place += (location.place.empty() ? "" : ", ") + around.name;
    if (!lineage_.empty()) location.about.space = lineage_.front().key;
    const auto opinion = std::ranges::find(opinions_, change.series, [](const auto& one) { return one.placement.id; });
    const auto sensor =
        opinion == opinions_.end() ? sensor_ : storage::sensors::find(snapshot_, opinion->placement.sensor);
    if (sensor) {
      location.about.sensor = sensor->key;
      const std::string name = sensor->display_name();
      location.place = lineage_.empty() ? name : fmt::format("{} (sensor {})", location.place, name);
    }
    return location;
  }

  RuleEvaluator& rule_evaluator_;
  const Snapshot& snapshot_;
  Reason reason_;
  Time now_;
  Evaluation result_;
  std::optional<storage::Sensor> sensor_;
  std::optional<Placement> home_;
  std::vector<storage::Space> lineage_;    // of the space, or of the sensor's
  std::vector<SecondarySeries> opinions_;  // of a space
  Periods excluded_at_home_;
  bool has_exclusions_ = false;  // a sensor, or its home
  std::string layout_;
  Feed feed_;
  bool is_in_use_ = false;
};

bool RuleEvaluator::load_rules(const Snapshot& snapshot) {
  std::string revision = storage::alert_rules::revision(snapshot);
  if (revision == rules_revision_) return false;
  auto all = storage::alert_rules::all(snapshot);
  // A rule for all quantities comes before one for a single quantity, which so has the last word.
  std::ranges::sort(all, {}, [](const storage::AlertRule& stored) { return stored.rule.quantity; });
  rules_.clear();
  for (const storage::AlertRule& stored : all) {
    rules_.emplace(
        std::pair{stored.scope.sensor.value_or(storage::SensorKey{}), stored.scope.space.value_or(storage::SpaceKey{})},
        stored);
  }
  rules_revision_ = std::move(revision);
  return true;
}

Evaluation RuleEvaluator::evaluate(const Snapshot& snapshot, storage::SubjectKey subject, const Reason& reason,
                                   Time now) {
  return Visit{*this, snapshot, subject, reason, now}.run();
}

const std::vector<alert::LastContact>& RuleEvaluator::contacts_at(const Snapshot& snapshot, Site site, Time now) {
  if (now - contacts_taken_at_ < 1min) return contacts_[site];
  contacts_.clear();
  for (const storage::Sensor& sensor : storage::sensors::all(snapshot)) {
    const auto contact = sensor.retired ? std::nullopt : contact_with(snapshot, sensor);
    if (!contact || !contact->usual_interval) continue;  // with no usual interval, nobody can say when it stopped
    const auto home = home_of(snapshot, sensor.key, moment(now));
    contacts_[home ? Site{storage::spaces::lineage(snapshot, home->space).back().key} : Site{}].push_back(
        last_contact_of(*contact));
  }
  contacts_taken_at_ = now;
  return contacts_[site];
}

}  // namespace dewline::service::alerts
