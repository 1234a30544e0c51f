#include "api/middleware/compression.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>

#include "core/base/text.hpp"

namespace dewline::api {
namespace {

// No answer that holds a secret is this long, so its compressed size gives none away.
constexpr std::size_t min_bytes = 4096;

class Gzip {
 public:
  Gzip() {
    constexpr int window_bits_with_gzip_header = 15 + 16;
    if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, window_bits_with_gzip_header, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc{};
    }
  }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() { deflateEnd(&stream_); }

  // Never empty for a text that is not. An empty text ends the stream, after which all is empty.
  std::string next(std::string_view text) {
    std::string packed;
    std::array<char, 16384> buffer{};
    stream_.next_in = reinterpret_cast<const Bytef*>(text.data());
    stream_.avail_in = static_cast<uInt>(text.size());
    do {
      stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
      stream_.avail_out = buffer.size();
      deflate(&stream_, text.empty() ? Z_FINISH : Z_SYNC_FLUSH);
      packed.append(buffer.data(), buffer.size() - stream_.avail_out);
    } while (stream_.avail_out == 0);
    return packed;
  }

 private:
  z_stream stream_{};
};

bool takes_gzip(std::string_view accepted) {
  return std::ranges::any_of(split(accepted, ','), [](std::string_view item) {
    const auto parts = split(item, ';');
    const std::string_view weight = parts.size() > 1 ? trim(parts[1]) : "q=1";
    return to_lower(trim(parts[0])) == "gzip" && parse_number(weight.substr(weight.find('=') + 1)) > 0;
  });
}

bool is_text(std::string_view type) {
  return type.starts_with("text/") || type.ends_with("json") || type.ends_with("yaml");
}

}  // namespace

void compress_if_wanted(const Request& request, Response& response) {
  const bool is_long = response.make_piece || (response.body.size() >= min_bytes && !response.await_piece);
  if (!is_long || !is_text(response.content_type)) return;
  response.headers.emplace_back("Vary", "Accept-Encoding");
  if (!takes_gzip(request.header("accept-encoding"))) return;
  response.headers.emplace_back("Content-Encoding", "gzip");
  const auto gzip = std::make_shared<Gzip>();
  if (!response.body.empty()) response.body = gzip->next(response.body);
  if (!response.make_piece) {
    response.body += gzip->next("");
    return;
  }
  response.make_piece = [gzip, plain = std::move(response.make_piece), ended = false]() mutable -> Result<std::string> {
    if (ended) return "";
    return plain().map([&](const std::string& piece) {
      ended = piece.empty();
      return gzip->next(piece);
    });
  };
}

}  // namespace dewline::api
