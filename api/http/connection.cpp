#include "api/http/connection.hpp"

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>

#include "api/http/mailbox.hpp"
#include "api/http/request_parser.hpp"
#include "api/http/response_head.hpp"
#include "api/http/router.hpp"
#include "api/http/tls.hpp"
#include "api/http/traffic.hpp"
#include "api/http/watchdog.hpp"
#include "core/base/text.hpp"
#include "service/platform/log.hpp"
#include "service/platform/temporary_file.hpp"

namespace dewline::api::http {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
using beast::error_code;

constexpr std::size_t piece_bytes = 64 * kibibyte;
constexpr std::uint64_t max_unscreened_bytes = mebibyte;

std::size_t room_for_body(const RequestParser& parser) {
  return std::min<std::uint64_t>(piece_bytes, parser.content_length().value_or(piece_bytes));
}

Response body_too_large(const Route& route) {
  return problem(413, fmt::format("The body is larger than this route's limit of {} bytes.", route.max_body_bytes));
}

Response refusal_for(const error_code& error, const Limits& limits) {
  if (error == beast::http::error::header_limit) {
    return problem(431, fmt::format("The URL and headers are longer than {} bytes.", limits.max_header_bytes));
  }
  return problem(400, fmt::format("This is not a well-formed HTTP/1.1 request: {}.", error.message()));
}

class BeastConnection final : public Connection {
 public:
  BeastConnection(const std::shared_ptr<asio::io_context>& network, Socket socket, Router& router, const Limits& limits,
                  Tls* tls)
      : network_(network),
        socket_(std::move(socket)),
        tls_(tls != nullptr ? tls->start_session(socket_) : nullptr),
        bell_(*network),
        watchdog_(*network, [this] { close_now(); }),
        router_(router),
        limits_(limits) {}

  Task<void> serve() {
    socket_.set_option(asio::ip::tcp::no_delay{true});
    peer_ = socket_.remote_endpoint().address().to_string();
    Framing framing{.keep_alive = true};
    if (tls_) framing.keep_alive = co_await handshake();
    while (framing.keep_alive) {
      if (buffer_.size() == 0) {
        idle_ = true;
        if (closing_) close_when_idle();
        watchdog_.allow(limits_.idle);
        buffer_.commit(co_await receive());
        if (!socket_.is_open()) co_return;  // closed as idle just as this came, so it could not be answered
        idle_ = false;
      }
      RequestParser parser{limits_.max_header_bytes};
      Response response = co_await answer(parser);
      has_written_ = has_written_ || (response.status / 100 == 2 && parser.request->method == "POST");
      framing = {.keep_alive = parser.is_done() && parser.keep_alive() && parser.is_http_1_1() && !closing_,
                 .chunked = parser.is_http_1_1(),
                 .head_only = parser.wants_head_only()};
      co_await send(std::move(response), framing);
    }
    co_await linger();
  }

  std::chrono::steady_clock::time_point waiting_since() const override { return watchdog_.watching_since(); }
  bool has_written() const override { return has_written_; }

  void close_when_idle() override {
    closing_ = true;
    error_code ignored;
    if (idle_ && socket_.available(ignored) == 0) close_now();
  }

  void close_now() override {
    error_code ignored;
    ignored = socket_.close(ignored);
    watchdog_.stop();
    bell_.cancel();
  }

 private:
  // A client that speaks plain HTTP is told so in plain HTTP.
  Task<bool> handshake() {
    watchdog_.allow(limits_.transfer);
    const bool speaks_tls = co_await tls_->handshake();
    if (speaks_tls) co_return true;
    tls_.reset();
    Response refusal = problem(400, "This port takes HTTPS only. Begin the address with https://.");
    co_await send(std::move(refusal), Framing{});
    co_return false;
  }

  Task<Response> answer(RequestParser& parser) {
    idle_ = false;
    watchdog_.allow(limits_.transfer);
    error_code error;
    while (needs_bytes(parser, error)) buffer_.commit(co_await receive());
    if (error) co_return refusal_for(error, limits_);

    const std::shared_ptr<Request>& request = parser.request;
    request->peer = peer_;
    request->is_https = tls_ != nullptr;
    auto resolved = router_.resolve(*request);
    if (auto* refusal = std::get_if<Response>(&resolved)) co_return std::move(*refusal);
    const Route& route = *std::get<const Route*>(resolved);

    if (!parser.is_done() && !take_body_at_hand(parser, route)) {
      auto refusal = co_await admit_body(parser, route, request);
      if (!refusal) refusal = co_await read_body(parser, route, *request);
      if (refusal) co_return std::move(*refusal);
    }
    if (route.takes_file && !request->upload) request->upload = std::make_shared<MemorySource>("");
    Mailbox<Response> response{network_, bell_};
    router_.handle(route, request, response.sender());
    while (response.empty()) co_await sleep(limits_.idle);
    co_return response.take();
  }

  // A small body usually comes with its head, and then there is nothing to wait for or to screen.
  bool take_body_at_hand(RequestParser& parser, const Route& route) {
    const auto bytes = parser.content_length();
    if (route.takes_file || !bytes || *bytes > std::min<std::uint64_t>(buffer_.size(), route.max_body_bytes))
      return false;
    error_code impossible;  // any bytes make a body
    buffer_.consume(parser.put(buffer_.data(), impossible));
    return true;
  }

  Task<std::optional<Response>> admit_body(RequestParser& parser, const Route& route,
                                           std::shared_ptr<Request> request) {
    if (parser.content_length().value_or(0) > route.max_body_bytes) co_return body_too_large(route);
    if (parser.content_length().value_or(route.max_body_bytes) > max_unscreened_bytes) {
      Mailbox<std::optional<Response>> verdict{network_, bell_};
      router_.screen(route, request, verdict.sender());
      while (verdict.empty()) co_await sleep(limits_.idle);
      if (auto refusal = verdict.take()) co_return refusal;
    }
    if (to_lower(request->header("expect")) == "100-continue") co_await write("HTTP/1.1 100 Continue\r\n\r\n");
    co_return std::nullopt;
  }

  Task<std::optional<Response>> read_body(RequestParser& parser, const Route& route, Request& request) {
    const auto file = route.takes_file ? service::TemporaryFile::create() : nullptr;
    if (!file) co_return problem(file.error());
    request.upload = *file;
    while (!parser.is_done()) {
      const std::uint64_t piece_end = std::min(parser.body_bytes() + piece_bytes, route.max_body_bytes + 1);
      error_code error;
      watchdog_.allow(limits_.transfer);
      while (!error && !parser.is_done() && parser.body_bytes() < piece_end) {
        if (needs_bytes(parser, error)) buffer_.commit(co_await receive(room_for_body(parser)));
      }
      if (error) co_return refusal_for(error, limits_);
      if (parser.body_bytes() > route.max_body_bytes) co_return body_too_large(route);
      if (!*file) continue;
      if (const auto appended = (*file)->append(request.body); !appended) co_return problem(appended.error());
      request.body.clear();
    }
    co_return std::nullopt;
  }

  Task<void> send(Response response, Framing framing) {
    ++traffic.answers_by_status.at(response.status);
    std::string bytes = response_head(response, framing);
    if (!framing.head_only) bytes += response.await_piece ? frame_piece(response.body, framing) : response.body;
    response.body = {};
    co_await write(bytes);
    if (response.await_piece && !framing.head_only) co_await send_pieces(response, framing);
  }

  Task<void> send_pieces(const Response& response, Framing framing) {
    const std::string heartbeat = frame_piece(response.heartbeat, framing);
    idle_ = !heartbeat.empty();  // an endless stream must not hold up a shutdown
    for (std::string unsent;;) {
      Mailbox<Result<std::string>> next{network_, bell_};
      response.await_piece(next.sender());
      co_await write(unsent);  // while the next is being made
      while (next.empty()) {
        co_await sleep(limits_.heartbeat);
        if (next.empty()) co_await write(heartbeat);
      }
      const auto piece = next.take();
      if (!piece) {
        log::warning("An answer to {} was broken off: {}", peer_, piece.error().message);
        throw boost::system::system_error{asio::error::connection_aborted};
      }
      if (piece->empty()) break;
      unsent = frame_piece(*piece, framing);
    }
    co_await write(end_of_pieces(framing));
  }

  // Closing with unread input resets the connection, and the client could lose our answer.
  Task<void> linger() {
    watchdog_.allow(std::chrono::seconds{2});
    if (tls_) co_await tls_->shut_down();
    tls_.reset();
    socket_.shutdown(asio::socket_base::shutdown_send);
    for (;; buffer_.clear()) co_await receive(piece_bytes / 2);  // ends by throwing, when either side closes
  }

  // Parses the head, or some of the body, from the bytes that have come.
  bool needs_bytes(RequestParser& parser, error_code& error) {
    if (buffer_.size() == 0) return true;
    buffer_.consume(parser.put(buffer_.data(), error));
    if (error != beast::http::error::need_more) return false;
    // This bounds a chunk's extensions and trailers.
    error = buffer_.size() < piece_bytes ? error_code{} : beast::http::error::buffer_overflow;
    return !error;
  }

  Task<std::size_t> receive(std::size_t at_most = 4 * kibibyte) {
    const auto room = buffer_.prepare(std::max<std::size_t>(at_most, 512));
    if (tls_) return tls_->read_some(room);
    return socket_.async_read_some(room, as_task);
  }

  Task<std::size_t> transmit(asio::const_buffer bytes) {
    if (tls_) return tls_->write(bytes);
    return asio::async_write(socket_, bytes, as_task);
  }

  Task<void> write(std::string_view bytes) {
    while (!bytes.empty()) {
      watchdog_.allow(limits_.transfer);
      bytes.remove_prefix(co_await transmit(asio::buffer(bytes, piece_bytes)));
    }
  }

  // Ends sooner when a mailbox rings.
  Task<void> sleep(std::chrono::milliseconds at_most) {
    error_code rung;
    watchdog_.relax();
    bell_.expires_after(at_most);
    if (socket_.is_open()) co_await bell_.async_wait(asio::redirect_error(as_task, rung));
    if (!socket_.is_open()) throw boost::system::system_error{asio::error::operation_aborted};
  }

  std::weak_ptr<asio::io_context> network_;
  Socket socket_;
  std::unique_ptr<TlsSession> tls_;  // null for plain HTTP
  beast::flat_buffer buffer_;
  Timer bell_;
  Watchdog watchdog_;
  Router& router_;
  const Limits& limits_;
  std::string peer_;
  bool idle_ = true;
  bool closing_ = false;
  bool has_written_ = false;
};

void log_end(const std::exception_ptr& cause) {
  try {
    if (cause) std::rethrow_exception(cause);
  } catch (const boost::system::system_error& error) {
    if (error.code() != asio::error::eof) log::debug("A connection ended: {}", error.code().message());
  } catch (const std::exception& error) {
    log::error("A connection met a fault in Dewline: {}", error.what());
  }
}

}  // namespace

std::shared_ptr<Connection> Connection::start(const std::shared_ptr<asio::io_context>& network, Socket socket,
                                              Router& router, const Limits& limits, Tls* tls,
                                              std::function<void(Connection*)> on_end) {
  auto connection = std::make_shared<BeastConnection>(network, std::move(socket), router, limits, tls);
  asio::co_spawn(*network, connection->serve(),
                 [connection, on_end = std::move(on_end)](const std::exception_ptr& cause) {
                   log_end(cause);
                   connection->close_now();
                   on_end(connection.get());
                 });
  return connection;
}

}  // namespace dewline::api::http
