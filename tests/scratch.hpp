#pragma once

#include <cstdlib>
#include <filesystem>
#include <memory>
#include <string>

#include "storage/db/database.hpp"
#include "storage/db/engine.hpp"
#include "storage/db/sql.hpp"

namespace dewline::test {

// A new folder, removed afterwards.
class ScratchFolder {
 public:
  ScratchFolder() {
    if (::mkdtemp(path_.data()) == nullptr) throw std::runtime_error{"Cannot make a temporary folder."};
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string file(const std::string& name) const { return path_ + '/' + name; }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "dewline-test-XXXXXX";
};

// A file in the folder, or else a new schema when tests/e2e/clusters.py has started a PostgreSQL.
inline std::string new_location(const ScratchFolder& folder) {
  const char* url = std::getenv("TEST_POSTGRES");
  if (url == nullptr) return folder.file("test.db");
  const std::string schema = fmt::format("test_{}", std::hash<std::string>{}(folder.file("")));
  storage::connect(url)->run("CREATE SCHEMA " + schema, {}, {});
  return fmt::format("{}?options=-csearch_path%3D{}", url, schema);
}

struct ScratchDatabase {
  ScratchFolder folder;
  std::string location = new_location(folder);
  std::unique_ptr<storage::Database> database = storage::Database::open(location).value();

  void reopen() {
    database.reset();
    database = storage::Database::open(location).value();
  }

  // For a change that cannot fail.
  template <class Change>
  void write(Change change) const {
    const auto outcome = database->write([&](storage::Transaction& tx) {
      change(tx);
      return Result<>{};
    });
    if (!outcome) throw std::runtime_error{outcome.error().message};
  }
};

}  // namespace dewline::test
