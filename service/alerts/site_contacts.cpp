#include "service/alerts/site_contacts.hpp"

#include <algorithm>

#include "service/alerts/sites.hpp"
#include "service/series/latest.hpp"
#include "service/series/periods.hpp"
#include "service/site/spaces.hpp"
#include "storage/db/survey.hpp"
#include "storage/series/uplinks.hpp"

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;

Time surely_stopped_at(const LastContact& silent) { return silent.last_seen + 2 * silent.interval; }

bool stopped_with(const LastContact& silent, const LastContact& other, Time now) {
  return other.last_seen <= surely_stopped_at(silent) && other.silent_from > silent.last_seen &&
         now > other.last_seen + other.interval * 3 / 2;
}

struct Heard {
  SiteContacts::Site site;
  LastContact contact;
  std::map<std::string, std::pair<int, Time>> gateways;  // of its last frames: how often, and when last
};

// With no usual interval, nobody can say when a sensor stopped.
std::optional<Heard> heard_from(const storage::Snapshot& snapshot, const storage::Sensor& sensor, Time now) {
  constexpr std::size_t frames_looked_at = 5;
  const auto contact = sensor.retired ? std::nullopt : contact_with(snapshot, sensor, now);
  if (!contact || !contact->usual_interval) return std::nullopt;
  Heard heard{.contact = last_contact_of(*contact)};
  const TimeRange last_day{contact->last_seen - 24h, contact->last_seen + 1s};
  for (const storage::Uplink& uplink :
       storage::uplinks::between(snapshot, sensor.key, last_day, frames_looked_at, storage::Order::newest_first)) {
    if (!uplink.radio.gateway.empty())
      ++heard.gateways.try_emplace(uplink.radio.gateway, 0, uplink.time).first->second.first;
  }
  const auto usual = std::ranges::max_element(heard.gateways, {}, [](const auto& one) { return one.second; });
  if (usual != heard.gateways.end()) heard.contact.gateway = usual->first;
  if (const auto home = home_of(snapshot, sensor.key, moment(now)))
    heard.site = nearest_site(storage::spaces::lineage(snapshot, home->space));
  return heard;
}

}  // namespace

LastContact last_contact_of(const Contact& contact) {
  return {contact.last_seen, contact.usual_interval.value_or(1h), contact.silent_from};
}

std::size_t fell_silent_with(const LastContact& silent, std::span<const LastContact> site, Time now) {
  std::size_t stopped = 0;
  std::size_t heard = 0;
  for (const LastContact& other : site) {
    if (other.last_seen > surely_stopped_at(silent)) {
      ++heard;
    } else if (stopped_with(silent, other, now)) {
      ++stopped;
    }
  }
  return stopped >= 2 && stopped >= 4 * heard ? stopped : 0;
}

const std::vector<LastContact>& SiteContacts::at(const storage::Snapshot& snapshot, Site site, Time now) {
  if (now - read_at_ >= 1min) read(snapshot, now);
  return contacts_[site];
}

void SiteContacts::read(const storage::Snapshot& snapshot, Time now) {
  *this = {};
  const std::vector<storage::Sensor> all = storage::sensors::all(snapshot);
  for (std::size_t first = 0; first < all.size(); first += background_batch_size) {
    const auto some = std::span{all}.subspan(first, std::min(background_batch_size, all.size() - first));
    const auto found =
        storage::in_batches(snapshot, some, [&](const auto& sensor) { return heard_from(snapshot, sensor, now); });
    for (std::size_t at = 0; at < some.size(); ++at) {
      const std::optional<Heard>& heard = found[at];
      if (!heard) continue;
      contacts_[heard->site].push_back(heard->contact);
      for (const auto& [name, frames] : heard->gateways)
        gateways_[name].heard_at = std::max(gateways_[name].heard_at, frames.second);
      if (heard->gateways.empty()) continue;
      behind_gateways_.emplace(some[at].key, heard->contact);
      gateways_[heard->contact.gateway].sensors.emplace_back(heard->site, heard->contact);
    }
  }
  read_at_ = now;
}

std::optional<GatewaySilence> SiteContacts::gateway_silence(const storage::Snapshot& snapshot,
                                                            storage::SensorKey sensor, Site site, Time now) {
  at(snapshot, site, now);
  if (!behind_gateways_.contains(sensor)) return std::nullopt;
  const LastContact& silent = behind_gateways_.at(sensor);
  const Gateway& gateway = gateways_.at(silent.gateway);
  if (gateway.heard_at > surely_stopped_at(silent)) return std::nullopt;
  GatewaySilence silence{silent.gateway, gateway.heard_at};
  for (const auto& [its_site, other] : gateway.sensors) {
    if (!stopped_with(silent, other, now)) continue;
    ++silence.stopped;
    if (its_site == site) ++silence.stopped_here;
  }
  return silence;
}

}  // namespace dewline::service::alerts
