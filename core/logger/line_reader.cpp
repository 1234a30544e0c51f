#include "core/logger/line_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/base/text.hpp"
#include "core/logger/limits.hpp"

namespace dewline::logger {
namespace {

constexpr std::size_t block_bytes = 64U << 10;

// Without a byte order mark, UTF-16 shows in the zero half of every ASCII character.
std::optional<Encoding> detect_utf16(const ByteSource& source) {
  std::array<char, 256> buffer{};
  const std::string_view start{buffer.data(), source.read(0, buffer)};
  if (start.starts_with("\xFF\xFE")) return Encoding::utf16_le;
  if (start.starts_with("\xFE\xFF")) return Encoding::utf16_be;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros.at(at % 2) += static_cast<std::size_t>(start[at] == 0);
  if (zeros[1] > zeros[0] + start.size() / 4) return Encoding::utf16_le;
  if (zeros[0] > zeros[1] + start.size() / 4) return Encoding::utf16_be;
  return std::nullopt;
}

}  // namespace

LineReader::LineReader(const ByteSource& source) : source_(source) {
  if (const auto encoding = detect_utf16(source)) utf16_.emplace(*encoding);
}

Result<bool> LineReader::next(std::string& line) {
  line.clear();
  bool ended = false;
  while (!ended && (at_ < block_.size() || fill())) {
    if (std::exchange(after_return_, false) && block_[at_] == '\n') ++at_;
    const auto begin = block_.begin() + static_cast<std::ptrdiff_t>(at_);
    const auto end = std::find_if(begin, block_.end(), [](char c) { return c == '\n' || c == '\r'; });
    line.append(begin, end);
    ended = end != block_.end();
    after_return_ = ended && *end == '\r';
    at_ = static_cast<std::size_t>(end - block_.begin()) + static_cast<std::size_t>(ended);
    if (line.size() > max_line_bytes) {
      return fail(ErrorKind::too_large, "Line {} is longer than the limit of {} KiB. Is this a logger's export?",
                  count_ + 1, max_line_bytes >> 10);
    }
  }
  if (!ended && line.empty()) return false;
  ++count_;
  if (line.starts_with("\uFEFF")) line.erase(0, 3);
  if (!is_utf8(line)) {
    line = windows_1252_.decode(line);
    saw_windows_1252_ = true;
  }
  return true;
}

std::string_view LineReader::encoding() const {
  if (utf16_) return "UTF-16";
  return saw_windows_1252_ ? "Windows-1252" : "UTF-8";
}

bool LineReader::fill() {
  block_.resize(block_bytes);
  block_.resize(source_.read(offset_, block_));
  offset_ += block_.size();
  at_ = 0;
  if (utf16_) block_ = utf16_->decode(block_);
  return !block_.empty();
}

}  // namespace dewline::logger
