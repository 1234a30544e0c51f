#include "service/ops/backup_folder.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/base/text.hpp"
#include "service/platform/log.hpp"
#include "storage/db/engine.hpp"
#include "storage/db/sqlite/file.hpp"

namespace dewline::service {
namespace {

namespace fs = std::filesystem;

constexpr std::array kinds{Backup::Kind::scheduled, Backup::Kind::manual, Backup::Kind::upgrade};
constexpr std::string_view draft_prefix = ".dewline-draft-";

// 20260301T120000Z, since Windows and USB sticks allow no colon in a name.
std::string compact(Time time) {
  std::string text = format_rfc3339(time);
  std::erase_if(text, [](char c) { return c == '-' || c == ':'; });
  return text;
}

std::optional<Backup> parse_name(const std::string& name) {
  const auto parts = split(name, '-');
  if (parts.size() < 3 || parts[1].size() != compact(Time{}).size()) return std::nullopt;
  std::string fingerprint{parts[1]};
  const auto time = parse_rfc3339(fingerprint.insert(13, ":").insert(11, ":").insert(6, "-").insert(4, "-"));
  if (!time) return std::nullopt;
  for (const Backup::Kind kind : kinds) {
    const Backup backup{.kind = kind, .created_at = *time, .has_damage = parts.size() > 3};
    if (backup.name() == name) return backup;
  }
  return std::nullopt;
}

std::vector<fs::directory_entry> entries_of(const fs::path& folder) {
  std::error_code missing;
  return {fs::directory_iterator{folder, missing}, fs::directory_iterator{}};
}

Failure cannot(std::string_view verb, const fs::path& path, int error = errno) {
  return fail(ErrorKind::unavailable, "Cannot {} {}: {}.", verb, path.string(), std::generic_category().message(error));
}

Result<> sync(const fs::path& path) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return cannot("open", path);
  // Some network file systems cannot sync a folder.
  const Result<> synced = ::fsync(file) == 0 || errno == EINVAL ? Result<>{} : cannot("write", path);
  ::close(file);
  return synced;
}

// So that the server can still use what an administrator's command made.
void give_to_owner_of(const fs::path& model, const fs::path& path) {
  struct stat status {};
  if (::geteuid() != 0 || ::stat(model.c_str(), &status) != 0) return;
  if (::lchown(path.c_str(), status.st_uid, status.st_gid) != 0) log::debug("{} stays root's.", path.string());
}

// A backup must never be what fills the database's disk.
Result<> check_room(const std::string& database, const fs::path& folder) {
  constexpr std::uintmax_t reserve_bytes = 50'000'000;
  std::error_code error;
  const std::uintmax_t needed = fs::file_size(database, error) + reserve_bytes;
  if (error) return cannot("read", database, error.value());
  const std::uintmax_t available = fs::space(folder, error).available;
  if (error || available >= needed) return {};
  return fail(ErrorKind::unavailable, "A copy needs {} MB in {}, and {} MB are free. Make room, or use another disk.",
              needed / 1'000'000, folder.string(), available / 1'000'000);
}

// A copy under a hidden name, removed unless it is published.
class Draft {
 public:
  explicit Draft(fs::path folder) : folder_(std::move(folder)) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (path_.empty()) return;
    for (const char* suffix : {"", "-journal"}) ::unlink((path_ + suffix).c_str());
  }

  Result<storage::Findings> copy_and_verify(const std::string& database, const std::stop_token& stop = {}) {
    auto findings = check_room(database, folder_)
                        .and_then([&] { return create(); })
                        .and_then([&] { return storage::sqlite::copy_into(database, path_, stop); })
                        .and_then([&] { return sync(path_); })
                        .and_then([&] { return storage::sqlite::inspect(path_, stop); });
    if (!findings || findings->file_faults.empty()) return findings;
    return fail(ErrorKind::unavailable, "The copy of {} is faulty: {}. Run `dewline check`, and check the disk.",
                database, printable(findings->file_faults.front()));
  }

  const std::string& path() const { return path_; }

  Result<> publish(const fs::path& name) {
    if (::rename(path_.c_str(), (folder_ / name).c_str()) != 0) return cannot("write", folder_ / name);
    path_.clear();
    return sync(folder_);
  }

 private:
  Result<> create() {
    std::string path = folder_ / fmt::format("{}XXXXXX", draft_prefix);
    const int file = ::mkostemp(path.data(), O_CLOEXEC);  // with mode 0600
    if (file < 0) return cannot("write to", folder_);
    ::close(file);
    path_ = std::move(path);
    return {};
  }

  fs::path folder_;
  std::string path_;
};

// What a power cut left behind.
void remove_old_drafts(const fs::path& folder) {
  for (const fs::directory_entry& entry : entries_of(folder)) {
    std::error_code ignored;
    const bool is_old = entry.last_write_time(ignored) < fs::file_time_type::clock::now() - std::chrono::days{1};
    if (is_old && entry.path().filename().string().starts_with(draft_prefix)) fs::remove(entry, ignored);
  }
}

// Takes them newest first.
std::vector<Time> first_of_last_months(const std::vector<Backup>& backups, std::size_t month_count) {
  std::map<std::chrono::year_month, Time, std::greater<>> firsts;
  for (const Backup& backup : backups) {
    const std::chrono::year_month_day date{std::chrono::floor<std::chrono::days>(backup.created_at)};
    firsts[date.year() / date.month()] = backup.created_at;
  }
  std::vector<Time> times;
  for (const auto& [month, time] : firsts) {
    if (times.size() < month_count) times.push_back(time);
  }
  return times;
}

// The log goes along: it holds the newest commits, and beside another file it would corrupt that.
Result<bool> move_database(const std::string& from, const std::string& to) {
  bool any_moved = false;
  for (const char* suffix : {"-shm", "-wal", "-journal", ""}) {
    const bool moved = ::rename((from + suffix).c_str(), (to + suffix).c_str()) == 0;
    if (!moved && errno != ENOENT) return cannot("move", from + suffix);
    any_moved |= moved;
  }
  return any_moved;
}

}  // namespace

std::string Backup::name() const {
  return fmt::format("dewline-{}-{}{}.db", compact(created_at), name_of(kind), has_damage ? "-damaged" : "");
}

std::string_view name_of(Backup::Kind kind) {
  constexpr std::array<std::string_view, kinds.size()> names{"scheduled", "manual", "upgrade"};
  return names.at(static_cast<std::size_t>(kind));
}

Result<> check_is_file(const std::string& database) {
  if (!storage::is_postgres(database)) return {};
  return fail(ErrorKind::conflict, "Back up a PostgreSQL database with pg_dump, and restore it with pg_restore.");
}

Result<> check_backup(const std::string& backup) {
  return storage::sqlite::inspect(backup).and_then([&](const storage::Findings& findings) -> Result<> {
    if (findings.file_faults.empty()) return {};
    return invalid("{} is damaged itself, so try another backup.", backup);
  });
}

BackupFolder::BackupFolder(std::string database, BackupSettings settings)
    : database_(std::move(database)),
      settings_(std::move(settings)),
      path_(fs::absolute(settings_.folder.empty() ? database_ + "-backups" : settings_.folder)) {}

std::vector<Backup> BackupFolder::list() const {
  std::vector<Backup> backups;
  for (const fs::directory_entry& entry : entries_of(path_)) {
    auto backup = parse_name(entry.path().filename());
    std::error_code gone;
    if (backup) backup->size_bytes = entry.file_size(gone);
    if (backup && !gone) backups.push_back(*backup);
  }
  std::ranges::sort(backups, std::greater{}, &Backup::created_at);
  return backups;
}

// One from the future, made while the clock was wrong, does not count.
bool BackupFolder::is_due(Time now) const {
  return settings_.every && std::ranges::none_of(list(), [&](const Backup& backup) {
           const Seconds age = now - backup.created_at;
           return backup.kind == Backup::Kind::scheduled && age >= Seconds{0} && age < *settings_.every;
         });
}

bool BackupFolder::shares_disk_with_database() const {
  struct stat database {};
  struct stat folder {};
  return ::stat(database_.c_str(), &database) == 0 &&
         (::stat(path_.c_str(), &folder) == 0 || ::stat(path_.parent_path().c_str(), &folder) == 0) &&
         database.st_dev == folder.st_dev;
}

Result<Backup> BackupFolder::add(Backup::Kind kind, Time now, const std::stop_token& stop) const {
  if (const auto checked = check_is_file(database_); !checked) return pass_on(checked);
  // Not its parents: if those are missing, a disk is probably not mounted.
  if (::mkdir(path_.c_str(), 0700) == 0) {
    give_to_owner_of(database_, path_);
  } else if (errno != EEXIST) {
    return cannot("make the folder", path_);
  }
  remove_old_drafts(path_);
  Draft draft{path_};
  const auto findings = draft.copy_and_verify(database_, stop);
  if (!findings) return pass_on(findings);
  for (const auto& block : findings->damaged_blocks) storage::damage::note_suspect(block.key);
  const Backup backup{kind, now, !findings->damaged_blocks.empty(), fs::file_size(draft.path())};
  give_to_owner_of(database_, draft.path());
  if (const auto published = draft.publish(backup.name()); !published) return pass_on(published);
  log::info("Backed up to {}", (path_ / backup.name()).string());
  rotate(backup);
  return backup;
}

Result<> BackupFolder::add_if_upgrade_is_due(Time now) const {
  if (!check_is_file(database_) || !storage::sqlite::needs_upgrade(database_)) return {};
  const auto backup = add(Backup::Kind::upgrade, now);
  if (backup) return {};
  return fail(ErrorKind::unavailable, "The database was not upgraded, because it could not be backed up first. {}",
              backup.error().message);
}

// A backup with damage never pushes out a sound one, which may be all that still has those readings.
void BackupFolder::rotate(const Backup& added) const {
  auto peers = list();
  std::erase_if(peers, [&](const Backup& one) { return one.kind != added.kind || one.has_damage != added.has_damage; });
  auto kept = first_of_last_months(peers, added.kind == Backup::Kind::scheduled ? settings_.keep_months : 0);
  // Whatever the clock says, the new one is the newest.
  std::ranges::stable_partition(peers, [&](const Backup& one) { return one.created_at == added.created_at; });
  for (std::size_t index = settings_.keep; index < peers.size(); ++index) {
    if (std::ranges::count(kept, peers[index].created_at) > 0) continue;
    const fs::path old = path_ / peers[index].name();
    if (::unlink(old.c_str()) != 0) log::warning("{}", cannot("remove", old).value().message);
  }
}

Result<WrittenBackup> back_up_to(const std::string& database, const fs::path& destination, Time now) {
  fs::path path = fs::absolute(destination);
  if (fs::is_directory(path) || !path.has_filename()) path /= fmt::format("dewline-{}.db", compact(now));
  if (fs::exists(path)) return fail(ErrorKind::conflict, "{} exists already. Name a new file.", path.string());
  Draft draft{path.parent_path()};
  return draft.copy_and_verify(database).and_then([&](const storage::Findings& findings) {
    return draft.publish(path.filename()).map([&] { return WrittenBackup{path, findings}; });
  });
}

Result<Restored> restore(const std::string& backup, const std::string& database, Time now) {
  const fs::path path = fs::weakly_canonical(fs::absolute(database));
  const std::string aside = fmt::format("{}-replaced-{}", path.string(), compact(now));
  if (fs::exists(aside)) return fail(ErrorKind::conflict, "{} exists already. Try again.", aside);
  const auto in_use = fail(ErrorKind::conflict, "{} is in use. Stop Dewline first.", database);
  if (storage::sqlite::is_in_use(path)) return in_use;
  Draft draft{path.parent_path()};
  const auto findings = draft.copy_and_verify(backup);
  if (!findings) return check_backup(backup).and_then([&]() -> Result<Restored> { return pass_on(findings); });
  give_to_owner_of(fs::exists(path) ? path : path.parent_path(), draft.path());
  if (storage::sqlite::is_in_use(path)) return in_use;  // copying takes a while
  return move_database(path, aside).and_then([&](bool moved) {
    return draft.publish(path.filename()).map([&] {
      return Restored{moved ? std::optional{aside} : std::nullopt, *findings};
    });
  });
}

}  // namespace dewline::service
