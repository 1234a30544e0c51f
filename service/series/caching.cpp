#include "service/series/caching.hpp"

#include <set>

#include "service/platform/rest.hpp"
#include "service/series/refresher.hpp"
#include "storage/series/arrivals.hpp"

namespace dewline::service {

CacheDependencies new_dependencies() { return {Fingerprint{}.add(version())}; }

storage::Version version_of(const storage::Snapshot& snapshot, const CacheDependencies& dependencies) {
  storage::Version version;
  for (const auto sensor : std::set(dependencies.sensors.begin(), dependencies.sensors.end()))
    version.include(snapshot, sensor);
  for (const auto site : std::set(dependencies.weather_sites.begin(), dependencies.weather_sites.end()))
    version.include_weather(snapshot, site);
  return version;
}

void keep_in_cache(Context& context, storage::SubjectKey owner, storage::cache::Kind kind,
                   storage::cache::Entry entry) {
  auto put = [owner, kind, entry = std::move(entry)](storage::Transaction& tx) {
    storage::cache::put(tx, owner, kind, entry);
    return Result<>{};
  };
  context.database.write_later(storage::ConcurrentJob{.store = std::move(put)}, [](const Result<>& /*kept*/) {});
}

void for_each_subject(Context& context, const std::stop_token& stop,
                      const std::function<void(const storage::Snapshot&, const Subject&)>& visit) {
  const auto visit_all = [&](Subject::Kind kind, const auto& listed) {
    for (const auto& one : listed) {
      if (stop.stop_requested()) return;
      const auto began = std::chrono::steady_clock::now();
      context.database.read([&](const storage::Snapshot& snapshot) {
        if (const auto subject = find_subject(snapshot, kind, one.id)) visit(snapshot, *subject);
      });
      rest_for(3 * (std::chrono::steady_clock::now() - began), stop);
      if (Refresher::is_any_at_work()) rest_for(std::chrono::seconds{1}, stop);
    }
  };
  visit_all(Subject::Kind::sensor, context.database.read(storage::sensors::all));
  visit_all(Subject::Kind::space, context.database.read(storage::spaces::all));
}

}  // namespace dewline::service
