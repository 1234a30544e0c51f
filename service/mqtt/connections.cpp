#include "service/mqtt/connections.hpp"

#include <sodium/core.h>
#include <sodium/randombytes.h>

#include "core/base/bytes.hpp"
#include "core/base/text.hpp"

namespace dewline::service::mqtt {
namespace {

namespace store = storage::connections;

constexpr std::size_t max_connections = 100;  // each has threads of its own

std::string random_seed() {
  if (sodium_init() < 0) throw std::runtime_error{"The system has no source of randomness."};
  Bytes seed(16);
  randombytes_buf(seed.data(), seed.size());
  return to_hex(seed);
}

}  // namespace

Result<Record> find_connection(const storage::Snapshot& snapshot, std::string_view id) {
  if (auto found = store::find(snapshot, parse_integer(id).value_or(0))) return std::move(*found);
  return not_found("There is no connection {}.", quote(id));
}

Result<Record> create_connection(Context& context, const Settings& settings) {
  return context.database.write([&](storage::Transaction& tx) -> Result<Record> {
    if (store::all(tx).size() >= max_connections) {
      return fail(ErrorKind::conflict, "There can be at most {} connections. Delete one first.", max_connections);
    }
    return store::find(tx, store::add(tx, settings, random_seed(), context.now())).value();
  });
}

Result<Record> change_connection(Context& context, std::string_view id,
                                 const std::function<Result<>(Settings&)>& change) {
  return context.database.write([&](storage::Transaction& tx) -> Result<Record> {
    const auto before = find_connection(tx, id);
    if (!before) return pass_on(before);
    Settings settings = before->settings;
    if (const auto changed = change(settings); !changed) return pass_on(changed);
    store::update(tx, before->id, settings);
    store::ask_for_backfill(tx, before->id);
    if (settings.kind == Kind::things_stack &&
        stored_uplinks_url_of(settings) != stored_uplinks_url_of(before->settings)) {
      store::rewind_backfill(tx, before->id, std::nullopt);
    }
    return find_connection(tx, id);
  });
}

Result<> delete_connection(Context& context, std::string_view id) {
  return context.database.write([&](storage::Transaction& tx) {
    return find_connection(tx, id).map([&](const Record& record) { store::remove(tx, record.id); });
  });
}

Result<Record> ask_for_backfill(Context& context, std::string_view id, std::optional<Time> from) {
  return context.database.write([&](storage::Transaction& tx) -> Result<Record> {
    const auto record = find_connection(tx, id);
    if (!record) return pass_on(record);
    if (!uses_backfill(record->settings)) {
      return fail(ErrorKind::conflict,
                  "Backfill needs a things_stack connection whose `enabled` and `backfill` are true.");
    }
    if (from && from < record->status.backfilled_until) store::rewind_backfill(tx, record->id, from);
    store::ask_for_backfill(tx, record->id);
    return find_connection(tx, id);
  });
}

}  // namespace dewline::service::mqtt
