#include "service/transfer/import_upkeep.hpp"

#include "service/ops/write_in_steps.hpp"
#include "service/platform/disk_room.hpp"
#include "service/platform/log.hpp"
#include "storage/series/import_packing.hpp"
#include "storage/series/import_pieces.hpp"

namespace dewline::service {

using std::chrono::steady_clock;
using storage::Transaction;

Result<> pack_imports(Context& context, std::chrono::seconds limit, const std::stop_token& stop) {
  const auto deadline = steady_clock::now() + limit;
  const auto has_room = [&location = context.database.location()] {
    return check_room_in_database(location) && !log_outgrows_disk(location);
  };
  if (!context.database.read(storage::import_packing::is_needed) || !has_room()) return {};
  return write_in_steps(context, stop, [&](Transaction& tx) {
    return repeat_for_one_step([&] { return storage::import_packing::pack_some(tx); }) &&
           steady_clock::now() < deadline && has_room();
  });
}

bool undo_imports_for_one_step(Transaction& tx) {
  return repeat_for_one_step([&] { return storage::import_pieces::cut_undone(tx); });
}

Result<> finish_undoing_imports(Context& context, const std::stop_token& stop) {
  if (!context.database.read(storage::import_pieces::any_undone)) return {};
  return write_in_steps(context, stop, undo_imports_for_one_step);
}

void pack_imports_if_possible(Context& context, std::chrono::seconds limit) try {
  const auto packed = pack_imports(context, limit);
  if (!packed) log::debug("Packing imports is left for later: {}", packed.error().message);
} catch (const storage::Unavailable& error) {
  log::debug("Packing imports is left for later: {}", error.what());
}

}  // namespace dewline::service
