#include "service/transfer/imports.hpp"

#include <sodium.h>

#include <algorithm>
#include <deque>

#include "core/base/text.hpp"
#include "core/logger/limits.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sources.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

using storage::ImportKey;

constexpr std::size_t readings_per_chunk = 10'000;

std::int64_t id_of(ImportKey key) { return static_cast<std::int64_t>(key); }

// BLAKE2b.
class Hash {
 public:
  Hash() { crypto_generichash_init(&state_, nullptr, 0, crypto_generichash_BYTES); }

  void add(std::string_view bytes) { crypto_generichash_update(&state_, bytes_of(bytes).data(), bytes.size()); }

  void add(std::int64_t number) {
    std::array<char, 8> bytes{};
    for (std::size_t at = 0; at < bytes.size(); ++at) bytes[at] = static_cast<char>(number >> (8 * at));
    add(std::string_view{bytes.data(), bytes.size()});
  }

  Bytes finish() {
    Bytes hash(crypto_generichash_BYTES);
    crypto_generichash_final(&state_, hash.data(), hash.size());
    return hash;
  }

 private:
  crypto_generichash_state state_{};
};

// Each sheet of a workbook counts as a file.
Bytes hash_of_file(const ByteSource& content, const logger::Options& options) {
  Hash hash;
  hash.add(options.sheet.value_or(""));
  if (content.size() > logger::max_file_bytes) return {};  // which the reader refuses at once
  std::string block(64U << 10, '\0');
  for (std::uint64_t offset = 0; offset < content.size(); offset += block.size()) {
    hash.add(std::string_view{block.data(), content.read(offset, block)});
  }
  return hash.finish();
}

Failure undone_meanwhile() { return fail(ErrorKind::conflict, "The import was undone before it had finished."); }

// One file on its way in.
class FileImport {
 public:
  FileImport(Context& context, bool dry_run) : context_(context), outcome_{.is_dry_run = dry_run} {}

  Result<> stage(const LoggerFile& file, const FileOptions& options, const OnProgress& on_progress) {
    file_name_ = printable(file.name, 200);
    file_hash_ = hash_of_file(*file.content, options.reader);
    // A file that is known is probably a repeat, which is quicker to confirm than to write.
    const auto known = context_.database.read([this](const storage::Snapshot& snapshot) {
      return storage::imports::finished_with(snapshot, file_hash_, {});
    });
    if (outcome_.is_dry_run || !known.empty()) {
      auto checked = read(file, options, on_progress).and_then([this] {
        return context_.database.read([this](const storage::Snapshot& snapshot) { return compare(snapshot); });
      });
      if (!checked || outcome_.is_dry_run || outcome_.is_repeat) return checked;
    }
    writes_ = true;
    return read(file, options, on_progress).and_then([this] { return waiting_ > 0 ? write_chunk() : Result<>{}; });
  }

  Result<> finish(storage::Transaction& tx) {
    if (!key_) return {};
    if (auto checked = compare(tx); !checked) return checked;
    if (outcome_.is_repeat || parts_.empty()) {
      storage::imports::remove(tx, *key_);
      return {};
    }
    for (std::size_t index = 0; index < parts_.size(); ++index) {
      const FileSensor& found = outcome_.report.sensors[index];
      if (auto room = storage::sensors::check_room_for(tx, found.id, context_.settings.max_sensors); !room) return room;
      if (!storage::imports::show_part(tx, parts_[index].source.value(), sensor_for(tx, found), found.first.time,
                                       found.last.time)) {
        return undone_meanwhile();
      }
    }
    storage::imports::finish(tx, *key_, readings_hash_, outcome_.report.findings.zone, context_.now());
    outcome_.key = key_;
    outcome_.stored = stored_;
    return {};
  }

  void abandon(storage::Transaction& tx) {
    if (key_) storage::imports::remove(tx, *key_);
  }

  bool has_written() const { return key_.has_value(); }
  ImportOutcome take_outcome() { return std::move(outcome_); }

 private:
  struct Part {
    std::optional<storage::SourceKey> source;
    std::vector<Reading> waiting;
  };

  Result<> read(const LoggerFile& file, const FileOptions& options, const OnProgress& on_progress) {
    Hash hash;
    std::size_t sensors_seen = 0;
    last_written_at_ = context_.now();
    const auto on_reading = [&](std::size_t index, const std::string& id, const Reading& reading) {
      if (index == sensors_seen) hash.add(fmt::format("{}={};", sensors_seen++, id));
      hash.add(to_unix(reading.time) * static_cast<std::int64_t>(logger::max_sensors) +
               static_cast<std::int64_t>(index));
      for (const QuantityInfo& kind : quantities) {
        if (const auto steps = reading.values.steps(kind.quantity))
          hash.add(std::int64_t{*steps} * 256 + static_cast<int>(kind.quantity));
      }
      return writes_ ? keep(index, reading) : Result<>{};
    };
    const auto note_progress = [&](double fraction) {
      progress_pct_ = std::min(99, static_cast<int>(100 * fraction));
      const bool is_overdue = writes_ && context_.now() > last_written_at_ + Seconds{1};
      return (is_overdue ? write_chunk() : Result<>{}).and_then([&] { return on_progress(fraction); });
    };
    return read_logger_file(file, options, on_reading, note_progress).map([&](FileReport report) {
      outcome_.report = std::move(report);
      readings_hash_ = hash.finish();
    });
  }

  Result<> keep(std::size_t index, const Reading& reading) {
    if (index == parts_.size()) parts_.emplace_back();
    parts_[index].waiting.push_back(reading);
    return ++waiting_ < readings_per_chunk ? Result<>{} : write_chunk();
  }

  Result<> write_chunk() {
    const Time now = last_written_at_ = context_.now();
    waiting_ = 0;
    const auto key = context_.database.write_chunk([&](storage::Transaction& tx) -> Result<ImportKey> {
      const ImportKey own = key_ ? *key_ : storage::imports::begin(tx, file_name_, file_hash_, now);
      if (!storage::imports::set_progress(tx, own, progress_pct_, now)) return undone_meanwhile();
      for (Part& part : parts_) {
        if (part.waiting.empty()) continue;
        if (!part.source) part.source = storage::imports::add_part(tx, own, now);
        if (!storage::sources::is_hidden(tx, *part.source)) return undone_meanwhile();
        stored_ += storage::readings::add(tx, *part.source, std::exchange(part.waiting, {})).size();
      }
      return own;
    });
    return key.map([this](ImportKey written) { key_ = written; });
  }

  // With what is stored already.
  Result<> compare(const storage::Snapshot& snapshot) {
    const auto& sensors = outcome_.report.sensors;
    for (const storage::Import& earlier : storage::imports::finished_with(snapshot, file_hash_, readings_hash_)) {
      const auto parts = storage::imports::parts_of(snapshot, earlier.key);
      const auto is_shared = [&](const storage::ImportPart& part) {
        return std::ranges::find(sensors, part.sensor_id, &FileSensor::id) != sensors.end();
      };
      if (earlier.readings_hash == readings_hash_) {
        if (parts.size() < sensors.size()) continue;  // a sensor has been deleted since
        outcome_.is_repeat = true;
        outcome_.key = earlier.key;
        return {};
      }
      if (std::ranges::any_of(parts, is_shared)) {
        return fail(ErrorKind::conflict,
                    "{} was imported before, as import {}, and gave other readings then. To read it "
                    "with another zone or other options, undo that import first.",
                    file_name_.empty() ? "This file" : file_name_, id_of(earlier.key));
      }
    }
    for (const FileSensor& found : sensors) note_overlap(snapshot, found);
    return {};
  }

  void note_overlap(const storage::Snapshot& snapshot, const FileSensor& found) {
    const auto sensor = storage::sensors::find(snapshot, found.id);
    const TimeRange period{found.first.time, found.last.time + Seconds{1}};
    if (!sensor || storage::readings::of_sensor(snapshot, sensor->key, period, 1).empty()) return;
    outcome_.report.findings.notes.push_back(
        fmt::format("{} has readings in this period already. Where both have a value for the same second, the earlier "
                    "one is shown.",
                    found.id));
  }

  storage::SensorKey sensor_for(storage::Transaction& tx, const FileSensor& found) const {
    if (const auto known = storage::sensors::find(tx, found.id)) return known->key;
    storage::Sensor sensor = storage::sensors::find_or_create(tx, found.id, context_.now());
    if (!found.name.empty() && found.name != found.id) sensor.name = found.name;
    storage::sensors::update(tx, sensor);
    return sensor.key;
  }

  Context& context_;
  ImportOutcome outcome_;
  std::string file_name_;
  Bytes file_hash_;
  Bytes readings_hash_;
  bool writes_ = false;
  std::optional<ImportKey> key_;
  std::vector<Part> parts_;
  std::size_t waiting_ = 0;
  std::uint64_t stored_ = 0;
  int progress_pct_ = 0;
  Time last_written_at_;
};

// Abandons what it has written, unless it finishes. Should that fail too, the sweeper does it a day later.
class Batch {
 public:
  explicit Batch(Context& context) : context_(context) {}
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  ~Batch() {
    if (is_finished_) return;
    for_all_that_wrote([](FileImport& file, storage::Transaction& tx) {
      file.abandon(tx);
      return Result<>{};
    });
  }

  FileImport& add(bool dry_run) { return files_.emplace_back(context_, dry_run); }

  Result<std::vector<ImportOutcome>> finish() {
    const auto done = for_all_that_wrote([](FileImport& file, storage::Transaction& tx) { return file.finish(tx); });
    if (!done) return pass_on(done);
    is_finished_ = true;
    std::vector<ImportOutcome> outcomes;
    outcomes.reserve(files_.size());
    for (FileImport& file : files_) outcomes.push_back(file.take_outcome());
    return outcomes;
  }

 private:
  Result<> for_all_that_wrote(const std::function<Result<>(FileImport&, storage::Transaction&)>& act) {
    if (std::ranges::none_of(files_, &FileImport::has_written)) return {};
    return context_.database.write([&](storage::Transaction& tx) -> Result<> {
      for (FileImport& file : files_) {
        if (auto done = act(file, tx); !done) return done;
      }
      return {};
    });
  }

  Context& context_;
  std::deque<FileImport> files_;
  bool is_finished_ = false;
};

// Work under way reports every second or two, so after a long silence it has been killed.
bool is_listed(const storage::Import& import, Time now) {
  return import.finished_at || import.updated_at > now - std::chrono::minutes{1};
}

ImportKey key_for(std::string_view id) { return ImportKey{parse_integer(id).value_or(0)}; }
Failure no_such_import(std::string_view id) { return not_found("There is no import {}.", quote(id)); }

}  // namespace

Result<std::vector<ImportOutcome>> import_files(Context& context, const std::vector<OpenFile>& files,
                                                const FileOptions& options, bool dry_run,
                                                const ShowProgress& show_progress) {
  FileOptions settled = options.in(context.settings, context.now());
  settled.needs_ids = !dry_run;
  Batch batch{context};
  for (std::size_t done = 0; done < files.size(); ++done) {
    const auto note_progress = progress_of_file(show_progress, done, files.size());
    const auto staged = files[done]().and_then(
        [&](const LoggerFile& file) { return batch.add(dry_run).stage(file, settled, note_progress); });
    if (!staged) return pass_on(staged);
  }
  return batch.finish();
}

std::vector<ImportEntry> list_imports(Context& context) {
  return context.database.read([now = context.now()](const storage::Snapshot& snapshot) {
    std::vector<ImportEntry> entries;
    for (const storage::Import& import : storage::imports::all(snapshot)) {
      if (is_listed(import, now)) entries.push_back({import, storage::imports::parts_of(snapshot, import.key)});
    }
    return entries;
  });
}

Result<ImportEntry> find_import(Context& context, std::string_view id) {
  return context.database.read([&](const storage::Snapshot& snapshot) -> Result<ImportEntry> {
    const auto import = storage::imports::find(snapshot, key_for(id));
    if (!import || !is_listed(*import, context.now())) return no_such_import(id);
    return ImportEntry{*import, storage::imports::parts_of(snapshot, import->key)};
  });
}

Result<> undo_import(Context& context, std::string_view id) {
  return context.database.write([id](storage::Transaction& tx) -> Result<> {
    if (!storage::imports::remove(tx, key_for(id))) return no_such_import(id);
    return {};
  });
}

void write_fields(json::Writer& writer, const ImportOutcome& outcome) {
  const std::uint64_t readings = outcome.report.findings.readings;
  writer.field("id", outcome.key ? std::optional{id_of(*outcome.key)} : std::nullopt)
      .field("dry_run", outcome.is_dry_run)
      .field("repeat", outcome.is_repeat)
      .field("stored", outcome.stored)
      .field("duplicates", outcome.is_dry_run && !outcome.is_repeat ? 0 : readings - outcome.stored);
  write_fields(writer, outcome.report);
}

void write_fields(json::Writer& writer, const ImportEntry& entry) {
  const storage::Import& import = entry.import;
  std::int64_t readings = 0;
  for (const storage::ImportPart& part : entry.parts) readings += part.readings;
  writer.field("id", id_of(import.key))
      .field("file", import.file_name.empty() ? std::nullopt : std::optional{import.file_name})
      .field("state", import.finished_at ? "done" : "running")
      .field("progress_pct", import.progress_pct)
      .field("imported_at", import.finished_at)
      .field("tz", import.time_zone == "" ? std::nullopt : import.time_zone)
      .field("readings", readings);
  writer.key("sensors").objects(entry.parts, [&](const storage::ImportPart& part) {
    writer.field("id", part.sensor_id)
        .field("readings", part.readings)
        .field("first_at", part.first)
        .field("last_at", part.last);
  });
}

}  // namespace dewline::service
