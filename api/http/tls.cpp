#include "api/http/tls.hpp"

#include <sys/stat.h>

#include <boost/asio/ssl/context.hpp>
#include <fstream>

#include "service/platform/log.hpp"

namespace dewline::api::http {
namespace {

namespace ssl = boost::asio::ssl;
using boost::system::error_code;

Result<std::shared_ptr<ssl::context>> read_files(const CertificateFiles& files) {
  for (const std::string& path : {files.certificate, files.key}) {
    if (!std::ifstream{path}) return invalid("Cannot read {}: {}.", path, std::generic_category().message(errno));
  }
  auto context = std::make_shared<ssl::context>(ssl::context::tls_server);
  SSL_CTX* handle = context->native_handle();
  SSL_CTX_set_min_proto_version(handle, TLS1_2_VERSION);
  SSL_CTX_set_options(handle, SSL_OP_NO_RENEGOTIATION);
  SSL_CTX_set_cipher_list(handle, "ECDHE+AESGCM:ECDHE+CHACHA20");  // for TLS 1.2; all of 1.3's are sound
  // OpenSSL would ask for an encrypted key's password at the terminal.
  context->set_password_callback([](std::size_t /*max_size*/, auto /*purpose*/) { return std::string{}; });
  error_code error;
  error = context->use_certificate_chain_file(files.certificate, error);
  if (error) return invalid("{} is not a certificate in PEM form.", files.certificate);
  error = context->use_private_key_file(files.key, ssl::context::pem, error);
  if (error || SSL_CTX_check_private_key(handle) != 1) {
    return invalid("{} is not the key of {}, in PEM form and with no password.", files.key, files.certificate);
  }
  return context;
}

// Changes when a file is written, replaced or made readable, or when a link is pointed elsewhere.
std::string fingerprint(const CertificateFiles& files) {
  std::string text;
  for (const std::string& path : {files.certificate, files.key}) {
    struct stat status {};
    ::stat(path.c_str(), &status);
    text += fmt::format("{} {} {} {} ", status.st_ino, status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
  }
  return text;
}

std::string describe_expiry(ssl::context& context) {
  constexpr int notice_days = 7;
  int days = 0;
  int seconds = 0;
  ASN1_TIME_diff(&days, &seconds, nullptr, X509_get0_notAfter(SSL_CTX_get0_certificate(context.native_handle())));
  if (days >= notice_days) return {};
  return fmt::format("The HTTPS certificate {}. Renew it: network servers send nothing to an expired one.",
                     days < 0 || seconds < 0 ? "has expired" : "expires within a week");
}

class ReloadingTls final : public Tls {
 public:
  explicit ReloadingTls(CertificateFiles files) : files_(std::move(files)) {}

  Result<> reload() {
    fingerprint_ = fingerprint(files_);
    return read_files(files_).map([this](std::shared_ptr<ssl::context> context) { context_ = std::move(context); });
  }

  std::string refresh() override {
    if (fingerprint(files_) != fingerprint_) {
      const auto reloaded = reload();
      failure_ = reloaded ? "" : reloaded.error().message + " The earlier certificate is still in use.";
      if (reloaded) log::info("Took up the new certificate in {}.", files_.certificate);
    }
    return failure_.empty() ? describe_expiry(*context_) : failure_;
  }

  std::shared_ptr<ssl::context> current_context() override { return context_; }

 private:
  CertificateFiles files_;
  std::string fingerprint_;
  std::string failure_;
  std::shared_ptr<ssl::context> context_;
};

}  // namespace

Result<std::unique_ptr<Tls>> Tls::load(const CertificateFiles& files) {
  auto tls = std::make_unique<ReloadingTls>(files);
  if (const auto loaded = tls->reload(); !loaded) return pass_on(loaded);
  return tls;
}

}  // namespace dewline::api::http
