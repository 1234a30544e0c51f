// A SQLite VFS that fails when told to, and knows what a power cut would leave.
#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <list>
#include <map>
#include <mutex>
#include <random>
#include <sstream>
#include <string>
#include <vector>

namespace dewline::test {

// While this lives, SQLite opens every file through it. Each write, truncation and sync is one step.
class FaultyDisk {
 public:
  enum class Fault : std::uint8_t {
    once,       // the step fails, and later ones work
    until_fix,  // all steps fail from then on, as on a full disk, until `fix`
  };

  FaultyDisk(Fault fault, int step) : fault_(fault), steps_left_(step) {
    vfs_.zName = "faulty";
    vfs_.xOpen = open;
    vfs_.xDelete = remove;
    vfs_.pNext = nullptr;
    instance = this;
    sqlite3_vfs_register(&vfs_, 1);
  }
  FaultyDisk(const FaultyDisk&) = delete;
  FaultyDisk& operator=(const FaultyDisk&) = delete;
  ~FaultyDisk() {
    sqlite3_vfs_unregister(&vfs_);
    sqlite3_vfs_register(real_, 1);
  }

  bool has_struck() const { return has_struck_; }

  void fix() {
    const std::lock_guard lock{mutex_};
    steps_left_ = -1;
    is_broken_ = false;
  }

  // Writes the files into `folder` as a power cut would leave them: what was synced, and each later change with the
  // given chance, perhaps torn. After a fault `until_fix`, that is a cut at its step.
  void cut_power(const std::filesystem::path& folder, double survival, std::mt19937& chance) {
    const std::lock_guard lock{mutex_};
    for (const auto& [path, file] : files_) {
      std::string content = file.synced;
      for (Change change : file.unsynced) {
        if (!std::bernoulli_distribution{survival}(chance)) continue;
        if (chance() % 8 == 0) change.bytes.resize(change.bytes.size() / 2);
        change.apply_to(content);
      }
      std::ofstream{folder / std::filesystem::path{path}.filename(), std::ios::binary} << content;
    }
  }

 private:
  struct Change {
    std::size_t offset;
    std::string bytes;
    bool truncates = false;

    void apply_to(std::string& content) const {
      if (truncates || content.size() < offset) content.resize(offset);
      content.replace(offset, bytes.size(), bytes);
    }
  };

  struct File {
    std::string synced;
    std::vector<Change> unsynced;
  };

  // A real file's methods, three of them replaced.
  struct Methods : sqlite3_io_methods {
    const sqlite3_io_methods* real;
    std::string path;
  };

  static const Methods& methods_of(sqlite3_file* file) { return *static_cast<const Methods*>(file->pMethods); }

  bool next_step_fails() {
    if (steps_left_-- != 0) return is_broken_;
    has_struck_ = true;
    is_broken_ = fault_ == Fault::until_fix;
    return true;
  }

  static int open(sqlite3_vfs* /*vfs*/, const char* path, sqlite3_file* file, int flags, int* out_flags) {
    const std::lock_guard lock{instance->mutex_};
    if (path != nullptr && !instance->files_.contains(path)) {
      instance->files_[path].synced = (std::ostringstream{} << std::ifstream{path, std::ios::binary}.rdbuf()).str();
    }
    const int code = instance->real_->xOpen(instance->real_, path, file, flags, out_flags);
    if (code != SQLITE_OK || path == nullptr) return code;
    Methods& methods = instance->methods_.emplace_back(Methods{*file->pMethods, file->pMethods, path});
    methods.xWrite = write;
    methods.xTruncate = truncate;
    methods.xSync = sync;
    file->pMethods = &methods;
    return code;
  }

  static int remove(sqlite3_vfs* /*vfs*/, const char* path, int /*sync_folder*/) {
    const std::lock_guard lock{instance->mutex_};
    if (instance->is_broken_) return SQLITE_IOERR_DELETE;
    instance->files_.erase(path);
    return instance->real_->xDelete(instance->real_, path, 0);
  }

  // The first write that fails gets halfway.
  static int write(sqlite3_file* file, const void* data, int size, sqlite3_int64 offset) {
    const std::lock_guard lock{instance->mutex_};
    if (instance->is_broken_) return SQLITE_FULL;
    const bool fails = instance->next_step_fails();
    if (fails) size /= 2;
    instance->files_[methods_of(file).path].unsynced.push_back(
        {static_cast<std::size_t>(offset), std::string(static_cast<const char*>(data), size)});
    const int code = methods_of(file).real->xWrite(file, data, size, offset);
    return fails ? SQLITE_FULL : code;
  }

  static int truncate(sqlite3_file* file, sqlite3_int64 size) {
    const std::lock_guard lock{instance->mutex_};
    if (instance->next_step_fails()) return SQLITE_IOERR_TRUNCATE;
    instance->files_[methods_of(file).path].unsynced.push_back({static_cast<std::size_t>(size), "", true});
    return methods_of(file).real->xTruncate(file, size);
  }

  // The real disk is spared. As on Linux, a later sync does not make up for one that failed.
  static int sync(sqlite3_file* file, int /*flags*/) {
    const std::lock_guard lock{instance->mutex_};
    File& state = instance->files_[methods_of(file).path];
    if (instance->next_step_fails()) {
      if (!instance->is_broken_) state.unsynced.clear();
      return SQLITE_IOERR_FSYNC;
    }
    for (const Change& change : std::exchange(state.unsynced, {})) change.apply_to(state.synced);
    return SQLITE_OK;
  }

  static inline FaultyDisk* instance = nullptr;

  sqlite3_vfs* real_ = sqlite3_vfs_find(nullptr);
  sqlite3_vfs vfs_ = *real_;
  std::mutex mutex_;
  std::list<Methods> methods_;
  std::map<std::string, File> files_;
  Fault fault_;
  int steps_left_;
  bool has_struck_ = false;
  bool is_broken_ = false;
};

}  // namespace dewline::test
