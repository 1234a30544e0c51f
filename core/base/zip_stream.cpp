#include "core/base/zip_stream.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <utility>

#include "core/base/bytes.hpp"

namespace dewline {
namespace {

constexpr std::uint64_t version_with_deflate = 20;

// Little-endian.
void put(std::string& bytes, std::uint64_t number, int size) {
  for (int at = 0; at < size; ++at) bytes += static_cast<char>(number >> (8 * at));
}

}  // namespace

struct ZipStream::Member {
  Member(std::string own_name, std::uint64_t own_offset) : name(std::move(own_name)), offset(own_offset) {
    constexpr int level = 3;  // the last of the quick ones
    constexpr int window_bits_without_header = -15;
    if (deflateInit2(&stream, level, Z_DEFLATED, window_bits_without_header, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc{};
    }
  }
  Member(const Member&) = delete;
  Member& operator=(const Member&) = delete;
  ~Member() { deflateEnd(&stream); }

  void put_checksum_and_sizes(std::string& bytes) const {
    for (const std::uint64_t number : {checksum, stream.total_out, stream.total_in}) put(bytes, number, 4);
  }

  std::string name;
  std::uint64_t offset;
  z_stream stream{};
  uLong checksum = 0;
};

ZipStream::ZipStream() = default;
ZipStream::~ZipStream() = default;

void ZipStream::begin_member(std::string name) {
  end_member();
  member_ = std::make_unique<Member>(std::move(name), taken_bytes_ + output_.size());
  output_ += "PK\3\4";
  put_description(output_);
  output_ += member_->name;
}

void ZipStream::write(std::string_view content) {
  if (content.empty()) return;
  member_->checksum = crc32_z(member_->checksum, bytes_of(content).data(), content.size());
  compress(content, Z_NO_FLUSH);
}

void ZipStream::finish() {
  end_member();
  const std::uint64_t directory_offset = taken_bytes_ + output_.size();
  output_ += directory_;
  output_ += "PK\5\6";
  put(output_, 0, 4);  // the numbers of disks
  put(output_, member_count_, 2);
  put(output_, member_count_, 2);
  put(output_, directory_.size(), 4);
  put(output_, directory_offset, 4);
  put(output_, 0, 2);  // the length of a comment
}

Result<std::string> ZipStream::take() {
  if (member_) compress({}, Z_SYNC_FLUSH);
  taken_bytes_ += output_.size();
  if (is_too_large_ || taken_bytes_ >= UINT32_MAX) {
    return fail(ErrorKind::too_large, "The file would be larger than 4 GB. Take a shorter period, or CSV.");
  }
  return std::exchange(output_, {});
}

void ZipStream::end_member() {
  if (!member_) return;
  compress({}, Z_FINISH);
  is_too_large_ = is_too_large_ || member_->stream.total_in >= UINT32_MAX;
  output_ += "PK\7\10";
  member_->put_checksum_and_sizes(output_);

  directory_ += "PK\1\2";
  put(directory_, version_with_deflate, 2);
  put_description(directory_);
  directory_.append(10, '\0');  // the length of a comment, the disk and the attributes
  put(directory_, member_->offset, 4);
  directory_ += member_->name;
  ++member_count_;
  member_.reset();
}

void ZipStream::compress(std::string_view content, int flush) {
  z_stream& stream = member_->stream;
  std::array<char, 16384> buffer{};
  stream.next_in = bytes_of(content).data();
  stream.avail_in = static_cast<uInt>(content.size());
  do {
    stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream.avail_out = buffer.size();
    deflate(&stream, flush);
    output_.append(buffer.data(), buffer.size() - stream.avail_out);
  } while (stream.avail_out == 0);
}

// What a member's header and its entry in the directory share. In the header, the checksum and the sizes are still 0.
void ZipStream::put_description(std::string& bytes) const {
  constexpr std::uint64_t sizes_follow = 1U << 3;
  constexpr std::uint64_t midnight = 0;
  constexpr std::uint64_t first_of_january_1980 = 0x21;
  for (const std::uint64_t field :
       {version_with_deflate, sizes_follow, std::uint64_t{Z_DEFLATED}, midnight, first_of_january_1980}) {
    put(bytes, field, 2);
  }
  member_->put_checksum_and_sizes(bytes);
  put(bytes, member_->name.size(), 2);
  put(bytes, 0, 2);  // the length of extra fields
}

}  // namespace dewline
