#include "service/notify/smtp.hpp"

#include <curl/curl.h>
#include <netinet/in.h>

#include <algorithm>
#include <memory>

#include "core/base/text.hpp"
#include "service/platform/web_client.hpp"

namespace dewline::service::alerts {
namespace {

using Security = storage::MailServer::Security;

constexpr std::string_view why_forbidden = "a link-local or cloud metadata address, to which Dewline does not connect";

// What libcurl's callbacks work on.
struct Transfer {
  std::string_view unsent;
  std::stop_token stop;
  bool met_forbidden_address = false;
};

std::size_t give_text(char* buffer, std::size_t size, std::size_t count, void* transfer) {
  std::string_view& unsent = static_cast<Transfer*>(transfer)->unsent;
  const std::size_t given = unsent.copy(buffer, size * count);
  unsent.remove_prefix(given);
  return given;
}

int should_stop(void* transfer, curl_off_t /*unused*/, curl_off_t /*unused*/, curl_off_t /*unused*/,
                curl_off_t /*unused*/) {
  return static_cast<Transfer*>(transfer)->stop.stop_requested() ? 1 : 0;
}

// After the look-up, so that a name cannot lead where an address may not.
curl_socket_t open_socket(void* transfer, curlsocktype /*purpose*/, curl_sockaddr* to) {
  const auto* v4 = reinterpret_cast<const std::uint8_t*>(&reinterpret_cast<const sockaddr_in*>(&to->addr)->sin_addr);
  const ByteView address = to->family == AF_INET6
                               ? ByteView{reinterpret_cast<const sockaddr_in6*>(&to->addr)->sin6_addr.s6_addr}
                               : ByteView{v4, 4};
  if (!web::is_forbidden_address(address)) return socket(to->family, to->socktype | SOCK_CLOEXEC, to->protocol);
  static_cast<Transfer*>(transfer)->met_forbidden_address = true;
  return CURL_SOCKET_BAD;
}

template <class T>
void set(CURL* curl, CURLoption option, T value) {
  if (curl_easy_setopt(curl, option, value) != CURLE_OK) throw std::logic_error{"libcurl refused an option."};
}

void set_server(CURL* curl, const storage::MailServer& server) {
  // The path is the name that we greet with. Without it that is this machine's own, which strict servers refuse.
  const std::string url = fmt::format("{}://{}:{}/{}", server.security == Security::tls ? "smtps" : "smtp", server.host,
                                      server.port, server.from.substr(server.from.find('@') + 1));
  set(curl, CURLOPT_URL, url.c_str());
  set(curl, CURLOPT_PROTOCOLS_STR, "smtp,smtps");
  set(curl, CURLOPT_PROXY, "");
  set(curl, CURLOPT_USE_SSL, long{server.security == Security::none ? CURLUSESSL_NONE : CURLUSESSL_ALL});
  if (server.username) {
    set(curl, CURLOPT_USERNAME, server.username->c_str());
    set(curl, CURLOPT_PASSWORD, server.password.value_or("").c_str());
  }
  if (std::string pem = server.ca_certificate.value_or(""); !pem.empty()) {
    curl_blob blob{pem.data(), pem.size(), CURL_BLOB_COPY};
    set(curl, CURLOPT_CAINFO_BLOB, &blob);
    set(curl, CURLOPT_CAPATH, static_cast<const char*>(nullptr));
  }
}

Failure explain(CURLcode code, long reply, const storage::MailServer& server) {
  const auto because = [&](std::string_view what) {
    return fail(ErrorKind::unavailable, "The mail server {}:{} {}.", server.host, server.port, what);
  };
  switch (code) {
    case CURLE_COULDNT_RESOLVE_HOST: return because("was not found. Check its name");
    case CURLE_COULDNT_CONNECT: return because("could not be reached. Check the port and any firewall");
    case CURLE_OPERATION_TIMEDOUT: return because("did not answer in time. Port 465 needs the security tls");
    case CURLE_USE_SSL_FAILED: return because("does not offer STARTTLS");
    case CURLE_SSL_CONNECT_ERROR: return because("did not speak TLS. Ports 587 and 25 need the security starttls");
    case CURLE_LOGIN_DENIED: return because("refused the user name or the password");
    case CURLE_PEER_FAILED_VERIFICATION:
      return because(
          "has a certificate that is expired, for another name, or from an unknown authority. If it is "
          "your own, give it as ca_certificate");
    default: break;
  }
  if (reply == 530) return because("wants a user name and a password, or TLS");
  if (reply >= 400) return because(fmt::format("refused the mail with the code {}. Check both addresses", reply));
  return because(fmt::format("failed: {}", curl_easy_strerror(code)));
}

}  // namespace

Result<std::string> parse_mail_host(std::string_view text) {
  const bool is_v6 = text.starts_with('[') && text.ends_with(']');
  const std::string_view bare = is_v6 ? text.substr(1, text.size() - 2) : text;
  const auto belongs = [&](char c) { return is_letter(c) || is_digit(c) || c == '.' || c == (is_v6 ? ':' : '-'); };
  if (bare.empty() || text.size() > 253 || !std::ranges::all_of(bare, belongs)) {
    return invalid("It must be a name such as smtp.example.org, or an address, with no port.");
  }
  if (web::is_forbidden_host(std::string{text})) return invalid("It is {}.", why_forbidden);
  return std::string{text};
}

Result<> send_mail(const storage::MailServer& server, const std::string& to, std::string_view mail,
                   const std::stop_token& stop) {
  constexpr long slowest_bytes_per_s = 20'000;
  [[maybe_unused]] static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
  Transfer transfer{mail, stop};
  const std::unique_ptr<curl_slist, void (*)(curl_slist*)> recipients{curl_slist_append(nullptr, to.c_str()),
                                                                      curl_slist_free_all};
  const std::unique_ptr<CURL, void (*)(CURL*)> handle{curl_easy_init(), curl_easy_cleanup};
  CURL* curl = handle.get();
  set_server(curl, server);
  set(curl, CURLOPT_NOSIGNAL, 1L);
  set(curl, CURLOPT_CONNECTTIMEOUT, 20L);
  set(curl, CURLOPT_SERVER_RESPONSE_TIMEOUT, 30L);
  set(curl, CURLOPT_TIMEOUT, 60 + static_cast<long>(mail.size()) / slowest_bytes_per_s);
  set(curl, CURLOPT_MAIL_FROM, server.from.c_str());
  set(curl, CURLOPT_MAIL_RCPT, recipients.get());
  set(curl, CURLOPT_UPLOAD, 1L);
  set(curl, CURLOPT_NOPROGRESS, 0L);
  set(curl, CURLOPT_READFUNCTION, give_text);
  set(curl, CURLOPT_XFERINFOFUNCTION, should_stop);
  set(curl, CURLOPT_OPENSOCKETFUNCTION, open_socket);
  for (const CURLoption data : {CURLOPT_READDATA, CURLOPT_XFERINFODATA, CURLOPT_OPENSOCKETDATA})
    set(curl, data, &transfer);

  const CURLcode code = curl_easy_perform(curl);
  if (code == CURLE_OK) return {};
  if (transfer.met_forbidden_address) return invalid("{} leads to {}.", server.host, why_forbidden);
  long reply = 0;
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &reply);
  return explain(code, reply, server);
}

}  // namespace dewline::service::alerts
