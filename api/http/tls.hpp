// The certificate and settings for HTTPS.
#pragma once

#include <memory>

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

  // Takes up a renewed certificate, and warns of one that is about to expire. While the files are unusable, the one
  // before stays.
  virtual void refresh() = 0;

  // Refreshes first.
  virtual std::shared_ptr<boost::asio::ssl::context> current_context() = 0;
};

}  // namespace dewline::api::http
