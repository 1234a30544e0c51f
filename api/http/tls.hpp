// HTTPS. OpenSSL and its Asio wrapper stay in tls.cpp, so the connection's code is compiled once for both kinds.
#pragma once

#include <memory>

#include "api/http/listener.hpp"
#include "api/http/network.hpp"

namespace dewline::api::http {

// Lies over a socket, and throws as that does. Closing the socket ends whatever is under way.
class TlsSession {
 public:
  virtual ~TlsSession() = default;

  // False if the client speaks plain HTTP.
  virtual Task<bool> handshake() = 0;

  virtual Task<std::size_t> read_some(boost::asio::mutable_buffer room) = 0;
  virtual Task<std::size_t> write(boost::asio::const_buffer bytes) = 0;
  virtual Task<void> shut_down() = 0;  // never throws
};

// Used on the network thread alone.
class Tls {
 public:
  static Result<std::unique_ptr<Tls>> load(const CertificateFiles& files);
  virtual ~Tls() = default;

  // Takes up a renewed certificate, and warns of one that is about to expire. While the files are unusable, the one
  // before stays.
  virtual void refresh() = 0;

  // Refreshes first.
  virtual std::unique_ptr<TlsSession> start_session(Socket& socket) = 0;
};

}  // namespace dewline::api::http
