#include "service/ops/draft_copy.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/text.hpp"
#include "service/platform/log.hpp"
#include "storage/db/sqlite/file.hpp"

namespace dewline::service {
namespace {

namespace fs = std::filesystem;

Result<> sync(const fs::path& path) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return file_error("open", path);
  // Some network file systems cannot sync a folder.
  const Result<> synced = ::fsync(file) == 0 || errno == EINVAL ? Result<>{} : file_error("write", path);
  ::close(file);
  return synced;
}

// A backup must never be what fills the database's disk.
Result<> check_room(const std::string& database, const fs::path& folder) {
  constexpr std::uintmax_t reserve_bytes = 50'000'000;
  std::error_code error;
  const std::uintmax_t needed = fs::file_size(database, error) + reserve_bytes;
  if (error) return file_error("read", database, error.value());
  const std::uintmax_t available = fs::space(folder, error).available;
  if (error || available >= needed) return {};
  return fail(ErrorKind::unavailable, "A copy needs {} MB in {}, and {} MB are free. Make room, or use another disk.",
              needed / 1'000'000, folder.string(), available / 1'000'000);
}

}  // namespace

DraftCopy::~DraftCopy() {
  if (path_.empty()) return;
  for (const char* suffix : {"", "-journal"}) ::unlink((path_ + suffix).c_str());
}

Result<storage::Findings> DraftCopy::copy_and_verify(const std::string& database, const std::stop_token& stop) {
  auto findings = check_room(database, folder_)
                      .and_then([&] { return create(); })
                      .and_then([&] { return storage::sqlite::copy_into(database, path_, stop); })
                      .and_then([&] { return sync(path_); })
                      .and_then([&] { return storage::sqlite::inspect(path_, stop); });
  if (!findings || findings->file_faults.empty()) return findings;
  return fail(ErrorKind::unavailable, "The copy of {} is faulty: {}. Run `dewline check`, and check the disk.",
              database, printable(findings->file_faults.front()));
}

Result<> DraftCopy::publish(const fs::path& name) {
  if (::rename(path_.c_str(), (folder_ / name).c_str()) != 0) return file_error("write", folder_ / name);
  path_.clear();
  return sync(folder_);
}

Result<> DraftCopy::create() {
  std::string path = folder_ / fmt::format("{}XXXXXX", name_prefix);
  const int file = ::mkostemp(path.data(), O_CLOEXEC);  // with mode 0600
  if (file < 0) return file_error("write to", folder_);
  ::close(file);
  path_ = std::move(path);
  return {};
}

std::string time_for_file_name(Time time) {
  std::string text = format_rfc3339(time);
  std::erase_if(text, [](char c) { return c == '-' || c == ':'; });
  return text;
}

void give_to_owner_of(const fs::path& model, const fs::path& path) {
  struct stat status {};
  if (::geteuid() != 0 || ::stat(model.c_str(), &status) != 0) return;
  if (::lchown(path.c_str(), status.st_uid, status.st_gid) != 0) log::debug("{} stays root's.", path.string());
}

Failure file_error(std::string_view verb, const fs::path& path, int error) {
  return fail(ErrorKind::unavailable, "Cannot {} {}: {}.", verb, path.string(), std::generic_category().message(error));
}

}  // namespace dewline::service
