// The container of an xlsx file: a ZIP archive of XML parts, which are read as streams.
#pragma once

#include <zip.h>

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "core/base/byte_source.hpp"
#include "core/base/result.hpp"

namespace dewline::logger::xlsx {

Failure damaged(std::string_view why);

// An XML name without the namespace prefix, which some writers use.
std::string_view local_name(std::string_view name);
pugi::xml_node child(pugi::xml_node parent, std::string_view name);

// Lets libzip read a ByteSource.
class Archive {
 public:
  explicit Archive(const ByteSource& source);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive();

  zip_t* get() const { return zip_; }  // null if the source is no ZIP archive

  // An exception cannot pass through libzip, so it is kept and thrown here.
  void throw_if_disk_failed() const;

  std::optional<std::uint64_t> size_of(const std::string& part) const;
  Result<> check_size() const;

 private:
  static zip_int64_t serve(void* self, void* data, zip_uint64_t size, zip_source_cmd_t command);
  zip_int64_t serve(void* data, zip_uint64_t size, zip_source_cmd_t command);

  const ByteSource& source_;
  std::uint64_t offset_ = 0;
  zip_error_t error_{};
  std::exception_ptr disk_failure_;
  zip_t* zip_ = nullptr;
};

// Reads the elements of a part that have one of `names`, which are separated by spaces. Each is parsed by itself.
class Elements {
 public:
  Elements(const Archive& archive, const std::string& part, std::string_view names);

  // An empty node at the end. It is valid until the next call.
  Result<pugi::xml_node> next();

  template <class Visit>
  Result<> for_each(Visit visit) {
    for (;;) {
      const auto node = next();
      if (!node) return pass_on(node);
      if (node->empty()) return {};
      if (auto done = visit(*node); !done) return done;
    }
  }

  double fraction_read() const { return size_ == 0 ? 1 : static_cast<double>(unpacked_) / static_cast<double>(size_); }

 private:
  // Moves to the next wanted element, and gives its end if that is in the buffer.
  std::optional<std::size_t> find_element();
  Result<bool> fill();

  const Archive& archive_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
  std::uint64_t size_;
  std::string_view names_;
  std::uint64_t unpacked_ = 0;
  std::uint64_t unpacked_at_last_element_ = 0;
  std::string buffer_;
  std::size_t at_ = 0;
  pugi::xml_document document_;
};

}  // namespace dewline::logger::xlsx
