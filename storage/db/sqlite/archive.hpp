// An export as an ordinary SQLite file, which needs nothing of Dewline's to be read.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "core/base/time.hpp"

namespace dewline::storage::sqlite {

// Throws `Unavailable`.
class Archive {
 public:
  // `kind` is "sensor" or "space", and `columns` are keys of the API. The file must exist, and be empty.
  Archive(const std::string& path, const std::string& kind, std::span<const std::string> columns);
  ~Archive();

  void add_subject(const std::string& id, const std::string& name);
  void add_row(const std::string& id, Time time, Seconds utc_offset, std::span<const std::optional<double>> values);
  void finish();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dewline::storage::sqlite
