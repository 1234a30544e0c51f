#include "service/ops/housekeeping.hpp"

#include "service/ingest/redecode.hpp"
#include "service/ops/clock_monitor.hpp"
#include "service/platform/log.hpp"
#include "service/series/summaries.hpp"
#include "storage/series/damage.hpp"
#include "storage/series/readings.hpp"
#include "storage/series/sweep.hpp"
#include "storage/series/uplinks.hpp"

namespace dewline::service {
namespace {

using storage::Snapshot;
using storage::Transaction;

// Each step is a transaction, and says whether there may be more to do.
Result<> repeat(Context& context, const std::stop_token& stop, const std::function<bool(Transaction&)>& step) {
  while (!stop.stop_requested()) {
    const auto more = context.database.write_chunk([&](Transaction& tx) -> Result<bool> { return step(tx); });
    if (!more) return pass_on(more);
    if (!*more) break;
  }
  return {};
}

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
  return repeat(context, stop, [&](Transaction& tx) {
    storage::sweep_some(tx, context.now());
    return has_work(tx);
  });
}

// Rows take longer to read, but late readings are cheaper to add to them, and sensors send their history for some days
// after an outage. So each Thursday seals what came before that week's Monday.
Result<> seal(Context& context, const std::stop_token& stop) {
  const auto three_days_ago = std::chrono::floor<std::chrono::days>(context.now()) - std::chrono::days{3};
  const Time before = three_days_ago - (std::chrono::weekday{three_days_ago} - std::chrono::Monday);
  return repeat(context, stop, [&](Transaction& tx) {
    storage::readings::seal_some(tx, before);
    return storage::readings::needs_sealing(tx, before);
  });
}

Result<> prune(Context& context, const std::stop_token& stop) {
  std::optional<storage::UplinkKey> last = storage::UplinkKey{};
  return repeat(context, stop, [&](Transaction& tx) {
    last = storage::uplinks::prune_some(tx, *last, trusted_time(tx, context.now()) - context.settings.keep_uplinks_for);
    return last.has_value();
  });
}

}  // namespace

Result<> set_damaged_blocks_aside(Context& context) {
  const auto suspects = storage::damage::take_suspects();
  if (suspects.empty()) return {};
  return context.database.write([&](Transaction& tx) {
    for (const storage::blocks::Key key : suspects) {
      if (!storage::blocks::verify(tx, key)) storage::damage::set_aside(tx, key);
    }
    for (const auto& block : storage::damage::set_aside_so_far(tx)) {
      log::error("The readings of {} {} are damaged and left out. Check the disk, and use `dewline repair`.",
                 block.sensor_id, period_of(block));
    }
    return Result<>{};
  });
}

Result<> tidy_up(Context& context, const std::stop_token& stop) {
  Result<> decoded = decode_waiting_uplinks(context, stop);
  return sweep(context, stop).and_then([&] { return set_damaged_blocks_aside(context); }).and_then([&] {
    return decoded;
  });
}

Result<> compact(Context& context, const std::stop_token& stop) {
  return seal(context, stop)
      .and_then([&] { return prune(context, stop); })
      .and_then([&] { return repeat(context, stop, storage::release_space); })
      .and_then([&] { return prepare_summaries(context, stop); });
}

std::unique_ptr<TimedJob> start_tidying(Context& context) {
  return std::make_unique<TimedJob>("Tidying up", std::chrono::seconds{1}, std::bind_front(tidy_up, std::ref(context)));
}

std::unique_ptr<TimedJob> start_compacting(Context& context) {
  return std::make_unique<TimedJob>("Compacting", std::chrono::minutes{10},
                                    std::bind_front(compact, std::ref(context)));
}

}  // namespace dewline::service
