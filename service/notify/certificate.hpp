#pragma once

#include <optional>
#include <string>

#include "core/base/validator.hpp"

namespace dewline::service {

// An authority's certificate is shown again, so it must not come with a key.
inline void check_ca_certificate(const std::optional<std::string>& pem, Validator& validator) {
  if (!pem) return;
  if (pem->find("-----BEGIN CERTIFICATE-----") == std::string::npos) {
    validator.refuse("ca_certificate", "It must be a certificate in PEM.");
  }
  if (pem->find("PRIVATE KEY") != std::string::npos) validator.refuse("ca_certificate", "Leave the private key out.");
}

}  // namespace dewline::service
