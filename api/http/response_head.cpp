#include "api/http/response_head.hpp"

#include <algorithm>
#include <boost/beast/http/status.hpp>

#include "core/base/text.hpp"

namespace dewline::api::http {

std::string response_head(const Response& response, Framing framing) {
  const std::string_view reason =
      boost::beast::http::obsolete_reason(boost::beast::http::int_to_status(response.status));
  std::string head;
  head.reserve(response.content_type.empty() ? 64 : 256);
  head.append("HTTP/1.1 ").append(std::to_string(response.status)).append(" ").append(reason).append("\r\n");
  const auto add = [&](std::string_view name, std::string_view value) {
    head.append(name).append(": ").append(printable(value)).append("\r\n");
  };
  for (const auto& [name, value] : response.headers) add(name, value);
  if (!response.content_type.empty()) {
    add("Content-Type", response.content_type);
    add("X-Content-Type-Options", "nosniff");
    const auto sets_caching = [](const auto& header) { return header.first == "Cache-Control"; };
    if (std::ranges::none_of(response.headers, sets_caching)) add("Cache-Control", "no-store");
  }
  if (response.await_piece) {
    if (framing.chunked) add("Transfer-Encoding", "chunked");
  } else if (response.status != 204 && response.status != 304) {
    add("Content-Length", std::to_string(response.body.size()));
  }
  if (!framing.keep_alive) add("Connection", "close");
  head += "\r\n";
  return head;
}

std::string frame_piece(std::string_view piece, Framing framing) {
  if (!framing.chunked || piece.empty()) return std::string{piece};
  std::string framed = fmt::format("{:x}\r\n", piece.size());
  framed.reserve(framed.size() + piece.size() + 2);
  framed.append(piece).append("\r\n");
  return framed;
}

std::string_view end_of_pieces(Framing framing) { return framing.chunked ? "0\r\n\r\n" : ""; }

}  // namespace dewline::api::http
