// Writes a zip file from front to back, so that it can be sent while it is made. libzip cannot: it goes back to fill in
// each member's size. Here the sizes follow the data, as sections 4.3.9 and 4.4.4 of PKWARE's APPNOTE allow.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "core/base/result.hpp"

namespace dewline {

class ZipStream {
 public:
  ZipStream();
  ~ZipStream();

  void begin_member(std::string name);  // and ends the one before
  void write(std::string_view content);
  void finish();

  // The bytes for all that was written since the last call. Fails from 4 GiB on, which would take the Zip64 format.
  Result<std::string> take();

 private:
  struct Member;

  void end_member();
  void compress(std::string_view content, int flush);
  void put_description(std::string& bytes) const;

  std::unique_ptr<Member> member_;
  std::string output_;
  std::uint64_t taken_bytes_ = 0;
  std::string directory_;
  std::uint64_t member_count_ = 0;
  bool is_too_large_ = false;
};

}  // namespace dewline
