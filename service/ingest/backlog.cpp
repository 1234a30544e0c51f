#include "service/ingest/backlog.hpp"

#include <algorithm>
#include <limits>

#include "core/base/stop.hpp"
#include "service/ops/write_in_steps.hpp"
#include "service/platform/disk_room.hpp"
#include "storage/series/backlogs.hpp"
#include "storage/series/readings.hpp"
#include "storage/site/sensor_limit.hpp"

namespace dewline::service {
namespace {

using storage::Snapshot;
using storage::SourceKey;
using storage::Transaction;

Failure interrupted() {
  return fail(ErrorKind::unavailable, "Nothing was stored, because the post was interrupted. Send it again.");
}

// Repeats `work` until it returns false, or the disk has too little room.
Result<> write_in_short_steps(Context& context, const std::stop_token& stop,
                              const std::function<bool(Transaction&)>& work) {
  Result<> room;
  const auto written = write_in_steps(context, stop, [&](Transaction& tx) {
    room = check_room_in_database(context.database.location());
    return room && repeat_for_one_step([&] { return work(tx); });
  });
  return written ? room : written;
}

// Oldest first, since of two values for one second the earlier post's counts.
Result<> merge_up_to(Context& context, SourceKey last, const std::stop_token& stop) {
  return write_in_short_steps(context, stop, [&](Transaction& tx) {
    const auto part = storage::backlogs::next_to_merge(tx);
    if (!part || part->source > last) return false;
    announce(context, tx, storage::sensors::find(tx, part->sensor).value(),
             storage::backlogs::merge_some(tx, *part, context.now()));
    return true;
  });
}

}  // namespace

Result<std::size_t> Backlog::store(ReadingsBySensor readings, const std::stop_token& stop) {
  const StopScope scope{stop};
  const auto admitted = context_.database.read([&](const Snapshot& snapshot) {
    keep_what_is_new(snapshot, std::move(readings));
    return check_sensor_limit(snapshot);
  });
  if (!admitted) return pass_on(admitted);
  std::size_t count = 0;
  for (const Part& part : parts_) count += part.readings.size();

  const auto shown =
      write_hidden(stop).and_then([&] { return context_.database.write([&](Transaction& tx) { return show(tx); }); });
  if (const auto backlog = key(); backlog && !shown) {
    // Should this fail too, the sweeper finds the hidden sources a day later.
    context_.database.write([&](Transaction& tx) -> Result<> {
      storage::backlogs::discard_if_hidden(tx, *backlog);
      return {};
    });
  }
  return shown.map([&] { return count; });
}

Result<> Backlog::merge(const std::stop_token& stop) {
  return parts_.empty() ? Result<>{} : merge_up_to(context_, parts_.back().source.value(), stop);
}

// Comparing is most of the work of a post that comes again, and a reader holds up no one.
void Backlog::keep_what_is_new(const Snapshot& snapshot, ReadingsBySensor readings) {
  while (!readings.empty()) {
    const auto next = readings.extract(readings.begin());
    Part part{.sensor_id = next.key()};
    if (const auto sensor = storage::sensors::find(snapshot, part.sensor_id)) part.sensor = sensor->key;
    part.readings = part.sensor ? storage::backlogs::not_yet_posted(snapshot, *part.sensor, next.mapped())
                                : storage::readings::lacking_in(snapshot, {}, next.mapped());
    if (!part.readings.empty()) parts_.push_back(std::move(part));
  }
}

// `show` has the last word. But a sender that makes up an id for each reading would leave a source to sweep for each.
Result<> Backlog::check_sensor_limit(const Snapshot& snapshot) const {
  std::vector<std::string> new_ids;
  for (const Part& part : parts_) {
    if (!part.sensor) new_ids.push_back(part.sensor_id);
  }
  return storage::sensors::check_room_for_new(snapshot, new_ids, context_.settings.max_sensors);
}

Result<> Backlog::write_hidden(const std::stop_token& stop) {
  if (parts_.empty()) return {};
  auto written = write_in_short_steps(context_, stop, [this](Transaction& tx) { return write_some(tx); });
  if (!written || parts_written_ == parts_.size()) return written;
  return interrupted();
}

bool Backlog::write_some(Transaction& tx) {
  constexpr std::size_t readings_per_round = 8192;
  Part& part = parts_[parts_written_];
  if (!part.source) {
    part.source = storage::backlogs::add_part(tx, key(), part.sensor_id, part.sensor, context_.now());
  }
  const std::size_t count = std::min(readings_per_round, part.readings.size() - readings_written_);
  if (!storage::backlogs::fill_part(tx, *part.source, std::span{part.readings}.subspan(readings_written_, count))) {
    return false;
  }
  readings_written_ += count;
  if (readings_written_ < part.readings.size()) return true;
  readings_written_ = 0;
  part.readings = std::vector<Reading>{};
  return ++parts_written_ < parts_.size();
}

// With nothing to show there is still a commit, which proves that what was found to be stored is safe.
Result<> Backlog::show(Transaction& tx) {
  if (parts_.empty()) return {};
  const SourceKey backlog = key().value();
  const auto new_ids = storage::backlogs::new_sensor_ids(tx, backlog);
  if (auto room = storage::sensors::check_room_for_new(tx, new_ids, context_.settings.max_sensors); !room) return room;
  if (storage::backlogs::show(tx, backlog, context_.now()) == parts_.size()) return {};
  return interrupted();
}

// Waiting for room is no failure, and a disk that is nearly full has a warning of its own.
Result<> merge_backlogs(Context& context, const std::stop_token& stop) {
  const auto has_room = [&] { return check_room_in_database(context.database.location()).has_value(); };
  if (!context.database.read(storage::backlogs::next_to_merge) || !has_room()) return {};
  const auto merged = merge_up_to(context, SourceKey{std::numeric_limits<std::int64_t>::max()}, stop);
  return has_room() ? merged : Result<>{};
}

}  // namespace dewline::service
