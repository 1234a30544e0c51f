#include "storage/db/write_record.hpp"

#include <mutex>

namespace dewline::storage {
namespace {

std::mutex record_mutex;
WriteRecord record;

}  // namespace

WriteRecord write_record() {
  const std::lock_guard lock{record_mutex};
  return record;
}

void note_commit() {
  const std::lock_guard lock{record_mutex};
  ++record.commits;
}

void note_failed_commit(std::string_view cause) {
  const std::lock_guard lock{record_mutex};
  ++record.failed_commits;
  record.last_failure = cause;
}

}  // namespace dewline::storage
