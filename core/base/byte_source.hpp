#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace dewline {

// A file's content, read piece by piece and as often as needed, so that `core` can parse what does not fit in memory.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  virtual std::uint64_t size() const = 0;
  // Fills `buffer` from `offset` and returns the count, which falls short only at the end. Throws if the disk fails.
  virtual std::size_t read(std::uint64_t offset, std::span<char> buffer) const = 0;
};

// Bytes that are already in memory. They must outlive this.
class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : bytes_(bytes) {}
  std::uint64_t size() const override { return bytes_.size(); }
  std::size_t read(std::uint64_t offset, std::span<char> buffer) const override {
    return offset < bytes_.size() ? bytes_.copy(buffer.data(), buffer.size(), offset) : 0;
  }

 private:
  std::string_view bytes_;
};

}  // namespace dewline
