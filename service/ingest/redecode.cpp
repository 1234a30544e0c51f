#include "service/ingest/redecode.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <set>
#include <utility>

#include "core/base/stop.hpp"
#include "core/codec/findings.hpp"
#include "service/accounts/audit.hpp"
#include "service/alerts/late_review.hpp"
#include "service/ingest/decoding.hpp"
#include "service/ingest/ingest.hpp"
#include "service/ingest/repeats.hpp"
#include "service/platform/disk_room.hpp"
#include "storage/series/readings.hpp"

namespace dewline::service {
namespace {

constexpr std::size_t uplinks_per_chunk = 1000;

bool lacks_interval(const Outcome& outcome) { return outcome.note.find(codec::no_interval_note) != std::string::npos; }

struct FirstReport {
  Seconds interval;
  std::optional<Time> last_need;  // the arrival of the last frame before it whose samples are timed by an interval
};

// The first of the frames in which the sensor tells the interval between its samples.
std::optional<FirstReport> first_report_in(const storage::Snapshot& snapshot, storage::Sensor sensor,
                                           std::span<const storage::UplinkKey> frames) {
  if (!std::exchange(sensor.reported_interval, std::nullopt)) return std::nullopt;
  std::optional<Time> last_need;
  for (const storage::UplinkKey key : frames) {
    const auto frame = storage::uplinks::find(snapshot, key).value();
    const Outcome outcome = decode_uplink(sensor, frame);
    if (outcome.reported_interval) return FirstReport{*outcome.reported_interval, last_need};
    if (lacks_interval(outcome)) last_need = frame.arrived_at;
  }
  return std::nullopt;
}

class Redecoding {
 public:
  using Change = std::function<void(storage::Sensor&)>;

  Redecoding(Context& context, storage::SensorKey key, const Change& change)
      : context_(context), key_(key), change_(change) {}

  Result<> run(const Caller& caller) {
    return context_.database.write([this](storage::Transaction& tx) { return begin(tx); })
        .and_then([this] { return decode_in_chunks(); })
        .and_then([this] { return keep_readings_of_pruned_uplinks(); })
        .and_then(
            [&] { return write_audited(context_, caller, [this](storage::Transaction& tx) { return finish(tx); }); });
  }

  // Should this fail too, or the server stop, the sweeper finds the hidden source a day later.
  void abandon() {
    context_.database.write([this](storage::Transaction& tx) -> Result<> {
      storage::sources::discard(tx, source_);
      return {};
    });
  }

 private:
  Result<storage::Sensor> changed_sensor(const storage::Snapshot& snapshot) const {
    auto sensor = storage::sensors::find(snapshot, key_);
    if (!sensor) return not_found("The sensor was deleted meanwhile.");
    change_(*sensor);
    return *sensor;
  }

  Result<> begin(storage::Transaction& tx) {
    return changed_sensor(tx).map([&](storage::Sensor sensor) {
      former_ = storage::sensors::find(tx, key_).value();
      former_source_ = storage::sources::live(tx, key_, storage::SourceKind::uplinks, context_.now());
      kept_until_ = former_.pruned_until;
      draft_ = std::move(sensor);
      draft_.needs_model = false;
      source_ = storage::sources::create_hidden(tx, key_, storage::SourceKind::uplinks, context_.now());
    });
  }

  Result<> decode(storage::Transaction& tx, std::span<const storage::UplinkKey> frames) {
    if (auto still = check_still_wanted(tx); !still) return still;
    std::vector<Reading> agreeing;
    for (const storage::UplinkKey key : frames) {
      const auto frame = storage::uplinks::find(tx, key).value();
      const Outcome outcome = decode_uplink(draft_, frame);
      const Outcome former = decode_uplink(former_, frame);
      if (is_interval_lost_ && lacks_interval(outcome) && lacks_interval(former)) continue;
      if (former.reported_interval) former_.reported_interval = former.reported_interval;
      std::ranges::copy(store_outcome(tx, draft_, source_, frame, outcome),
                        std::back_inserter(contradicts(outcome, former) ? unjudged_ : agreeing));
      if (!frame.payload.empty()) ++(outcome.has_measurement() ? frames_with_readings_ : frames_without_readings_);
      if (kept_until_) note_former_readings(tx, former);
    }
    std::ranges::copy(storage::readings::lacking_in(tx, std::array{former_source_}, agreeing),
                      std::back_inserter(unjudged_));
    return {};
  }

  // The sensor's interval is that of its last report, which says nothing of the frames before the first. If those were
  // timed by a report that has been pruned, their readings stay as they are.
  void go_back_to(const FirstReport& report) {
    is_interval_lost_ = kept_until_ && report.last_need;
    if (is_interval_lost_) kept_until_ = std::max(*kept_until_, *report.last_need + std::chrono::days{1});
    former_.reported_interval = is_interval_lost_ ? std::nullopt : std::optional{report.interval};
    draft_.reported_interval = former_.reported_interval;
  }

  Result<> decode_in_chunks() {
    const auto frames = context_.database.read([this](const storage::Snapshot& snapshot) {
      last_listed_ = storage::uplinks::last_key(snapshot);
      auto listed = storage::uplinks::frames_of(snapshot, key_);
      if (const auto report = first_report_in(snapshot, former_, listed)) go_back_to(*report);
      return listed;
    });
    for (std::span rest{frames}; !rest.empty();) {
      throw_if_stopped();
      const auto chunk = rest.first(std::min(uplinks_per_chunk, rest.size()));
      rest = rest.subspan(chunk.size());
      auto decoded = context_.database.write_chunk([&](storage::Transaction& tx) { return decode(tx, chunk); });
      if (!decoded) return decoded;
    }
    return {};
  }

  void note_former_readings(const storage::Snapshot& snapshot, const Outcome& former) {
    for (const auto& [reading, tolerance, is_record] : former.samples) {
      if (reading.time >= *kept_until_) continue;
      const auto stored_at = storage::readings::nearest(snapshot, former_source_, reading.time, tolerance);
      if (stored_at) replaced_.insert(*stored_at);
    }
  }

  // Their uplinks cannot be decoded again, so they stay as they are.
  Result<> keep_readings_of_pruned_uplinks() {
    constexpr std::size_t readings_per_chunk = 4096;
    for (TimeRange rest{.to = kept_until_.value_or(earliest_time)}; !rest.empty();) {
      auto copied = context_.database.write_chunk([&](storage::Transaction& tx) -> Result<> {
        if (auto still = check_still_wanted(tx); !still) return still;
        auto readings = storage::readings::of_source(tx, former_source_, rest, readings_per_chunk);
        rest.from = readings.size() < readings_per_chunk ? rest.to : readings.back().time + Seconds{1};
        std::erase_if(readings, [this](const Reading& reading) { return replaced_.contains(reading.time); });
        storage::readings::add(tx, source_, readings);
        return {};
      });
      if (!copied) return copied;
    }
    return {};
  }

  Result<> check_still_wanted(storage::Transaction& tx) {
    if (auto room = check_room_in_database(context_.database.location()); !room) return room;
    if (!storage::sources::is_hidden(tx, source_)) return not_found("The sensor was deleted meanwhile.");
    if (storage::sources::live(tx, key_, storage::SourceKind::uplinks, context_.now()) == former_source_) return {};
    return fail(ErrorKind::conflict, "The sensor's uplinks were decoded again meanwhile. Try again.");
  }

  // A first frame or two may be status reports. While a sensor needs a model, its uplinks are not pruned.
  bool model_seems_wrong(const storage::Snapshot& snapshot) const {
    const bool had_readings = storage::readings::newest_time(snapshot, former_source_).has_value();
    return frames_with_readings_ == 0 && frames_without_readings_ >= (had_readings ? 1U : 3U);
  }

  // Only the last day's readings count as arrivals, since there may be years of them.
  void tell_alerts(storage::Transaction& tx, const storage::Sensor& sensor) const {
    const Time now = context_.now();
    alerts::note_late_readings(tx, key_, unjudged_, now);
    std::vector<Reading> recent;
    std::ranges::copy_if(unjudged_, std::back_inserter(recent),
                         [now](const Reading& reading) { return now - reading.time <= alerts::oldest_that_alerts; });
    announce(context_, tx, sensor, std::move(recent));
  }

  Result<> finish(storage::Transaction& tx) {
    auto sensor = changed_sensor(tx);
    if (!sensor) return pass_on(sensor);
    if (sensor->decoding != draft_.decoding || model_of(*sensor) != model_of(draft_)) {
      return fail(ErrorKind::conflict, "The sensor's model was changed meanwhile. Try again.");
    }
    if (auto rest = decode(tx, storage::uplinks::frames_after(tx, key_, last_listed_)); !rest) return rest;

    storage::sources::discard(tx, former_source_);
    storage::sources::show(tx, source_);
    sensor->reported_interval = draft_.reported_interval;
    sensor->needs_model = draft_.needs_model || model_seems_wrong(tx);
    sensor->needs_decoding = false;
    storage::sensors::update(tx, *sensor);
    tell_alerts(tx, *sensor);
    return {};
  }

  Context& context_;
  storage::SensorKey key_;
  const Change& change_;
  storage::Sensor former_;
  storage::SourceKey former_source_{};
  std::optional<Time> kept_until_;  // former readings before it may be of frames that cannot be decoded again
  bool is_interval_lost_ = false;
  std::set<Time> replaced_;  // former readings that kept uplinks gave
  storage::Sensor draft_;
  storage::SourceKey source_{};
  std::vector<Reading> unjudged_;  // new, changed or moved, so no alert has seen them
  storage::UplinkKey last_listed_{};
  std::size_t frames_with_readings_ = 0;
  std::size_t frames_without_readings_ = 0;
};

}  // namespace

Result<> redecode(Context& context, storage::SensorKey key, const std::function<void(storage::Sensor&)>& change,
                  const Caller& caller) {
  if (auto room = check_room_in_database(context.database.location()); !room) return room;
  Redecoding redecoding{context, key, change};
  Result<> outcome = redecoding.run(caller);
  if (!outcome) redecoding.abandon();
  return outcome;
}

}  // namespace dewline::service
