// The certificate and settings for HTTPS.
#pragma once

#include <memory>
#include <string>

#include "api/http/listener.hpp"

namespace boost::asio::ssl {
class context;
}

namespace dewline::api::http {

// Used on the network thread alone.
class Tls {
 public:
  static Result<std::unique_ptr<Tls>> load(const CertificateFiles& files);
  virtual ~Tls() = default;

  // Takes up a renewed certificate. While the files are unusable, the one before stays. Returns a warning of that, or
  // of a certificate that is about to expire, or else an empty text.
  virtual std::string refresh() = 0;

  virtual std::shared_ptr<boost::asio::ssl::context> current_context() = 0;
};

}  // namespace dewline::api::http
