#pragma once

#include <boost/beast/http/buffer_body.hpp>
#include <boost/beast/http/message.hpp>
#include <boost/beast/http/serializer.hpp>
#include <string_view>

#include "api/http/message.hpp"

namespace dewline::api::http {

struct Framing {
  bool keep_alive = false;
  bool chunked = false;  // HTTP/1.0 has no chunks: there, closing the connection ends a stream
  bool head_only = false;
};

// Beast's serializer for one of our responses. It refers to the body's bytes, which must outlive their writing.
class ResponseSerializer {
 public:
  using Serializer = boost::beast::http::response_serializer<boost::beast::http::buffer_body>;

  ResponseSerializer(const Response& response, Framing framing);
  ResponseSerializer(const ResponseSerializer&) = delete;
  ResponseSerializer& operator=(const ResponseSerializer&) = delete;

  // For a stream. Beast reports `need_buffer` once it has written the piece.
  void set_piece(std::string_view piece);
  void end_stream();

  Serializer& get() { return serializer_; }
  bool is_done() { return head_only_ ? serializer_.is_header_done() : serializer_.is_done(); }

 private:
  boost::beast::http::response<boost::beast::http::buffer_body> message_;
  Serializer serializer_{message_};
  bool head_only_;
};

}  // namespace dewline::api::http
