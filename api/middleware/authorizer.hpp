// Finds out who has sent a request, and whether they may use its route.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "api/http/route.hpp"

namespace dewline::api {

enum class Authentication : std::uint8_t { required, off };

inline constexpr std::string_view session_cookie = "dewline_session";

class Authorizer {
 public:
  Authorizer(Application& app, Authentication authentication) : app_(app), authentication_(authentication) {}

  // Sets `Request::caller`, and gives the refusal if there is one. Reads the database.
  std::optional<Response> check(const Route& route, Request& request);

  // For the ingest lane. Needs no database. False only means that `check` must decide.
  bool admits_from_cache(const Route& route, const Request& request) const;

 private:
  Response refuse_token(const Request& request);

  Application& app_;
  Authentication authentication_;

  std::mutex mutex_;
  Time counting_since_;
  std::map<std::string, int> wrong_tokens_;  // by the client's network
};

// For a long-lived stream: false once the caller of a checked request has lost access, or their access has changed.
bool still_admitted(Application& app, const Request& request);

// Empty if there is none.
std::string_view session_secret_in(const Request& request);

Response too_many_failures();

}  // namespace dewline::api
