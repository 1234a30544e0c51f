// A response's bytes. Writing these directly lets a small answer go out in one piece.
#pragma once

#include <string>
#include <string_view>

#include "api/http/message.hpp"

namespace dewline::api::http {

struct Framing {
  bool keep_alive = false;
  bool chunked = false;  // HTTP/1.0 has no chunks: there, closing the connection ends a stream
  bool head_only = false;
};

std::string response_head(const Response& response, Framing framing);

// Empty for an empty piece.
std::string frame_piece(std::string_view piece, Framing framing);
std::string_view end_of_pieces(Framing framing);

}  // namespace dewline::api::http
