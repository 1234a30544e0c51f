#include "storage/db/database.hpp"

#include <future>
#include <mutex>
#include <vector>

#include "storage/db/engine.hpp"
#include "storage/db/group_writer.hpp"
#include "storage/db/suspect_blocks.hpp"

namespace dewline::storage {

struct Database::Parts {
  explicit Parts(const std::string& where) : location(where), writer(connect(where), suspect_blocks) {}

  std::string location;
  SuspectBlocks suspect_blocks;
  std::mutex readers_mutex;
  std::vector<std::unique_ptr<Connection>> idle_readers;
  GroupWriter writer;  // last, so that the readers outlive its final jobs
};

Database::Database(const std::string& location) : parts_(std::make_unique<Parts>(location)) {}
Database::~Database() = default;

Result<std::unique_ptr<Database>> Database::open(const std::string& location) {
  if (const auto prepared = prepare(location); !prepared) return pass_on(prepared);
  return std::unique_ptr<Database>{new Database{location}};
}

const std::string& Database::location() const { return parts_->location; }
CommitStats Database::commit_stats() const { return parts_->writer.stats(); }
SuspectBlocks& Database::suspect_blocks() { return parts_->suspect_blocks; }

void Database::write_later(Job job, Done done) {
  parts_->writer.submit({.job = std::move(job), .done = std::move(done), .repeatable = true});
}

Result<> Database::write_and_wait(Job job) {
  const auto promise = std::make_shared<std::promise<Result<>>>();
  auto outcome = promise->get_future();
  parts_->writer.submit({std::move(job), [promise](Result<> result) { promise->set_value(std::move(result)); }});
  return outcome.get();
}

void Database::let_others_write() { std::this_thread::sleep_for(std::chrono::milliseconds{3}); }

Database::Lease::Lease(Database& lender) : database(lender) {
  Parts& parts = *database.parts_;
  if (const std::lock_guard lock{parts.readers_mutex}; !parts.idle_readers.empty()) {
    connection = std::move(parts.idle_readers.back());
    parts.idle_readers.pop_back();
  }
  if (!connection) connection = connect(parts.location);
  connection->begin_read();
}

Database::Lease::~Lease() {
  connection->roll_back();
  const std::lock_guard lock{database.parts_->readers_mutex};
  database.parts_->idle_readers.push_back(std::move(connection));
}

}  // namespace dewline::storage
