#pragma once

#include <memory>
#include <string>

#include "core/base/result.hpp"

namespace dewline::service::demo {

// A new, private folder in the system's temporary one. It is removed with all that it holds.
class Folder {
 public:
  static Result<std::unique_ptr<Folder>> create();

  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  std::string database_path() const { return path_ + "/demo.db"; }

 private:
  explicit Folder(std::string path) : path_(std::move(path)) {}

  std::string path_;
};

}  // namespace dewline::service::demo
