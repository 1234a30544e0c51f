#pragma once

#include <memory>
#include <span>
#include <string>

#include "core/base/embedded_file.hpp"
#include "core/base/result.hpp"
#include "storage/db/sql.hpp"

namespace dewline::storage::sqlite {

// The files of migrations/sqlite. The schema's version is the number of them that have run.
std::span<const EmbeddedFile> migrations();

// Creates the file, readable by its owner alone, and runs the migrations that it lacks, all or none.
// Refuses, unchanged, a file that is not Dewline's or is from a newer version.
Result<> prepare(const std::string& path, std::span<const EmbeddedFile> migrations);

// To a prepared file. Commits are synced.
std::unique_ptr<Connection> connect(const std::string& path);

}  // namespace dewline::storage::sqlite
