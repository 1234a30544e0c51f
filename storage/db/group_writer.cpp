#include "storage/db/group_writer.hpp"

#include <algorithm>
#include <iterator>
#include <new>

#include "storage/db/engine.hpp"
#include "storage/db/sqlite/held_file.hpp"
#include "storage/series/arrivals.hpp"

namespace dewline::storage {
namespace {

template <class Exception>
void throw_if_lost(const sqlite::HeldFile* file) {
  const auto loss = file != nullptr ? file->loss() : std::nullopt;
  if (loss) throw Exception{std::string{sqlite::describe(*loss)}};
}

std::vector<const Arrival*> arrivals_in(std::span<const GroupWriter::Entry> entries) {
  std::vector<const Arrival*> all;
  for (const GroupWriter::Entry& entry : entries) {
    if (const auto* job = entry.job.target<ConcurrentJob>()) {
      for (const Arrival& arrival : job->arrivals) all.push_back(&arrival);
    }
  }
  return all;
}

}  // namespace

GroupWriter::GroupWriter(std::unique_ptr<Connection> connection, const sqlite::HeldFile* file,
                         SuspectBlocks& suspect_blocks)
    : connection_(std::move(connection)),
      file_(file),
      suspect_blocks_(suspect_blocks),
      thread_([this] { write_until_closed(); }) {}

GroupWriter::~GroupWriter() {
  {
    const std::lock_guard lock{mutex_};
    closing_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void GroupWriter::submit(Entry entry) {
  std::unique_lock lock{mutex_};
  if (waiting_.size() >= max_waiting_jobs) {
    lock.unlock();
    entry.done(fail(ErrorKind::unavailable, "Too many writes are waiting, so this one was not stored. Send it again."));
    return;
  }
  waiting_.push_back(std::move(entry));
  lock.unlock();
  changed_.notify_one();
}

CommitStats GroupWriter::stats() const {
  const std::lock_guard lock{mutex_};
  return stats_;
}

void GroupWriter::write_until_closed() {
  for (auto group = next_group(); !group.empty(); group = next_group()) commit(group);
}

// Empty only when closing.
std::vector<GroupWriter::Entry> GroupWriter::next_group() {
  constexpr std::ptrdiff_t max_group_size = 1000;
  std::unique_lock lock{mutex_};
  changed_.wait(lock, [this] { return closing_ || !waiting_.empty(); });
  const auto end = waiting_.begin() + std::min(std::ssize(waiting_), max_group_size);
  std::vector<Entry> group(std::make_move_iterator(waiting_.begin()), std::make_move_iterator(end));
  waiting_.erase(waiting_.begin(), end);
  return group;
}

// A commit counts only if it is in the file that the next start will open.
void GroupWriter::commit(std::vector<Entry>& group) {
  try {
    throw_if_lost<Unavailable>(file_);
    begin(group);
    run(group);
    connection_->commit();
    throw_if_lost<InDoubt>(file_);
    const std::lock_guard lock{mutex_};
    ++stats_.succeeded;
  } catch (const std::exception& error) {
    {
      const std::lock_guard lock{mutex_};
      ++stats_.failed;
      stats_.last_failure = error.what();
    }
    connection_->roll_back();
    const bool is_in_doubt = dynamic_cast<const InDoubt*>(&error) != nullptr;
    const Failure failure = fail(ErrorKind::unavailable, "{}, because the database cannot be written: {}.",
                                 is_in_doubt ? "This may not have been stored" : "Nothing was stored", error.what());
    for (Entry& entry : group) entry.outcome = failure;
  }
  for (Entry& entry : group) {
    if (entry.outcome) {
      for (const auto& action : entry.after_commit) action();
    }
    entry.done(std::move(entry.outcome));
  }
}

void GroupWriter::begin(std::span<const Entry> group) {
  const auto is_concurrent = [](const Entry& entry) { return entry.job.target<ConcurrentJob>() != nullptr; };
  if (!std::ranges::all_of(group, is_concurrent)) {
    connection_->begin_write();
    return;
  }
  std::set<std::string_view> sensor_ids;
  for (const Arrival* arrival : arrivals_in(group)) sensor_ids.insert(arrival->sensor_id);
  connection_->begin_write_to(sensor_ids);
}

// A job that fails is undone alone. A savepoint costs more than most jobs do, so the repeatable jobs go first, as one
// batch. The group's first batch needs none: it can roll back the transaction.
void GroupWriter::run(std::span<Entry> group) {
  const std::size_t others = std::ranges::stable_partition(group, &Entry::repeatable).size();
  const auto first = group.first(std::max<std::size_t>(1, group.size() - others));
  if (!run_jobs(first)) {
    connection_->roll_back();
    begin(group);
    retry_in_halves(first);
  }
  for (Entry& entry : group.subspan(first.size())) attempt({&entry, 1});
}

// The error of a deferred statement does not tell which job it came from.
void GroupWriter::retry_in_halves(std::span<Entry> entries) {  // NOLINT(misc-no-recursion): ten deep at most
  if (entries.size() == 1) return;
  for (const auto half : {entries.first(entries.size() / 2), entries.subspan(entries.size() / 2)}) {
    if (!attempt(half)) retry_in_halves(half);
  }
}

bool GroupWriter::attempt(std::span<Entry> entries) {
  Transaction tx{*connection_};
  execute(tx, "SAVEPOINT job");
  const bool all_succeeded = run_jobs(entries);
  if (!all_succeeded) {
    execute(tx, "ROLLBACK TO job");
    connection_->forget();
  }
  execute(tx, "RELEASE job");
  return all_succeeded;
}

// Stops at the first job that fails. `Unavailable` fails the whole group, since the engine may have dropped the
// transaction.
bool GroupWriter::run_jobs(std::span<Entry> entries) {
  Transaction tx{*connection_, &suspect_blocks_};
  return std::ranges::all_of(entries, [&](Entry& entry) {
    try {
      if (&entry == &entries.front()) read_ahead(tx, arrivals_in(entries));
      entry.outcome = entry.job(tx);
      if (entry.outcome && &entry == &entries.back()) flush(tx);
    } catch (const Unavailable&) {
      throw;
    } catch (const std::bad_alloc&) {
      entry.outcome =
          fail(ErrorKind::unavailable, "Nothing was stored, because memory is short. Send it again shortly.");
    } catch (const std::exception& error) {
      entry.outcome = fail(ErrorKind::internal, "Nothing was stored, because of a fault in Dewline: {}.", error.what());
    }
    entry.after_commit = tx.take_actions();
    return entry.outcome.has_value();
  });
}

}  // namespace dewline::storage
