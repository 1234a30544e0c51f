#include "service/ops/housekeeping.hpp"

#include "service/ingest/backlog.hpp"
#include "service/ingest/doubted_times.hpp"
#include "service/ingest/redecode.hpp"
#include "service/ops/disk_use.hpp"
#include "service/ops/write_in_steps.hpp"
#include "service/platform/log.hpp"
#include "service/transfer/import_upkeep.hpp"
#include "storage/db/sqlite/held_file.hpp"
#include "storage/series/sweep.hpp"

namespace dewline::service {
namespace {

using storage::Snapshot;
using storage::Transaction;

Result<> decode_waiting_uplinks(Context& context, const std::stop_token& stop) {
  for (const storage::SensorKey sensor : context.database.read(storage::sensors::needing_decoding)) {
    if (stop.stop_requested()) break;
    if (auto decoded = redecode(context, sensor, [](storage::Sensor& /*unchanged*/) {}); !decoded) return decoded;
  }
  return {};
}

Result<> sweep(Context& context, const std::stop_token& stop) {
  const auto has_work = [now = context.now()](const Snapshot& snapshot) {
    return storage::needs_sweeping(snapshot, now);
  };
  if (!context.database.read(has_work)) return {};
  const auto swept = write_in_steps(context, stop, [&](Transaction& tx) {
    storage::sweep_some(tx, context.now());
    return has_work(tx);
  });
  return swept.and_then([&] { return write_in_steps(context, stop, storage::release_space); });
}

// If nobody else has the file open, whoever began that work is gone. Otherwise it is swept away a day later.
void discard_killed_work(Context& context) {
  const storage::sqlite::HeldFile* file = context.database.file();
  if (file == nullptr) return;
  std::ignore = context.database.write([&](Transaction& tx) {
    if (!file->is_shared()) storage::discard_unfinished_work(tx);
    return Result<>{};
  });
}

}  // namespace

Result<> tidy_up(Context& context, const std::stop_token& stop) {
  Result<> decoded =
      settle_doubted_times(context, stop).and_then([&] { return decode_waiting_uplinks(context, stop); });
  return finish_undoing_imports(context, stop)
      .and_then([&] { return sweep(context, stop); })
      .and_then([&] { return merge_backlogs(context, stop); })
      .and_then([&] { return pack_imports(context, std::chrono::seconds{10}, stop); })
      .and_then([&] { return decoded; });
}

void give_room_back_if_short(Context& context) try {
  const auto disk = disk_use_of(context.database.location());
  if (disk && disk->is_low()) std::ignore = sweep(context, {});
} catch (const std::exception& error) {
  log::debug("Sweeping is left for later: {}", error.what());
}

std::unique_ptr<TimedJob> start_tidying(Context& context) {
  discard_killed_work(context);
  return std::make_unique<TimedJob>("Tidying up", std::chrono::seconds{1}, std::bind_front(tidy_up, std::ref(context)));
}

}  // namespace dewline::service
