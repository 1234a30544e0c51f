// Random placements, moves, replacements, edits, removals and imports, against a plain model of what rooms must show.
// After each step, the risk from cached months must also be that of one plain pass, and so must all that a survey
// finds.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <set>

#include "service/risk/level_finder.hpp"
#include "service/series/readings.hpp"
#include "storage/db/survey.hpp"
#include "storage/site/calibrations.hpp"
#include "tests/service/risk/plain_pass.hpp"
#include "tests/service/site/site_fixture.hpp"
#include "tests/service/transfer/logger_file.hpp"

namespace dewline::service {
namespace {

using namespace std::literals;
using Ids = std::vector<std::string>;
using Placed = std::vector<PlacementDetails>;
using Humidities = std::map<Time, double>;

const Ids rooms{"hall", "lab", "vault"};
const Ids sensors{"a", "b", "c", "d"};
const Ids air{"temperature_c", "rh_pct"};

// Sensors report twice a day, so that months of readings are few. Each value then holds for a day.
constexpr Seconds interval = 12h;
constexpr Seconds hold = 2 * interval;
constexpr int intervals_in_all = 160;

// The manual's order: the primary that began last, and after the primaries the sensor that came first.
bool is_preferred(const PlacementDetails& a, const PlacementDetails& b) {
  if (a.primary != b.primary) return a.primary;
  const bool began_later = std::pair{a.period.from, a.id} > std::pair{b.period.from, b.id};
  return a.id != b.id && began_later == a.primary;
}

class Model : public test::SiteFixture {
 public:
  explicit Model(unsigned seed) : chance_(seed) {
    for (const std::string& room : rooms) add_space(room);
    for (const std::string& sensor : sensors) import_file(sensor);
    restart();
  }
  ~Model() { database.reset(); }  // waiting writes refer to the context

  void step() {
    constexpr std::array steps{
        &Model::import_another, &Model::undo_an_import, &Model::place_one,      &Model::place_one,
        &Model::edit_one,       &Model::remove_one,     &Model::correct_a_move, &Model::make_and_remove_mistakes,
        &Model::send_late,      &Model::send_late,      &Model::calibrate,      &Model::seal,
        &Model::restart};
    (this->*one_of(steps))();
    check();
    check_cache();
    check_survey();
  }

  void check() const {
    const Placed all = placements();
    INFO(describe(all));
    for (const PlacementDetails& one : all) {
      const auto is_elsewhere = [&](const PlacementDetails& other) {
        return other.id != one.id && other.sensor == one.sensor && !other.period.within(one.period).empty();
      };
      REQUIRE_FALSE(one.period.empty());
      REQUIRE(std::ranges::none_of(all, is_elsewhere));
    }
    for (const std::string& room : rooms) check_room(room);
  }

 private:
  struct File {
    std::int64_t id;
    std::string sensor;
    Humidities readings;
  };

  int below(std::size_t count) { return static_cast<int>(chance_() % count); }

  template <class Items>
  Items::value_type one_of(const Items& items) {
    return items[static_cast<std::size_t>(below(items.size()))];
  }

  Time start() const { return now - intervals_in_all * interval; }
  Time some_time() { return start() + below(2UL * intervals_in_all) * (interval / 2); }

  PeriodChange some_period() {
    const Time from = some_time();
    return below(3) == 0 ? period(from, from + (1 + below(40)) * interval) : period(from);
  }

  // The first two sensors report in the same seconds.
  Time start_of_a_run(const std::string& sensor, int count) {
    const Seconds offset = sensor < "c" ? 0h : (sensor[0] - 'b') * 3h;
    return start() + offset + below(static_cast<std::size_t>(intervals_in_all - count)) * interval;
  }

  template <class Change>
  void write(Change change) {
    REQUIRE(database->write([&](storage::Transaction& tx) {
      change(tx);
      return Result<>{};
    }));
  }

  // Damp enough to raise the mold index of the months that follow.
  void send_late() {
    const std::string sensor = one_of(sensors);
    const int count = 20 + below(20);
    const Time first = start_of_a_run(sensor, count);
    const double rh_pct = 85 + below(15);
    std::vector<Reading> readings;
    for (Time time = first; time < first + count * interval; time += interval) {
      Reading& reading = readings.emplace_back(Reading{time});
      reading.values.set(Quantity::temperature, 20);
      reading.values.set(Quantity::rh, rh_pct);
      sent_[sensor].try_emplace(time, rh_pct);
    }
    write([&](storage::Transaction& tx) {
      const storage::SensorKey key = storage::sensors::find(tx, sensor).value().key;
      storage::readings::add(tx, storage::sources::live(tx, key, storage::SourceKind::uplinks, now), readings);
    });
  }

  void calibrate() {
    const std::string sensor = one_of(sensors);
    const Time from = some_time();
    const TimeRange when{from, from + (1 + below(80)) * interval};
    const double offset_k = 1 + below(5);
    write([&](storage::Transaction& tx) {
      storage::calibrations::add(tx, {.sensor = storage::sensors::find(tx, sensor).value().key,
                                      .quantity = Quantity::temperature,
                                      .period = when,
                                      .first = {0, offset_k}});
    });
  }

  void seal() {
    write([before = some_time()](storage::Transaction& tx) { storage::readings::seal_some(tx, before); });
  }

  // Of the side that judges, which then has only what is on disk.
  void restart() {
    database.reset();
    database = storage::Database::open(location).value();
    context_.emplace(*database, Settings{}, [this] { return now; });
  }

  void check_cache() {
    database->read([&](const storage::Snapshot& snapshot) {
      const auto check_subject = [&](SubjectKind kind, const std::string& id) {
        INFO(id);
        test::check_against_plain_pass(*context_, snapshot, find_subject(snapshot, kind, id).value(),
                                       {some_time(), now});
      };
      for (const std::string& room : rooms) check_subject(SubjectKind::space, room);
      check_subject(SubjectKind::sensor, one_of(sensors));
    });
    write([](storage::Transaction& /*after_the_caches_writes*/) {});
  }

  // Levels that the cache calls current, before and after the background has been, and the latest readings.
  void check_survey() {
    std::vector<SubjectId> ids;
    for (const std::string& room : rooms) ids.push_back({SubjectKind::space, room});
    for (const std::string& sensor : sensors) ids.push_back({SubjectKind::sensor, sensor});
    const auto compare = [&](bool must_be_current) {
      database->read([&](const storage::Snapshot& plain) {
        const storage::Survey survey{plain};
        const storage::Snapshot& surveyed = survey.snapshot();
        const auto subjects = storage::in_batches(
            surveyed, ids, [&](const SubjectId& one) { return find_subject(surveyed, one.kind, one.id).value(); });
        const auto latest = storage::in_batches(
            surveyed, subjects, [&](const Subject& one) { return latest_of(surveyed, *one.history, now); });
        LevelFinder finder{*context_, surveyed, {}, now, Lag::allowed};
        finder.look_up(subjects);
        for (std::size_t at = 0; at < ids.size(); ++at) {
          INFO(ids[at].id);
          const Subject subject = find_subject(plain, ids[at].kind, ids[at].id).value();
          const auto as_reading = [](const auto& one) { return one ? Reading{one->time, one->measured} : Reading{}; };
          REQUIRE((as_reading(latest[at]) == as_reading(latest_of(plain, *subject.history, now))));
          const Levels kept = finder.own(subjects[at]);
          if (must_be_current) REQUIRE(kept.freshness == Freshness::current);
          if (kept.freshness == Freshness::current) test::check_against_plain_pass(plain, subject, kept, now);
        }
      });
    };
    compare(false);
    if (below(3) > 0) return;
    Refresher{*context_, "", due_for_levels}.run_round();
    write([](storage::Transaction& /*after_the_caches_writes*/) {});
    compare(true);
  }

  // Each file has a humidity of its own.
  void import_file(const std::string& sensor) {
    const int count = 8 + below(80);
    const Time first = start_of_a_run(sensor, count);
    const double rh_pct = 40 + ++files_made_;
    File file{.sensor = sensor};
    std::string text = "time,temperature_c,rh_pct\n";
    for (Time time = first; time < first + count * interval; time += interval) {
      text += fmt::format("{},20,{}\n", format_rfc3339(time), rh_pct);
      file.readings[time] = rh_pct;
    }
    const ImportOutcome outcome = app.imports.add(admin, {{test::logger_file(text)}, {.sensor_id = sensor}}).value()[0];
    check_unseen(file, outcome);
    file.id = outcome.id.value();
    files_.push_back(std::move(file));
  }

  void import_another() { import_file(one_of(sensors)); }

  void undo_an_import() {
    if (files_.empty()) return;
    const auto file = files_.begin() + below(files_.size());
    REQUIRE(app.imports.undo(admin, std::to_string(file->id)));
    files_.erase(file);
  }

  // A first placement, a move, a visit or a replacement. It is refused if it would cover the start of another.
  Result<PlacementDetails> try_placing(const Ids& quantities) {
    const std::string room = one_of(rooms);
    NewPlacement asked{.sensor_id = one_of(sensors), .settings = {.period = some_period(), .quantities = quantities}};
    const Placed there = placements_in(room);
    if (!there.empty() && below(3) == 0) asked.replaces = one_of(there).sensor_id;
    if (below(4) == 0) asked.settings.primary = true;
    const std::string before = describe(placements());
    auto made = app.placements.add(admin, room, asked);
    if (!made) REQUIRE(describe(placements()) == before);
    return made;
  }

  void place_one() {
    for (int tries = 0; tries < 5 && !try_placing(air);) ++tries;
  }

  void edit_one() {
    const Placed before = placements();
    if (before.empty()) return;
    const PlacementDetails one = one_of(before);
    PeriodChange change = some_period();
    if (below(2) == 0) change.from.reset();
    if (below(2) == 0) change.to = {};
    if (!edit(one, change)) REQUIRE(describe(placements()) == describe(before));
  }

  void remove_one() {
    if (const Placed all = placements(); !all.empty()) remove(one_of(all));
  }

  // Correcting the dates of a move or of a visit gives what the right dates would have given.
  void correct_a_move() {
    const Placed before = placements();
    if (before.empty()) return;
    const PlacementDetails home = one_of(before);
    std::set<Time> times;
    for (int tries = 0; tries < 50 && times.size() < 4; ++tries) {
      if (const Time time = some_time(); time > home.period.from && time < home.period.to) times.insert(time);
    }
    if (times.size() < 4) return;
    std::vector<Time> ends{times.begin(), times.end()};
    for (std::size_t at = 1; at < ends.size(); ++at) std::swap(ends[at], ends[static_cast<std::size_t>(below(at + 1))]);
    const bool goes_back = home.period.to != latest_time || below(2) == 0;
    const auto between = [&](Time one, Time other) {
      return goes_back ? period(std::min(one, other), std::max(one, other)) : period(one);
    };
    const std::string room = one_of(rooms);
    const auto move = [&](const PeriodChange& when) {
      return app.placements
          .add(admin, room, {home.sensor_id, {}, {.period = when, .quantities = air, .primary = false}})
          .value();
    };

    const PlacementDetails right = move(between(ends[0], ends[1]));
    const std::string wanted = describe(placements());
    remove(right);
    const PlacementDetails wrong = move(between(ends[2], ends[3]));
    REQUIRE(edit(wrong, between(ends[0], ends[1])));
    REQUIRE(describe(placements()) == wanted);
    check();
    remove(wrong);
    REQUIRE(describe(placements()) == describe(before));
  }

  // A mistake can split an earlier one, so each is marked with a quantity that all its pieces have.
  void make_and_remove_mistakes() {
    const std::string before = describe(placements());
    std::string story = before;
    for (const char* mark : {"lux", "uv_uw_lm", "co2_ppm", "leak"}) {
      for (int tries = 0; tries < 5 && !try_placing({"temperature_c", "rh_pct", mark});) ++tries;
      story += "then\n" + describe(placements());
    }
    check();
    for (;;) {
      Placed mistakes = placements();
      std::erase_if(mistakes, [](const PlacementDetails& one) { return one.quantities.size() < 3; });
      if (mistakes.empty()) break;
      remove(one_of(mistakes));
      story += "then\n" + describe(placements());
    }
    INFO(story);
    REQUIRE(describe(placements()) == before);
  }

  Result<PlacementDetails> edit(const PlacementDetails& one, const PeriodChange& change) {
    return app.placements.update(admin, one.space_id, std::to_string(one.id), {.period = change});
  }

  void remove(const PlacementDetails& one) {
    REQUIRE(app.placements.remove(admin, one.space_id, std::to_string(one.id)));
    REQUIRE(std::ranges::count(placements(), one.id, &PlacementDetails::id) == 0);
  }

  Placed placements_in(const std::string& room) const {
    return app.placements.list({SubjectKind::space, room}).value();
  }

  Placed placements() const {
    Placed all;
    for (const std::string& sensor : sensors) {
      std::ranges::copy(app.placements.list({SubjectKind::sensor, sensor}).value(), std::back_inserter(all));
    }
    return all;
  }

  // Without their numbers. Times are in hours from the start.
  std::string describe(const Placed& all) const {
    std::string text;
    for (const PlacementDetails& one : all) {
      text += fmt::format("{} in {} from {} to {}, {}{}\n", one.sensor_id, one.space_id,
                          to_hours(one.period.from - start()), to_hours(one.period.to - start()),
                          one.primary ? "primary, " : "", info(one.quantities.back()).name);
    }
    return text;
  }

  // Of several readings for one second, the one that was sent counts, or else the earliest file's.
  Humidities readings_of(const std::string& sensor, TimeRange range = {}) const {
    Humidities all;
    if (const auto sent = sent_.find(sensor); sent != sent_.end())
      all.insert(sent->second.lower_bound(range.from), sent->second.lower_bound(range.to));
    for (const File& file : files_) {
      if (file.sensor == sensor) all.insert(file.readings.lower_bound(range.from), file.readings.lower_bound(range.to));
    }
    return all;
  }

  // An import counts exactly those of its readings that will not show.
  void check_unseen(const File& file, const ImportOutcome& outcome) const {
    using enum UnseenReadings::Reason;
    const Humidities stored = readings_of(file.sensor);
    const Placed stays = app.placements.list({SubjectKind::sensor, file.sensor}).value();
    std::map<UnseenReadings::Reason, std::uint64_t> expected;
    for (const auto& reading : file.readings) {
      const auto holds_it = [&](const PlacementDetails& stay) { return stay.period.contains(reading.first); };
      if (stored.contains(reading.first)) ++expected[overlap];
      if (!stays.empty() && std::ranges::none_of(stays, holds_it)) ++expected[unplaced];
    }
    std::map<UnseenReadings::Reason, std::uint64_t> told;
    for (const UnseenReadings& some : outcome.unseen) told[some.reason] += some.count;
    REQUIRE(told == expected);
  }

  // The room has every reading of its sensors, except while a value of a preferred one holds.
  void check_room(const std::string& room) const {
    const Placed there = placements_in(room);
    std::map<std::int64_t, Humidities> by_placement;
    for (const PlacementDetails& one : there) by_placement[one.id] = readings_of(one.sensor_id, one.period);
    const auto holds_at = [&](const PlacementDetails& one, Time time) {
      const Humidities& its = by_placement[one.id];
      return one.period.contains(time) && its.upper_bound(time - hold) != its.upper_bound(time);
    };
    Humidities expected;
    std::map<Time, std::string> expected_sensors;
    for (const PlacementDetails& one : there) {
      for (const auto& reading : by_placement[one.id]) {
        const auto hides_it = [&](const auto& rival) {
          return is_preferred(rival, one) && holds_at(rival, reading.first);
        };
        if (std::ranges::any_of(there, hides_it)) continue;
        expected.insert(reading);
        expected_sensors[reading.first] = one.sensor_id;
      }
    }
    INFO(room);
    REQUIRE(shown_in(room, Readings::max_page_size) == expected);
    REQUIRE(shown_in(room, 50) == expected);

    std::map<Time, std::string> told;
    for (const Supply& supply : app.placements.supplies(room, {}).value_or(std::vector<Supply>{})) {
      for (auto at = expected.lower_bound(supply.period.from); at != expected.lower_bound(supply.period.to); ++at) {
        told[at->first] += supply.sensor_id;
      }
    }
    REQUIRE(told == expected_sensors);
  }

  Humidities shown_in(const std::string& room, std::size_t page_size) const {
    const series::Selection rh = series::parse_selection("rh_pct").value();
    Humidities shown;
    for (TimeRange rest; !rest.empty();) {
      const auto page = app.readings.page({SubjectKind::space, room}, rest, page_size, rh).value();
      for (const series::Observation& one : page.items) shown[one.time] = one.measured.get(Quantity::rh).value();
      rest.from = page.next ? page.next->time : rest.to;
    }
    return shown;
  }

  std::mt19937 chance_;
  std::vector<File> files_;  // oldest first
  int files_made_ = 0;
  std::map<std::string, Humidities> sent_;  // by the sensor
  std::optional<Context> context_;
};

TEST_CASE("rooms follow their sensors through any placements, corrections and imports") {
  const unsigned seed = GENERATE(range(1U, 7U));
  Model model{seed};
  for (int step = 0; step < 60; ++step) {
    CAPTURE(seed, step);
    model.step();
  }
}

}  // namespace
}  // namespace dewline::service
