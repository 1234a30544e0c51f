// Asio's types, bound to the network thread's own executor. The default, which can stand for any executor, is copied
// through a table of functions several times in each operation.
#pragma once

#include <boost/asio/awaitable.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>

namespace dewline::api::http {

using Executor = boost::asio::io_context::executor_type;
using Socket = boost::asio::ip::tcp::socket::rebind_executor<Executor>::other;
using Acceptor = boost::asio::ip::tcp::acceptor::rebind_executor<Executor>::other;
using Timer = boost::asio::steady_timer::rebind_executor<Executor>::other;

template <class Value>
using Task = boost::asio::awaitable<Value, Executor>;
inline constexpr boost::asio::use_awaitable_t<Executor> as_task;

}  // namespace dewline::api::http
