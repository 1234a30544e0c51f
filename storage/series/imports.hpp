// The record of imported files, and which sources each has filled.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/base/bytes.hpp"
#include "core/sensor/reading.hpp"
#include "storage/db/transaction.hpp"

namespace dewline::storage {

enum class ImportKey : std::int64_t {};

struct ImportPart {
  std::string sensor_id;
  std::int64_t readings = 0;
  Time first;
  Time last;
};

struct Import {
  ImportKey key{};
  std::string file_name;
  Bytes file_hash;
  Time updated_at;
  int progress_pct = 0;

  // Set when it finishes.
  std::optional<Time> finished_at;
  std::optional<Bytes> readings_hash;
  std::optional<std::string> time_zone;
};

namespace imports {

// The newest `limit` with a key below `before`, newest first. Those that are unfinished and have been silent since
// `silent_since` are left out.
std::vector<Import> newest(const Snapshot& snapshot, ImportKey before, std::size_t limit, Time silent_since);
std::optional<Import> find(const Snapshot& snapshot, ImportKey key);
std::vector<Import> finished_with(const Snapshot& snapshot, ByteView file_hash, ByteView readings_hash);  // either
std::vector<ImportPart> parts_of(const Snapshot& snapshot, ImportKey key);  // of sensors that still exist
std::map<ImportKey, std::vector<ImportPart>> parts_of_all(const Snapshot& snapshot, ImportKey first, ImportKey last);

ImportKey begin(Transaction& tx, std::string_view file_name, ByteView file_hash, Time now);
bool set_progress(Transaction& tx, ImportKey key, int progress_pct, Time now);  // false if it has been removed

// A hidden source that has no sensor yet, so that an import that fails leaves none behind.
SourceKey add_part(Transaction& tx, ImportKey key, Time now);

// Takes readings in ascending time, one for each second, that follow the part's others. False if it has been swept
// away.
bool fill_part(Transaction& tx, SourceKey source, std::span<const Reading> readings);

// False if it has been swept away.
bool show_part(Transaction& tx, SourceKey source, SensorKey sensor, std::size_t reading_count, Time first, Time last);
void finish(Transaction& tx, ImportKey key, ByteView readings_hash, std::string_view time_zone, Time now);

// With its readings, finished or not, but those that share a source go only by `import_pieces::cut_undone`. False if
// there is no such import.
bool remove(Transaction& tx, ImportKey key);

}  // namespace imports
}  // namespace dewline::storage
