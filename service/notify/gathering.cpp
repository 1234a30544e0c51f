#include "service/notify/gathering.hpp"

#include <algorithm>

#include "core/alert/incident.hpp"
#include "service/alerts/kind.hpp"
#include "service/notify/destination_kind.hpp"
#include "service/series/periods.hpp"
#include "service/site/sensor_state.hpp"
#include "storage/alerts/alerts.hpp"

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;
using alert::Alert;
using storage::Snapshot;

constexpr Seconds shortest_wait = 5s;  // for readings that have come, and are still to be judged
constexpr Seconds longest_wait = 30min;
constexpr Seconds longest_wait_of_ending = 3h;
constexpr std::size_t most_looked_at = 200;  // alerts, spaces or sensors, since all this runs within a write

// Whether the destination has been told of another alert of the same incident, which is not resolved.
bool knows_of_others(const Snapshot& snapshot, const Alert& alert, const storage::Space& site,
                     std::int64_t destination) {
  auto alerts = storage::alerts::newest_first(
      snapshot, {.highest_state = alert::State::acknowledged, .kind = alert.finding.kind, .space = site.key},
      most_looked_at);
  if (std::ranges::count(alerts, alert.id, &Alert::id) == 0) alerts.push_back(alert);
  alert::Sites sites;
  for (const Alert& one : alerts) sites[one.space.value()] = site.id;
  const auto is_known = [&](const Alert& other) {
    return other.id != alert.id && storage::alerts::recipients_of(snapshot, other.id).contains(destination);
  };
  return std::ranges::any_of(incidents_of(std::move(alerts), sites), [&](const alert::Incident& incident) {
    return std::ranges::count(incident, alert.id, &Alert::id) > 0 && std::ranges::any_of(incident, is_known);
  });
}

// All of the site's other spaces, unless it is large.
std::vector<storage::Space> some_others_in(const Snapshot& snapshot, const storage::Space& site, const Alert& alert) {
  std::vector<storage::Space> spaces = storage::spaces::children(snapshot, site.key);
  for (std::size_t at = 0; at < spaces.size() && at < most_looked_at; ++at)
    std::ranges::move(storage::spaces::children(snapshot, spaces[at].key), std::back_inserter(spaces));
  std::erase_if(spaces, [&](const storage::Space& one) { return one.id == alert.space; });
  return spaces;
}

// When the sensors in the site's other spaces will have shown whether they have the trouble too. Each that has not
// reported since the alert's reading gets two turns, since a frame may be lost. In a large site, some stand for all.
Time end_of_round(const Snapshot& snapshot, const Alert& alert, const storage::Space& site, Time now) {
  std::size_t looked_at = 0;
  Time end = now;
  for (const storage::Space& space : some_others_in(snapshot, site, alert)) {
    for (const storage::Placement& placement : storage::placements::in_space(snapshot, space.key, moment(now))) {
      if (++looked_at > most_looked_at) return end;
      const auto contact = contact_with(snapshot, storage::sensors::find(snapshot, placement.sensor).value(), now);
      if (!contact) continue;
      end = std::max(end, now + shortest_wait);
      if (contact->usual_interval && contact->last_seen < alert.finding.time) {
        end = std::max(end, contact->last_seen + 2 * *contact->usual_interval + shortest_wait);
      }
      if (end >= now + longest_wait) return now + longest_wait;
    }
  }
  return end;
}

}  // namespace

Time gathered_until(const Snapshot& snapshot, const Alert& alert, alert::Event event, const storage::Destination& to,
                    Time now, bool follows_others) {
  const bool is_ending = event == alert::Event::resolved;
  const bool may_wait =
      is_ending || (event == alert::Event::opened && alert.finding.severity != alert::Severity::critical);
  const bool is_of_whole_site = kind_of(alert.finding.kind).model.scope == alert::Scope::site;
  if (!may_wait || !alert.space || is_of_whole_site || kind_of(to).is_program) return now;
  const Time with_stragglers = now + (is_ending ? longest_wait_of_ending : longest_wait);
  if (follows_others) return with_stragglers;
  const storage::Space site =
      storage::spaces::lineage(snapshot, storage::spaces::find(snapshot, *alert.space).value().key).back();
  if (knows_of_others(snapshot, alert, site, to.id)) return with_stragglers;
  return is_ending ? now : end_of_round(snapshot, alert, site, now);
}

}  // namespace dewline::service::alerts
