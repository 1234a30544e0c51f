#include "service/ops/disk_use.hpp"

#include <filesystem>

namespace dewline::service {

std::optional<DiskUse> disk_use_of(const std::string& location) {
  std::error_code error;
  DiskUse use{.free_bytes = std::filesystem::space(location, error).available};
  if (error) return std::nullopt;
  for (const char* suffix : {"", "-wal"}) {
    const std::uintmax_t size = std::filesystem::file_size(location + suffix, error);
    if (!error) use.database_bytes += size;
  }
  return use;
}

}  // namespace dewline::service
