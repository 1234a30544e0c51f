// How this process's commits have fared, for those who watch over it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace dewline::storage {

struct WriteRecord {
  std::uint64_t commits = 0;
  std::uint64_t failed_commits = 0;
  std::string last_failure;
};

WriteRecord write_record();

void note_commit();
void note_failed_commit(std::string_view cause);

}  // namespace dewline::storage
