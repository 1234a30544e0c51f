#include "service/ops/cluster.hpp"

#include <optional>

#include "service/ops/peer_readings.hpp"
#include "service/platform/log.hpp"
#include "service/platform/timed_job.hpp"
#include "storage/db/postgres/peers.hpp"

namespace dewline::service {
namespace {

class Member {
 public:
  Member(Context& context, ClusterCallbacks callbacks)
      : context_(context),
        callbacks_(std::move(callbacks)),
        job_("Keeping in touch with other servers", std::chrono::milliseconds{100},
             [this](const std::stop_token& /*stop*/) { return poll(); }) {}

 private:
  Result<> poll() try {
    if (!peers_) {
      peers_.emplace(context_.database.location());
      if (was_disconnected_) callbacks_.on_missed_readings();
    }
    if (peers_->is_outdated()) {
      withdraw();
    } else {
      lead_if_nobody_does();
      follow_share();
    }
    announce_peer_readings(context_, peers_->receive());
    return {};
  } catch (const storage::Unavailable&) {
    if (leader_jobs_) log::warning("This server no longer leads, because it has lost touch with the database.");
    stop_jobs();
    peers_.reset();
    was_disconnected_ = true;
    throw;
  }

  void stop_jobs() {
    shared_jobs_.stop();
    share_.reset();
    leader_jobs_.reset();
  }

  // Its jobs could store nothing, and would keep the newer servers from doing them.
  void withdraw() {
    if (share_) log::warning("A newer Dewline has upgraded the database, so this server leaves its jobs to that.");
    stop_jobs();
    peers_->withdraw();
  }

  void lead_if_nobody_does() {
    if (leader_jobs_ || !peers_->try_to_lead()) return;
    auto jobs = std::make_unique<Jobs>();
    callbacks_.start_leader_jobs(*jobs);
    leader_jobs_ = std::move(jobs);
    log::info("This server now leads: it runs the messages, connections and upkeep.");
  }

  void follow_share() {
    const auto now = std::chrono::steady_clock::now();
    if (share_ && now - counted_at_ < std::chrono::milliseconds{500}) return;
    counted_at_ = now;
    const auto [index, count] = peers_->place();
    const Share share{index, count};
    if (share == share_) return;
    shared_jobs_.stop();
    callbacks_.start_shared_jobs(shared_jobs_, share);
    share_ = share;
    log::info("This server now has share {} of {} of the alerts and forecasts.", index + 1, count);
  }

  Context& context_;
  ClusterCallbacks callbacks_;
  std::optional<storage::postgres::Peers> peers_;
  std::unique_ptr<Jobs> leader_jobs_;  // after `peers_`, so that they stop before the lead is given up
  std::optional<Share> share_;
  std::chrono::steady_clock::time_point counted_at_;
  Jobs shared_jobs_;
  bool was_disconnected_ = false;
  TimedJob job_;
};

}  // namespace

std::shared_ptr<void> join_cluster(Context& context, ClusterCallbacks callbacks) {
  return std::make_shared<Member>(context, std::move(callbacks));
}

}  // namespace dewline::service
