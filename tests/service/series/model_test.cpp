// Random histories against a plain model in memory. Readings, buckets and risk must agree with it after every step,
// whatever is sealed or cached.
#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "core/json/json.hpp"
#include "core/risk/report_json.hpp"
#include "service/ingest/ingest.hpp"
#include "service/ops/compaction.hpp"
#include "service/ops/housekeeping.hpp"
#include "service/platform/time_zones.hpp"
#include "service/risk/level_finder.hpp"
#include "service/risk/risk.hpp"
#include "service/series/buckets.hpp"
#include "service/site/sensors.hpp"
#include "service/transfer/import_upkeep.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/import_packing.hpp"
#include "storage/series/imports.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/series/uplinks.hpp"
#include "storage/site/calibrations.hpp"
#include "tests/scratch.hpp"
#include "tests/service/risk/plain_pass.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using std::chrono::days;
using storage::Snapshot;
using storage::Transaction;
using Series = std::map<Time, Measurements>;

constexpr Time start = std::chrono::sys_days{std::chrono::year{2025} / 2 / 10};  // summer time begins within the span
constexpr days span{80};
constexpr auto metric = psychro::UnitSystem::metric;

template <class Items>
std::string json_of(const Items& items) {
  json::Writer out;
  out.objects(items, [&](const auto& item) { write_fields(out, item, metric); });
  return out.take();
}

struct Model {
  struct Source {
    storage::ImportKey import;  // 0 for the posted readings
    Series series;
  };
  std::vector<Source> sources;  // in order of precedence
  std::vector<storage::Calibration> calibrations;
  std::vector<TimeRange> exclusions;

  Series* posted() {
    const auto found = std::ranges::find(sources, storage::ImportKey{}, &Source::import);
    return found == sources.end() ? nullptr : &found->series;
  }

  std::vector<HeldReading> readings() const {
    Series merged;
    for (const Source& source : sources) {
      for (const auto& [time, values] : source.series) merged[time].fill_from(values);
    }
    std::vector<HeldReading> all;
    for (const auto& [time, measured] : merged) {
      HeldReading& reading = all.emplace_back(HeldReading{{time, measured}, time + 2h});
      for (const auto& calibration : calibrations) {
        if (const auto rh = measured.get(Quantity::rh); rh && calibration.period.contains(time)) {
          reading.values.set(Quantity::rh, std::min(100.0, *rh + calibration.first.reference));
        }
      }
    }
    return all;
  }
};

class World : test::ScratchDatabase {
  using Step = void (World::*)();

 public:
  explicit World(unsigned seed) : chance_(seed) { make_context(); }
  ~World() { database.reset(); }  // waiting writes refer to the context

  void take_a_step() {
    constexpr std::array<Step, 13> steps{&World::append,      &World::append, &World::append, &World::post_late,
                                         &World::post_late,   &World::import, &World::undo,   &World::calibrate,
                                         &World::exclude,     &World::seal,   &World::seal,   &World::reopen,
                                         &World::maybe_delete};
    take(steps.at(below(steps.size())));
  }

  // Files of a night or two, which come in any order, overlap by some hours, and may come before the first post.
  void take_a_step_of_nightly_files() {
    constexpr std::array<Step, 12> steps{&World::import_nights, &World::import_nights, &World::import_nights,
                                         &World::import,        &World::undo_import,   &World::undo_import,
                                         &World::undo_import,   &World::pack,          &World::pack,
                                         &World::seal,          &World::post_late,     &World::reopen};
    take(model_.sources.empty() ? &World::import_nights : steps.at(below(steps.size())));
  }

  // The second time, the caches are warm.
  void check() {
    for (int round = 0; round < 2; ++round) {
      database->read([&](const Snapshot& snapshot) {
        const auto subject = find_subject(snapshot, Subject::Kind::sensor, "crypt");
        REQUIRE(subject.has_value() == !model_.sources.empty());
        if (!subject) return;
        const TimeRange range = round == 0 ? TimeRange{} : random_range();
        check_series(snapshot, *subject, range);
        if (round == 0) check_freshness(snapshot, *subject);
        check_risk(snapshot, *subject);
        test::check_against_plain_pass(*context_, snapshot, *subject, random_range());
      });
      write([](Transaction& /*after_the_caches_writes*/) {});
    }
  }

 private:
  void take(Step step) {
    const std::vector<Reading> before = plain_readings();
    const bool has_loose_imports = database->read(storage::import_packing::is_needed);  // which `seal` may move
    (this->*step)();
    has_changed_ = plain_readings() != before;
    must_stay_current_ = (step == &World::seal && !has_loose_imports) || step == &World::reopen;
  }

  std::vector<Reading> plain_readings() const {
    const auto held = model_.readings();
    return {held.begin(), held.end()};
  }

  std::size_t below(std::size_t end) { return chance_() % end; }
  Time random_time() { return start + below(span / 30min) * 30min; }
  TimeRange random_range() {
    const Time from = random_time() + below(2) * 7min;
    return {from, from + below(span / 1h) * 1h + 1h};
  }

  // At least hourly, so that every source's values hold for two hours.
  std::vector<Reading> random_run(Time from, std::size_t count) {
    std::vector<Reading> run(count);
    const auto dampness = static_cast<double>(below(55));
    for (Reading& reading : run) {
      reading.time = from += (1 + below(2)) * 30min;
      if (below(10) > 0) reading.values.set(Quantity::temperature, 15 + static_cast<double>(below(500)) / 100);
      if (below(10) > 0) reading.values.set(Quantity::rh, 40 + dampness + static_cast<double>(below(50)) / 10);
      reading.values.set(Quantity::battery_voltage, 3);
    }
    return run;
  }

  void make_context() {
    context_.emplace(*database, Settings{.time_zone = find_time_zone("Europe/Berlin").value()},
                     [] { return start + 10 * span; });
  }

  void post(std::vector<Reading> run) {
    std::ranges::shuffle(run, chance_);
    std::vector<PostedReading> posted;
    posted.reserve(run.size() + 1);
    for (const Reading& reading : run) posted.push_back({"crypt", reading});
    posted.push_back(posted.front());
    if (model_.posted() == nullptr) model_.sources.emplace_back();
    std::size_t news = 0;
    for (const Reading& reading : run) news += (*model_.posted())[reading.time].fill_from(reading.values) ? 1 : 0;
    PostedCounts counts;
    write([&](Transaction& tx) {
      counts = post_readings(*context_, tx, posted).value();
      sensor_ = storage::sensors::find(tx, "crypt")->key;
    });
    REQUIRE(counts.stored == news);
  }

  void append() {
    post(random_run(model_.posted() == nullptr ? start : model_.posted()->rbegin()->first, 40 + below(100)));
  }
  void post_late() { model_.sources.empty() ? append() : post(random_run(random_time(), below(2) == 0 ? 40 : 400)); }

  // Earlier releases left a small import as rows.
  void import_run(const std::vector<Reading>& run) {
    Model::Source& source = model_.sources.emplace_back();
    for (const Reading& reading : run) source.series[reading.time] = reading.values;
    write([&, as_rows = below(3) == 0](Transaction& tx) {
      sensor_ = storage::sensors::find_or_create(tx, "crypt", start).key;
      source.import = storage::imports::begin(tx, "log.csv", Bytes{0}, start);
      const storage::SourceKey part = storage::imports::add_part(tx, source.import, start);
      if (as_rows) {
        storage::readings::add(tx, part, run);
      } else {
        storage::imports::fill_part(tx, part, run);
      }
      storage::imports::show_part(tx, part, sensor_, run.size(), run.front().time, run.back().time);
      storage::imports::finish(tx, source.import, Bytes{0}, "", start);
    });
  }

  void import() {
    if (!model_.sources.empty()) import_run(random_run(random_time(), below(2) == 0 ? 50 : 900));
  }

  // Around the end of February, so that they often meet.
  void import_nights() {
    std::vector<Time> nights(1 + below(6));
    for (Time night = start + days{12 + below(12)}; Time & one : nights) one = night += days{1};
    if (below(2) == 0) std::ranges::shuffle(nights, chance_);
    for (const Time night : nights) import_run(random_run(night, 20 + below(30)));
  }

  void pack() {
    write([](Transaction& tx) { storage::import_packing::pack_some(tx); });
  }

  // Some readings always stay.
  void undo_import() {
    if (model_.sources.size() < 2) return;
    const auto source = model_.sources.begin() + static_cast<int>(below(model_.sources.size()));
    if (source->import == storage::ImportKey{}) return;
    write([&](Transaction& tx) { storage::imports::remove(tx, source->import); });
    if (below(2) == 0) pack();
    REQUIRE(finish_undoing_imports(*context_));
    model_.sources.erase(source);
  }

  void undo() {
    if (model_.sources.size() > 1 && below(2) == 0) {
      undo_import();
    } else if (!model_.calibrations.empty()) {
      write([&](Transaction& tx) { storage::calibrations::remove(tx, model_.calibrations.back().id); });
      model_.calibrations.pop_back();
    }
  }

  void calibrate() {
    const TimeRange period = random_range();
    if (model_.sources.empty() || (!model_.calibrations.empty() && period.from < model_.calibrations.back().period.to))
      return;
    auto& calibration =
        model_.calibrations.emplace_back(storage::Calibration{.sensor = sensor_,
                                                              .quantity = Quantity::rh,
                                                              .period = period,
                                                              .first = {0, static_cast<double>(below(60)) - 30}});
    write([&](Transaction& tx) { calibration.id = storage::calibrations::add(tx, calibration); });
  }

  void exclude() {
    if (model_.sources.empty()) return;
    const Time from = random_time();
    const TimeRange period = model_.exclusions.emplace_back(TimeRange{from, from + days{1 + below(9)}});
    write([&](Transaction& tx) {
      storage::annotations::add(tx, {.sensor = sensor_},
                                {.kind = storage::Annotation::Kind::exclusion, .period = period});
    });
  }

  void seal() {
    if (below(2) == 0) {
      REQUIRE(tidy_up(*context_).and_then([&] { return compact(*context_); }));
    } else {
      write([before = random_time()](Transaction& tx) { storage::readings::seal_some(tx, before); });
    }
  }

  void reopen() {
    ScratchDatabase::reopen();
    make_context();
  }

  void maybe_delete() {
    if (model_.sources.empty() || below(3) > 0) return;
    REQUIRE(Sensors{*context_}.remove({}, "crypt"));
    model_ = {};
  }

  void check_series(const Snapshot& snapshot, const Subject& subject, TimeRange range) {
    const series::Step step = std::array<series::Step, 4>{{{24h}, {7 * 24h}, {{}, 1}, {6h}}}.at(below(4));
    std::vector<Reading> readings;
    std::vector<series::Bucket> buckets;
    const series::TakeBucket keep = [&](const series::Bucket& bucket) { buckets.push_back(bucket); };
    series::Observer observer;
    series::Bucketer bucketer{step, context_->time_zone()};
    for (const HeldReading& reading : model_.readings()) {
      const auto observation = observer.observe(reading);
      if (!range.contains(reading.time)) continue;
      readings.push_back(reading);
      bucketer.add(observation, keep);
    }
    bucketer.finish(keep);

    std::vector<Reading> stored;
    for_each_reading(snapshot, *subject.history, range, [&](const Reading& reading) { stored.push_back(reading); });
    REQUIRE((stored == readings));
    check_pages(snapshot, subject, range, readings);
    check_survey(snapshot, subject);
    std::vector<series::Bucket> stored_buckets;
    for (BucketCursor cursor{*context_, subject, range, step, context_->time_zone()}; !cursor.finished();) {
      cursor.next(snapshot, [&](const series::Bucket& bucket) { stored_buckets.push_back(bucket); });
    }
    REQUIRE(json_of(stored_buckets) == json_of(buckets));
  }

  // A short page from either end, which one source may fill alone.
  void check_pages(const Snapshot& snapshot, const Subject& subject, TimeRange range, std::vector<Reading> readings) {
    for (const auto order : {storage::Order::oldest_first, storage::Order::newest_first}) {
      const std::size_t limit = 1 + below(60);
      const auto page = subject.history->page(snapshot, range, limit, order);
      const auto expected = std::span{readings}.first(std::min(limit, readings.size()));
      REQUIRE(std::ranges::equal(page, expected, std::equal_to<Reading>{}));
      std::ranges::reverse(readings);
    }
  }

  // It answers from the newest readings that it has already read, or from a batch.
  void check_survey(const Snapshot& snapshot, const Subject& subject) {
    const std::vector<Reading> all = plain_readings();
    const auto near_the_end = [&]() -> Time { return all.back().time - below(60) * 30min; };
    std::vector<std::pair<TimeRange, std::size_t>> questions(12);
    for (auto& [range, limit] : questions) {
      range = {below(2) == 0 ? earliest_time : near_the_end(), below(2) == 0 ? latest_time : near_the_end()};
      limit = 1 + below(40);
    }
    const storage::Survey survey{snapshot};
    const auto pages = storage::in_batches(survey.snapshot(), questions, [&](const auto& asked) {
      return subject.history->page(survey.snapshot(), asked.first, asked.second, storage::Order::newest_first);
    });
    for (std::size_t at = 0; at < pages.size(); ++at) {
      std::vector<Reading> expected;
      for (auto one = all.rbegin(); one != all.rend() && expected.size() < questions[at].second; ++one) {
        if (questions[at].first.contains(one->time)) expected.push_back(*one);
      }
      REQUIRE(std::ranges::equal(pages[at], expected, std::equal_to<Reading>{}));
    }
  }

  // Of the levels that were cached before the last step.
  void check_freshness(const Snapshot& snapshot, const Subject& subject) {
    const Levels kept = LevelFinder{*context_, snapshot, {}, context_->now(), Lag::allowed}.own(subject);
    if (must_stay_current_) REQUIRE(kept.freshness == Freshness::current);
    if (has_changed_) REQUIRE(kept.freshness >= Freshness::behind);
    if (kept.freshness == Freshness::pending) REQUIRE(kept.worst() == risk::Level::unknown);
  }

  void check_risk(const Snapshot& snapshot, const Subject& subject) {
    const auto readings = model_.readings();
    const Time end = readings.back().time + 1s;
    risk::Assessment assessment{{end - days{365}, end}, context_->now()};
    for (HeldReading reading : readings) {
      for (const TimeRange excluded : model_.exclusions) {
        if (excluded.to > reading.time) reading.holds_until = std::min(reading.holds_until, excluded.from);
      }
      if (reading.holds_until > reading.time) assessment.add(reading);
    }
    const risk::Report report = assessment.finish();
    REQUIRE(json::dump(risk::json_of(assess(snapshot, subject, {}, context_->now()), metric)) ==
            json::dump(risk::json_of(report, metric)));

    const Levels cached = LevelFinder{*context_, snapshot, {}, context_->now()}.own(subject);
    REQUIRE(std::ranges::equal(risk::levels_of(report), std::span{cached.parts}.first(risk::hazards.size())));
    REQUIRE(Json(cached).at("chemical").get<std::string>() == name_of(report.chemical.level));
  }

  std::mt19937 chance_;
  std::optional<Context> context_;
  Model model_;
  storage::SensorKey sensor_{};
  bool has_changed_ = false;  // the readings, in the last step
  bool must_stay_current_ = false;
};

TEST_CASE("random histories agree with a plain model") {
  const unsigned seed = GENERATE(range(1U, 7U));
  World world{seed};
  for (int step = 0; step < 40; ++step) {
    CAPTURE(seed, step);
    world.take_a_step();
    world.check();
  }
}

TEST_CASE("random histories of nightly files agree with a plain model") {
  const unsigned seed = GENERATE(range(1U, 5U));
  World world{seed};
  for (int step = 0; step < 40; ++step) {
    CAPTURE(seed, step);
    world.take_a_step_of_nightly_files();
    world.check();
  }
}

TEST_CASE_METHOD(test::ScratchDatabase, "old uplinks are pruned unless a model is needed, and their readings stay") {
  Time now = start;
  Context context{*database, {}, [&now] { return now; }};
  const auto send = [&](const std::string& sensor, const std::string& model, Time time) {
    const uplink::Event event{.kind = uplink::Event::Kind::uplink,
                              .sensor_id = sensor,
                              .model_hint = model,
                              .time = time,
                              .port = 1,
                              .payload = parse_hex("016700d2").value()};
    write([&](Transaction& tx) { ingest(context, tx, {event}).value(); });
  };
  const auto uplinks_and_readings = [&](std::string_view id) {
    return database->read([&](const Snapshot& snapshot) {
      const auto key = find_sensor(snapshot, id)->key;
      return std::vector{storage::uplinks::between(snapshot, key, {}, 9).size(),
                         storage::readings::of_sensor(snapshot, key, {}, 9).size()};
    });
  };
  const auto set_model = [&](std::string_view id, const std::string& model) {
    REQUIRE(Sensors{context}.update({}, id, {.model = model}));
  };
  using Counts = std::vector<std::size_t>;
  send("known", "cayenne-lpp", now);
  send("unknown", "", now);
  now += days{401};
  send("known", "", start - 1h);  // arrives late, so it is kept although its reading is the oldest
  send("known", "", now);
  REQUIRE(compact(context));
  CHECK(uplinks_and_readings("known") == Counts{2, 3});
  CHECK(uplinks_and_readings("unknown") == Counts{1, 0});

  set_model("known", "dragino-lht65");
  CHECK(uplinks_and_readings("known") == Counts{2, 1});
  set_model("known", "cayenne-lpp");
  CHECK(uplinks_and_readings("known") == Counts{2, 3});
  set_model("unknown", "cayenne-lpp");
  REQUIRE(compact(context));
  CHECK(uplinks_and_readings("unknown") == Counts{0, 1});
  database.reset();
}

}  // namespace
}  // namespace dewline::service
