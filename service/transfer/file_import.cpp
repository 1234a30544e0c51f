#include "service/transfer/file_import.hpp"

#include <algorithm>
#include <utility>

#include "core/base/month.hpp"
#include "core/base/text.hpp"
#include "core/block/block.hpp"
#include "service/platform/disk_room.hpp"
#include "service/series/periods.hpp"
#include "service/transfer/import_hashes.hpp"
#include "storage/series/readings.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

using storage::ImportKey;

constexpr std::size_t readings_per_chunk = block::max_readings;
constexpr double share_of_reading = 0.5;  // of the progress; the rest is for comparing and writing

std::int64_t id_of(ImportKey key) { return static_cast<std::int64_t>(key); }

Failure undone_meanwhile() { return fail(ErrorKind::conflict, "The import was undone before it had finished."); }

TimeRange period_of(const FileSensor& found) { return {found.first.time, found.last.time + Seconds{1}}; }

// Tells where sorted readings begin a new block. A chunk that ended elsewhere would have a block encoded twice.
class BlockEdges {
 public:
  bool is_at(const ReadingSorter::Entry& entry) {
    const bool is_edge =
        entry.sensor != sensor_ || !month_.contains(entry.reading.time) || count_ == block::max_readings;
    if (is_edge) {
      sensor_ = entry.sensor;
      month_ = month_around(entry.reading.time);
      count_ = 0;
    }
    ++count_;
    return is_edge;
  }

 private:
  std::size_t sensor_ = SIZE_MAX;
  TimeRange month_;
  std::size_t count_ = 0;
};

}  // namespace

Result<> FileImport::stage(const LoggerFile& file, const FileOptions& options, const OnProgress& on_progress) {
  file_name_ = printable(file.name, 200);
  file_hash_ = hash_of_file(*file.content, options.reader);
  // A file that is known is probably a repeat, so it is not listed as under way before that is settled.
  const auto known = context_.database.read(
      [this](const storage::Snapshot& snapshot) { return storage::imports::finished_with(snapshot, file_hash_, {}); });
  writes_ = !outcome_.is_dry_run && known.empty();
  ReadingSorter sorter;
  auto compared = read(file, options, sorter, on_progress).and_then([this] {
    return context_.database.read([this](const storage::Snapshot& snapshot) { return compare_with_stored(snapshot); });
  });
  if (!compared) return compared;
  writes_ = !outcome_.is_dry_run && !outcome_.is_repeat;
  return go_through(sorter, on_progress).map([this] { note_overlaps(); });
}

Result<> FileImport::finish(storage::Transaction& tx) {
  if (!key_) return {};
  if (auto checked = compare_with_stored(tx); !checked) return checked;
  if (outcome_.is_repeat || parts_.empty()) {
    storage::imports::remove(tx, *key_);
    return {};
  }
  for (std::size_t index = 0; index < parts_.size(); ++index) {
    const FileSensor& found = outcome_.report.sensors[index];
    if (auto room = storage::sensors::check_room_for(tx, found.id, context_.settings.max_sensors); !room) return room;
    if (!storage::imports::show_part(tx, parts_[index].source.value(), sensor_for(tx, found), parts_[index].written,
                                     found.first.time, found.last.time)) {
      return undone_meanwhile();
    }
  }
  storage::imports::finish(tx, *key_, readings_hash_, outcome_.report.findings.zone, context_.now());
  outcome_.id = id_of(*key_);
  for (const Part& part : parts_) outcome_.stored += part.written;
  return {};
}

void FileImport::abandon(storage::Transaction& tx) {
  if (key_) storage::imports::remove(tx, *key_);
}

Result<> FileImport::read(const LoggerFile& file, const FileOptions& options, ReadingSorter& sorter,
                          const OnProgress& on_progress) {
  ReadingsHash hash;
  last_written_at_ = context_.now();
  const auto on_reading = [&](std::size_t index, const std::string& id, const Reading& reading) {
    hash.add(index, id, reading);
    return sorter.add({index, reading});
  };
  const auto note_progress = [&](double fraction) {
    progress_pct_ = static_cast<int>(100 * share_of_reading * fraction);
    const bool is_overdue = writes_ && context_.now() > last_written_at_ + Seconds{1};
    return (is_overdue ? write_chunk() : Result<>{}).and_then([&] { return on_progress(share_of_reading * fraction); });
  };
  return read_logger_file(file, options, on_reading, note_progress).map([&](FileReport report) {
    outcome_.report = std::move(report);
    readings_hash_ = hash.finish();
  });
}

// Finds the readings that will not show, and writes all of them unless this is a dry run or a repeat.
Result<> FileImport::go_through(ReadingSorter& sorter, const OnProgress& on_progress) {
  const FileReport& report = outcome_.report;
  if (writes_) parts_.resize(report.sensors.size());
  UnseenFinder unseen{context_};
  BlockEdges edges;
  std::uint64_t done = 0;
  std::size_t waiting = 0;
  const auto end_chunk = [&] {
    done += std::exchange(waiting, 0);
    const double share = static_cast<double>(done) / static_cast<double>(report.findings.readings);
    const double fraction = share_of_reading + (1 - share_of_reading) * share;
    progress_pct_ = std::min(99, static_cast<int>(100 * fraction));
    return (writes_ ? write_chunk() : Result<>{}).and_then([&] { return on_progress(fraction); });
  };
  const auto take = [&](const ReadingSorter::Entry& entry) -> Result<> {
    if (edges.is_at(entry) && waiting >= readings_per_chunk) {
      if (auto ended = end_chunk(); !ended) return ended;
    }
    unseen.add(entry.sensor, report.sensors[entry.sensor].id, entry.reading);
    if (writes_) parts_[entry.sensor].waiting.push_back(entry.reading);
    ++waiting;
    return {};
  };
  return sorter.for_each_until_failure(take).and_then([&] { return waiting > 0 ? end_chunk() : Result<>{}; }).map([&] {
    outcome_.unseen = unseen.finish();
  });
}

Result<> FileImport::write_chunk() {
  if (auto room = check_room_in_database(context_.database.location()); !room) return room;
  const Time now = last_written_at_ = context_.now();
  const auto key = context_.database.write_chunk([&](storage::Transaction& tx) -> Result<ImportKey> {
    const ImportKey own = key_ ? *key_ : storage::imports::begin(tx, file_name_, file_hash_, now);
    if (!storage::imports::set_progress(tx, own, progress_pct_, now)) return undone_meanwhile();
    for (Part& part : parts_) {
      if (part.waiting.empty()) continue;
      if (!part.source) part.source = storage::imports::add_part(tx, own, now);
      part.written += part.waiting.size();
      if (!storage::imports::fill_part(tx, *part.source, std::exchange(part.waiting, {}))) return undone_meanwhile();
    }
    return own;
  });
  return key.map([this](ImportKey written) { key_ = written; });
}

Result<> FileImport::compare_with_stored(const storage::Snapshot& snapshot) {
  const auto& sensors = outcome_.report.sensors;
  for (const storage::Import& earlier : storage::imports::finished_with(snapshot, file_hash_, readings_hash_)) {
    const auto parts = storage::imports::parts_of(snapshot, earlier.key);
    const auto is_shared = [&](const storage::ImportPart& part) {
      return std::ranges::find(sensors, part.sensor_id, &FileSensor::id) != sensors.end();
    };
    if (earlier.readings_hash == readings_hash_) {
      if (parts.size() < sensors.size()) continue;  // a sensor has been deleted since
      outcome_.is_repeat = true;
      outcome_.id = id_of(earlier.key);
      return {};
    }
    if (std::ranges::any_of(parts, is_shared)) {
      return fail(ErrorKind::conflict,
                  "{} was imported before, and gave other readings then. To read it "
                  "with another zone or other options, undo that import first.",
                  file_name_.empty() ? "This file" : quote(file_name_));
    }
  }
  return {};
}

// This is done before the last step, which holds the write lock for all the files of a request.
void FileImport::note_overlaps() {
  if (outcome_.is_repeat) return;
  const auto& sensors = outcome_.report.sensors;
  context_.database.read([&](const storage::Snapshot& snapshot) {
    for (const FileSensor& found : sensors) {
      if (!has_readings_already(snapshot, found)) continue;
      outcome_.report.findings.notes.push_back(
          fmt::format("{} has readings in this period already. Where both have a value for the same second, the "
                      "earlier one is shown.",
                      found.id));
    }
  });
  for (std::size_t index = 0; index < parts_.size(); ++index) {
    staged_[sensors[index].id].push_back({parts_[index].source.value(), period_of(sensors[index])});
  }
}

bool FileImport::has_readings_already(const storage::Snapshot& snapshot, const FileSensor& found) const {
  const TimeRange period = period_of(found);
  const auto sensor = storage::sensors::find(snapshot, found.id);
  if (sensor && !storage::readings::of_sensor(snapshot, sensor->key, period, 1).empty()) return true;
  const auto earlier = staged_.find(found.id);
  return earlier != staged_.end() && std::ranges::any_of(earlier->second, [&](const StagedPart& part) {
           return overlap(period, part.period) &&
                  !storage::readings::of_source(snapshot, part.source, period, 1).empty();
         });
}

storage::SensorKey FileImport::sensor_for(storage::Transaction& tx, const FileSensor& found) const {
  if (const auto known = storage::sensors::find(tx, found.id)) return known->key;
  storage::Sensor sensor = storage::sensors::find_or_create(tx, found.id, context_.now());
  if (!found.name.empty() && found.name != found.id) sensor.name = found.name;
  storage::sensors::update(tx, sensor);
  return sensor.key;
}

}  // namespace dewline::service
