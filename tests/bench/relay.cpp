// Passes TCP connections on to another port of loopback, and holds back what the clients send, like a longer network.
// Usage: bench-relay PORT TARGET_PORT DELAY_US
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/detached.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>
#include <deque>
#include <memory>
#include <string>
#include <vector>

namespace {

namespace asio = boost::asio;
using asio::use_awaitable;
using asio::ip::tcp;
using Clock = std::chrono::steady_clock;
using Socket = std::shared_ptr<tcp::socket>;

struct Chunk {
  Clock::time_point due;
  std::string bytes;  // none once the sender has gone
};
using Queue = std::deque<Chunk>;

asio::awaitable<void> deliver(std::shared_ptr<Queue> queue, Socket to) {
  asio::steady_timer timer{to->get_executor()};
  for (; !queue->empty(); queue->pop_front()) {
    const Chunk& next = queue->front();
    if (next.due > Clock::now()) {
      timer.expires_at(next.due);
      co_await timer.async_wait(use_awaitable);
    }
    if (next.bytes.empty()) to->shutdown(tcp::socket::shutdown_send);
    if (!next.bytes.empty()) co_await asio::async_write(*to, asio::buffer(next.bytes), use_awaitable);
  }
}

// It reads on while earlier chunks wait, so each is delayed once, however many are on their way.
asio::awaitable<void> pass_on(Socket from, Socket to, std::chrono::microseconds delay) {
  const auto queue = std::make_shared<Queue>();
  std::vector<char> buffer(std::size_t{1} << 16);
  for (std::size_t size = 1; size > 0;) {
    boost::system::error_code ended;
    size = co_await from->async_read_some(asio::buffer(buffer), asio::redirect_error(use_awaitable, ended));
    queue->push_back({Clock::now() + delay, std::string(buffer.data(), size)});
    if (queue->size() == 1) asio::co_spawn(to->get_executor(), deliver(queue, to), asio::detached);
  }
}

asio::awaitable<void> accept(tcp::acceptor acceptor, tcp::endpoint target, std::chrono::microseconds delay) {
  const auto executor = acceptor.get_executor();
  for (;;) {
    const auto client = std::make_shared<tcp::socket>(executor);
    const auto server = std::make_shared<tcp::socket>(executor);
    co_await acceptor.async_accept(*client, use_awaitable);
    co_await server->async_connect(target, use_awaitable);
    client->set_option(tcp::no_delay{true});
    server->set_option(tcp::no_delay{true});
    asio::co_spawn(executor, pass_on(client, server, delay), asio::detached);
    asio::co_spawn(executor, pass_on(server, client, {}), asio::detached);
  }
}

tcp::endpoint on_loopback(const char* port) {
  return {asio::ip::address_v4::loopback(), static_cast<std::uint16_t>(std::stoi(port))};
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4) return 2;
  asio::io_context network{1};
  const std::chrono::microseconds delay{std::stoi(argv[3])};
  asio::co_spawn(network, accept(tcp::acceptor{network, on_loopback(argv[1])}, on_loopback(argv[2]), delay),
                 asio::detached);
  network.run();
  return 0;
} catch (const std::exception&) {
  return 1;
}
