#pragma once

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <span>
#include <thread>
#include <vector>

#include "storage/db/database.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage {

// Runs the jobs that gathered during the last sync in one transaction, so that they share the next one.
class GroupWriter {
 public:
  static constexpr std::size_t max_waiting_jobs = 10'000;

  struct Entry {
    Database::Job job;
    Database::Done done;
    bool repeatable = false;
    Result<> outcome;
    std::vector<Transaction::Action> after_commit;
  };

  // `file` is null for PostgreSQL.
  GroupWriter(std::unique_ptr<Connection> connection, const sqlite::HeldFile* file, SuspectBlocks& suspect_blocks);
  ~GroupWriter();  // finishes the waiting jobs

  void submit(Entry entry);
  CommitStats stats() const;

 private:
  void write_until_closed();
  std::vector<Entry> next_group();
  void commit(std::vector<Entry>& group);
  void begin(std::span<const Entry> group);
  void run(std::span<Entry> group);
  void retry_in_halves(std::span<Entry> entries);
  bool attempt(std::span<Entry> entries);  // all of the jobs take effect, or none
  bool run_jobs(std::span<Entry> entries);

  std::unique_ptr<Connection> connection_;
  const sqlite::HeldFile* file_;
  SuspectBlocks& suspect_blocks_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Entry> waiting_;
  CommitStats stats_;
  bool closing_ = false;
  std::thread thread_;
};

}  // namespace dewline::storage
