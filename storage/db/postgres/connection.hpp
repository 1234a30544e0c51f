#pragma once

#include <memory>
#include <span>
#include <string>

#include "core/base/embedded_file.hpp"
#include "storage/db/engine.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage::postgres {

// The files of migrations/postgres. The schema's version is the number of them that have run.
std::span<const EmbeddedFile> migrations();

// Runs the migrations that the first schema of the search path lacks, all or none, and one server at a time.
// Refuses, unchanged, a schema that is another program's or is from a newer version.
Result<> prepare(const std::string& url, std::span<const EmbeddedFile> migrations);
Result<bool> is_prepared(const std::string& url);

// Waits for all other writes to end, and keeps them out until the transaction does.
std::string write_lock_sql();

// Two servers could deadlock if both cached the same results, in different orders. This is a writer's last lock.
void lock_cache_later(Transaction& tx);

// It connects when it is first used, and again whenever a transaction begins on a connection that was lost.
std::unique_ptr<Connection> connect(const std::string& url, AnswerTimeout timeout);
bool is_ours(const Connection& connection);

}  // namespace dewline::storage::postgres
