#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/sensor/reading.hpp"
#include "service/platform/temporary_file.hpp"

namespace dewline::service {

// Sorts any number of readings by sensor and time in bounded memory, spilling sorted runs to a temporary file. There
// a reading of two quantities takes about a dozen bytes.
class ReadingSorter {
 public:
  struct Entry {
    std::size_t sensor;
    Reading reading;
    std::size_t arrival = 0;  // set by `add`
  };

  explicit ReadingSorter(std::size_t entries_in_memory = 65'536) : entries_in_memory_(entries_in_memory) {}

  Result<> add(const Entry& entry);

  // One entry for each sensor and second, in which a later reading only fills what an earlier one lacks.
  void for_each(const std::function<void(const Entry&)>& visit);
  Result<> for_each_until_failure(const std::function<Result<>(const Entry&)>& visit);

 private:
  void sort_recent();
  Result<> spill_recent();

  std::size_t entries_in_memory_;
  std::vector<Entry> recent_;
  std::shared_ptr<TemporaryFile> file_;
  std::vector<std::vector<std::uint64_t>>
      runs_;  // where in the file each page of a run begins, and where the last ends
};

}  // namespace dewline::service
