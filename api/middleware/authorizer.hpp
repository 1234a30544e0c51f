// Finds out who has sent a request, and whether they may use its route.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "api/http/route.hpp"
#include "service/accounts/tokens.hpp"

namespace dewline::api {

enum class Authentication : std::uint8_t { required, off };

inline constexpr std::string_view session_cookie = "dewline_session";

class Authorizer {
 public:
  Authorizer(Context& context, Authentication authentication) : context_(context), authentication_(authentication) {}

  // Sets `Request::caller`, and gives the refusal if there is one. Reads the database.
  std::optional<Response> check(const Route& route, Request& request);

  // For the ingest lane. Needs no database. False only means that `check` must decide.
  bool lets_in_at_once(const Route& route, const Request& request);

 private:
  Response refuse_token(const Request& request);

  Context& context_;
  Authentication authentication_;
  service::KnownTokens tokens_;

  std::mutex mutex_;
  Time counting_since_;
  std::map<std::string, int> wrong_tokens_;  // by subscriber
};

// For an answer that goes on: false once the caller of a checked request has lost access, or been given another.
bool still_admitted(Context& context, const Request& request);

// Empty if there is none.
std::string_view session_secret_in(const Request& request);

Response too_many_failures();

// For `localhost`, 127.x.x.x and [::1], with or without a port.
bool is_loopback_host(std::string_view host);

}  // namespace dewline::api
