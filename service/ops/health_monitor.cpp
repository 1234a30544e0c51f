#include "service/ops/health_monitor.hpp"

#include <ctime>

#include "service/ops/warnings.hpp"
#include "storage/db/installation.hpp"
#include "storage/db/write_record.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

using namespace std::chrono_literals;
using Warning = warnings::Kind;

// Unlike the steady clock, this runs on while the machine sleeps.
Seconds uptime() {
  timespec time{};
  ::clock_gettime(CLOCK_BOOTTIME, &time);
  return Seconds{time.tv_sec};
}

std::string describe_damage(const std::vector<storage::damage::DamagedBlock>& blocks) {
  if (blocks.empty()) return {};
  const auto& first = blocks.front();
  return fmt::format(
      "The readings of {} {}{} are damaged and left out. All others are readable. Check the disk, and "
      "use `dewline repair` with an older backup.",
      first.sensor_id, period_of(first), blocks.size() > 1 ? ", and more that `dewline check` lists," : "");
}

std::string describe_failure(std::string_view cause) {
  return fmt::format(
      "New readings are refused, because the database cannot be written: {}. Check that its disk has room. Dewline "
      "goes on by itself once it can write.",
      cause);
}

std::string describe_disk(const std::optional<DiskUse>& use) {
  constexpr std::uintmax_t low_bytes = 200'000'000;
  if (!use || use->free_bytes >= low_bytes) return {};
  return fmt::format("The database's disk has {} MB free. Make room: once it is full, new readings are refused.",
                     use->free_bytes / 1'000'000);
}

std::string describe_sensor_count(std::size_t count, std::size_t max_count) {
  if (count < max_count) return {};
  return fmt::format(
      "New sensors are refused, because their limit of {} is reached. Delete those that you do not need, or raise the "
      "setting max_sensors.",
      max_count);
}

std::string describe_folder(const BackupFolder& backups) {
  if (!backups.settings().every || !backups.shares_disk_with_database()) return {};
  return "The backups are on the same disk as the database, and would be lost with it. Set backups.folder to a folder "
         "on another disk, or download a backup regularly.";
}

}  // namespace

Caretaker::Caretaker(Context& context, BackupFolder backups)
    : context_(context),
      backups_(std::move(backups)),
      started_at_(context.now()),
      notifier_(context),
      watching_("Watching the server", 1s,
                [this](const std::stop_token& /*stop*/) {
                  watch();
                  return Result<>{};
                }),
      backing_up_("Backing up", std::min<Seconds>(backups_.settings().every.value_or(10min), 10min),
                  std::bind_front(&Caretaker::back_up_if_due, this)),
      telling_("Telling of warnings", 1s, [this](const std::stop_token& stop) {
        notifier_.tell(warnings::current(), uptime(), stop);
        return Result<>{};
      }) {
  context_.caretaker = this;
}

Caretaker::~Caretaker() { context_.caretaker = nullptr; }

std::optional<DiskUse> Caretaker::disk_use() const {
  namespace fs = std::filesystem;
  std::error_code error;
  DiskUse use{.free_bytes = fs::space(backups_.database(), error).available};
  if (error) return std::nullopt;
  for (const char* suffix : {"", "-wal"}) {
    const std::uintmax_t size = fs::file_size(backups_.database() + suffix, error);
    if (!error) use.database_bytes += size;
  }
  return use;
}

Result<Backup> Caretaker::back_up(Backup::Kind kind, const std::stop_token& stop) {
  if (const auto checked = check_is_file(backups_.database()); !checked) return pass_on(checked);
  const std::lock_guard lock{backup_mutex_};
  auto backup = backups_.add(kind, context_.now(), stop);
  if (!stop.stop_requested()) {
    warnings::set(Warning::backup_failed, backup ? "" : "The last backup failed. " + backup.error().message);
  }
  return backup;
}

// A new database's emptiness must not push out the backups of one that was lost. A failure is a warning already.
Result<> Caretaker::back_up_if_due(const std::stop_token& stop) {
  const bool is_due = check_is_file(backups_.database()) && backups_.is_due(context_.now());
  if (is_due && context_.database.read(storage::sensors::count) > 0) {
    std::ignore = back_up(Backup::Kind::scheduled, stop);
  }
  return {};
}

bool Caretaker::can_write() {
  try_writing_after(1s);
  return !is_failing_;
}

// Commits that change nothing succeed on a full disk, so only a trial shows whether writing works. After a failure it
// is large, lest it fit in a last corner where real writes do not.
void Caretaker::try_writing_after(Seconds pause) {
  const std::unique_lock lock{trial_mutex_, std::try_to_lock};
  if (!lock) return;
  const bool has_news = !is_failing_ && storage::write_record().failed_commits != failures_seen_;
  if (!has_news && last_trial_ && uptime() - *last_trial_ < (is_failing_ ? 1s : pause)) return;
  last_trial_ = uptime();
  const std::size_t size_bytes = has_news || is_failing_ ? 128 * 1024 : 1;
  const auto written = context_.database.write([&](storage::Transaction& tx) {
    // SQLite skips a write that would change nothing.
    const bool was_a = storage::settings::get(tx, "write_trial").value_or("").starts_with('a');
    storage::settings::set(tx, "write_trial", std::string(size_bytes, was_a ? 'b' : 'a'));
    clock_.record(tx, context_.now(), uptime());
    return Result<>{};
  });
  const storage::WriteRecord record = storage::write_record();
  failures_seen_ = record.failed_commits;
  is_failing_ = !written;
  warnings::set(Warning::writes_failing, written ? "" : describe_failure(record.last_failure));
}

// Others' failures are heeded within a second. The rest can wait.
void Caretaker::watch() {
  if (!last_look_ || uptime() - *last_look_ >= 1min) {
    last_look_ = uptime();
    update_warnings();
  }
  try_writing_after(1min);
}

void Caretaker::update_warnings() {
  warnings::set(Warning::disk_low, describe_disk(disk_use()));
  warnings::set(Warning::backups_share_disk, describe_folder(backups_));
  context_.database.read([&](const storage::Snapshot& snapshot) {
    warnings::set(Warning::damaged_readings, describe_damage(storage::damage::set_aside_so_far(snapshot)));
    warnings::set(Warning::sensor_limit,
                  describe_sensor_count(storage::sensors::count(snapshot), context_.settings.max_sensors));
    if (const std::unique_lock lock{trial_mutex_, std::try_to_lock}) {
      warnings::set(Warning::clock_wrong, clock_.check(snapshot, context_.now(), uptime()));
    }
  });
}

}  // namespace dewline::service
