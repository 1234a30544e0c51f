#include "service/ingest/posted_readings.hpp"

#include <utility>

#include "core/sensor/failed_read.hpp"
#include "core/sensor/sensor_id.hpp"
#include "service/ingest/backlog.hpp"
#include "service/ingest/decoding.hpp"
#include "service/platform/log.hpp"

namespace dewline::service {
namespace {

// A message names the reading by its place in the request.
Result<std::vector<PostedReading>> checked(const std::vector<NewReading>& readings, const TimeZone& zone, Time now) {
  std::vector<PostedReading> all;
  all.reserve(readings.size());
  for (const NewReading& reading : readings) {
    auto sensor_id = parse_sensor_id(reading.sensor);
    if (!sensor_id) return invalid("[{}].sensor: {}", all.size(), sensor_id.error().message);
    const Time time = reading.time.in(zone);
    if (!is_believable(time, now)) {
      return invalid(
          "[{}].time: It is before 2000 or more than a day ahead. Check the sender's clock; import older files.",
          all.size());
    }
    if (reading.values.empty()) return invalid("[{}] has no measurement, such as temperature_c or rh_pct.", all.size());
    all.push_back({std::move(*sensor_id), {time, reading.values}});
  }
  return all;
}

// A failed read is the sensor's fault and not the sender's, so it does not refuse the readings that came with it.
std::size_t drop_failed_reads(std::vector<PostedReading>& posted) {
  std::size_t count = 0;
  for (PostedReading& one : posted) count += drop_failed_read(one.reading.values) ? 1 : 0;
  std::erase_if(posted, [](const PostedReading& one) { return one.reading.values.empty(); });
  return count;
}

}  // namespace

void PostedReadings::add(const std::vector<NewReading>& readings, std::function<void(Result<PostedCounts>)> done) {
  auto posted = checked(readings, context_.time_zone(), context_.now());
  if (!posted) {
    done(pass_on(posted));
    return;
  }
  const std::size_t failed_reads = drop_failed_reads(*posted);
  post_readings_later(context_, std::move(*posted),
                      [failed_reads, done = std::move(done)](Result<PostedCounts> counts) {
                        if (counts) counts->failed_reads = failed_reads;
                        done(std::move(counts));
                      });
}

Result<PostedCounts> PostedReadings::add_many(std::vector<NewReading> readings, const std::stop_token& stop) {
  constexpr std::size_t most_in_one_transaction = 1000;
  auto posted = checked(std::exchange(readings, {}), context_.time_zone(), context_.now());
  if (!posted) return pass_on(posted);
  const std::size_t failed_reads = drop_failed_reads(*posted);
  const std::size_t count = posted->size();
  if (count <= most_in_one_transaction) {
    return context_.database.write([&](storage::Transaction& tx) { return post_readings(context_, tx, *posted); })
        .map([&](PostedCounts made) {
          return PostedCounts{made.stored, made.duplicates, failed_reads};
        });
  }
  ReadingsBySensor grouped = by_sensor(std::exchange(*posted, {}));
  Backlog backlog{context_};
  std::unique_lock lock{backlog_mutex_};
  const auto stored = backlog.store(std::move(grouped), stop);
  lock.unlock();
  if (!stored) return pass_on(stored);
  // Before the answer, so that a sender cannot pile backlogs up faster than they are merged.
  if (const auto merged = backlog.merge(stop); !merged) {
    log::warning("A large post is stored, and will be tidied up later: {}", merged.error().message);
  }
  return PostedCounts{*stored, count - *stored, failed_reads};
}

}  // namespace dewline::service
