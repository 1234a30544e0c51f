#include "api/http/response_serializer.hpp"

#include "core/base/text.hpp"

namespace dewline::api::http {

using boost::beast::http::field;

ResponseSerializer::ResponseSerializer(const Response& response, Framing framing) : head_only_(framing.head_only) {
  message_.result(static_cast<unsigned>(response.status));
  // Beast would let a line break in a value through.
  for (const auto& [name, value] : response.headers) message_.insert(name, printable(value));
  if (!response.content_type.empty()) {
    message_.insert(field::content_type, response.content_type);
    message_.insert("X-Content-Type-Options", "nosniff");
    if (message_.count(field::cache_control) == 0) message_.insert(field::cache_control, "no-store");
  }
  const bool is_stream = response.await_piece != nullptr;
  const bool may_have_body = response.status >= 200 && response.status != 204 && response.status != 304;
  if (is_stream) {
    message_.chunked(framing.chunked);
  } else if (may_have_body) {
    message_.content_length(response.body.size());
  }
  if (!framing.keep_alive) message_.keep_alive(false);

  set_piece(response.body);
  message_.body().more = is_stream;
  // Otherwise head and body go out in one write, and Beast would end a stream whose first piece is empty.
  serializer_.split(is_stream || head_only_);
}

// A null pointer means that there is nothing yet. An empty chunk would end the stream.
void ResponseSerializer::set_piece(std::string_view piece) {
  message_.body().data = piece.empty() ? nullptr : const_cast<char*>(piece.data());  // Beast only reads it
  message_.body().size = piece.size();
}

void ResponseSerializer::end_stream() {
  set_piece({});
  message_.body().more = false;
}

}  // namespace dewline::api::http
