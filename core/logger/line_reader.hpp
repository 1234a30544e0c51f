#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/byte_source.hpp"
#include "core/base/result.hpp"
#include "core/logger/decoder.hpp"

namespace dewline::logger {

// Reads a text file as lines of UTF-8. Unless the file is UTF-16, a line that is not valid UTF-8 is Windows-1252: files
// that were pasted together mix the two.
//
// A statistical detector does not suit logger files, which have few letters. uchardet takes "Küche" in UTF-8 for IBM852
// and "ºC" in Windows-1252 for VISCII, and misses UTF-16 that has no byte order mark.
class LineReader {
 public:
  explicit LineReader(const ByteSource& source);  // which must outlive this

  // Takes any line ending. False at the end.
  Result<bool> next(std::string& line);

  double fraction_read() const { return static_cast<double>(offset_) / static_cast<double>(source_.size()); }
  std::string_view encoding() const;  // as far as it has read

 private:
  bool fill();

  const ByteSource& source_;
  std::optional<Decoder> utf16_;
  Decoder windows_1252_{Encoding::windows_1252};
  std::uint64_t offset_ = 0;
  std::string block_;
  std::size_t at_ = 0;
  std::size_t count_ = 0;
  bool after_return_ = false;
  bool saw_windows_1252_ = false;
};

}  // namespace dewline::logger
