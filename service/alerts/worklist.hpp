// The sensors and spaces that wait to be evaluated, and why.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>

#include "storage/alerts/alerts.hpp"

namespace dewline::service::alerts {

// Why a subject is evaluated, other than that its turn has come.
struct Reason {
  std::optional<Time> earliest_arrival;   // the time of the oldest reading that has just come
  bool may_have_missed_readings = false;  // late readings may have been stored, and not announced
  bool was_hurried = false;               // readings have come that the kinds which can wait have not seen
};

// The most urgent first. The first three are for new readings, by what they look like.
enum class Urgency : std::uint8_t { wet, damp, ordinary, round };

class Worklist {
 public:
  using Queue = std::map<std::uint64_t, storage::SubjectKey>;  // in the order of their coming

  // A subject can be in several queues, and keeps its place in each. Its reasons are joined.
  void add(Urgency urgency, storage::SubjectKey subject, const Reason& reason = {});

  // Out of all queues.
  Reason take(storage::SubjectKey subject);
  // Only for its new readings. All else waits for its turn in this round or the next.
  Reason take_in_a_hurry(storage::SubjectKey subject);

  const Queue& queue(Urgency urgency) const { return queues_.at(static_cast<std::size_t>(urgency)); }
  std::size_t count_down_to(Urgency least) const;
  bool has(storage::SubjectKey subject, Urgency least) const;  // in that queue, or a more urgent one

 private:
  static constexpr std::size_t queue_count = 4;
  struct Entry {
    Reason reason;
    std::array<std::uint64_t, queue_count> places{};  // 0 where it is not in the queue
  };

  void leave_queues(Entry& entry, Urgency least);

  std::map<storage::SubjectKey, Entry, storage::SubjectOrder> entries_;
  std::array<Queue, queue_count> queues_;
  std::uint64_t last_place_ = 0;
};

}  // namespace dewline::service::alerts
