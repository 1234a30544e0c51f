// What the stores work on. Outside `storage` these are only handed along; `Database` makes them.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace dewline::storage {

class Connection;
class SuspectBlocks;

// The database cannot do its work just now: the disk is full or broken, or another process holds the lock.
struct Unavailable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The database as it was at one moment.
class Snapshot {
 public:
  explicit Snapshot(Connection& connection, SuspectBlocks* suspects = nullptr)
      : connection_(&connection), suspect_blocks_(suspects) {}

  Connection& connection() const { return *connection_; }
  SuspectBlocks* suspect_blocks() const { return suspect_blocks_; }  // null unless a `Database` made this

 private:
  Connection* connection_;
  SuspectBlocks* suspect_blocks_;
};

class Transaction : public Snapshot {
 public:
  using Snapshot::Snapshot;
  using Action = std::function<void()>;

  // Runs once the changes are on disk, and not at all if they are undone. It runs on the writer's thread, so it must
  // be quick, and must neither throw nor wait for a write.
  void after_commit(Action action) { actions_.push_back(std::move(action)); }
  std::vector<Action> take_actions() { return std::move(actions_); }

 private:
  std::vector<Action> actions_;
};

enum class SensorKey : std::int64_t {};
enum class SourceKey : std::int64_t {};
enum class BlockKey : std::int64_t {};

enum class Order { oldest_first, newest_first };

}  // namespace dewline::storage
