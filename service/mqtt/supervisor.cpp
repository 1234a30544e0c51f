#include "service/mqtt/supervisor.hpp"

#include <algorithm>
#include <map>

#include "service/ingest/backfill.hpp"
#include "service/mqtt/link.hpp"

namespace dewline::service::mqtt {
namespace {

struct Running {
  Running(Context& context, const Record& record) : revision(record.revision) {
    if (uses_mqtt(record.settings))
      link = std::jthread{[&context, record](const std::stop_token& stop) { keep_linked(context, record, stop); }};
    if (uses_backfill(record.settings)) backfill = start_backfill(context, record);
  }

  std::int64_t revision;
  std::jthread link;
  std::unique_ptr<TimedJob> backfill;
};

using RunningById = std::map<std::int64_t, Running>;

// The old work ends before the new begins, since both would have one client id.
void follow_database(Context& context, RunningById& running) {
  const std::vector<Record> records = context.database.read(storage::connections::all);
  std::erase_if(running, [&](const auto& entry) {
    const auto record = std::ranges::find(records, entry.first, &Record::id);
    return record == records.end() || record->revision != entry.second.revision;
  });
  for (const Record& record : records) running.try_emplace(record.id, context, record);
}

}  // namespace

std::unique_ptr<TimedJob> start_connections(Context& context) {
  const auto work = [&context, running = std::make_shared<RunningById>()](const std::stop_token& /*stop*/) {
    follow_database(context, *running);
    return Result<>{};
  };
  return std::make_unique<TimedJob>("Starting connections", std::chrono::milliseconds{250}, work);
}

}  // namespace dewline::service::mqtt
