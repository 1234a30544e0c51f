// The caller's own session: who it is, the first account, logging in and out, and a new password.
#include "api/middleware/authorizer.hpp"
#include "api/middleware/perimeter.hpp"
#include "api/routes/table.hpp"
#include "core/base/text.hpp"
#include "core/json/fields.hpp"
#include "service/accounts/passwords.hpp"
#include "service/accounts/sessions.hpp"
#include "service/accounts/users.hpp"
#include "service/platform/log.hpp"
#include "storage/access/audit.hpp"

namespace dewline::api {
namespace {

using service::Caller;
using service::Denial;
using storage::Account;
using storage::Transaction;

Response describe(Context& context, const Caller& caller) {
  const auto unless_empty = [](std::string_view text) { return text.empty() ? std::nullopt : std::optional{text}; };
  const bool is_stranger = caller.role == Caller::Role::stranger;
  return json_response([&](json::Writer& out) {
    out.field("role", unless_empty(is_stranger ? "" : name_of(caller.role))).field("name", unless_empty(caller.name));
    out.field("via", unless_empty(is_stranger ? "" : name_of(caller.via))).key("spaces");
    caller.only_spaces ? out.values(*caller.only_spaces) : out.value(nullptr);
    out.field("expires_at", caller.expires_at).field("time_zone", context.settings.time_zone.name());
    out.field("public_url", unless_empty(context.settings.public_url)).field("demo", context.settings.demo);
    out.field("needs_setup", caller.via != Caller::Via::no_auth && !context.database.read(storage::accounts::any));
  });
}

Response with_cookie(Response response, const Context& context, const Request& request, std::string_view secret) {
  const bool is_secure = request.is_https || context.settings.public_url.starts_with("https://");
  const Seconds lifetime = secret.empty() ? Seconds{} : service::session_lifetime;
  response.headers.emplace_back(
      "Set-Cookie", fmt::format("{}={}; Path=/; Max-Age={}; HttpOnly; SameSite=Strict{}", session_cookie, secret,
                                lifetime.count(), is_secure ? "; Secure" : ""));
  return response;
}

// Logs in the account that `prepare(transaction)` gives.
template <class Prepare>
Result<Response> log_in(Context& context, const Request& request, Prepare prepare) {
  const auto session = context.database.write([&](Transaction& tx) {
    return prepare(tx).map([&](const Account& account) { return service::start_session(tx, account, context.now()); });
  });
  if (!session) return pass_on(session);
  return with_cookie(describe(context, session->caller), context, request, session->secret);
}

Response refuse(Denial denial, const Request& request, Response if_wrong) {
  if (denial == Denial::too_many_attempts) return too_many_failures();
  if (denial == Denial::access_expired) return problem(403, "Your access has expired. An admin can extend it.");
  log::warning("A wrong name or password came from {}.", request.peer);
  return if_wrong;
}

std::string required_text(json::Fields& fields, std::string_view name) {
  fields.require(name);
  return fields.text(name).value_or("");
}

Result<Response> get_session(Context& context, Request& request) { return describe(context, request.caller); }

Result<Response> post_session(Context& context, Request& request) {
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  const std::string name = required_text(fields, "name");
  const std::string password = required_text(fields, "password");
  const auto checked = fields.finish().and_then(
      [&] { return service::check_password(context, trim(name), password, subscriber_of(request.peer)); });
  if (!checked) return pass_on(checked);
  if (const auto* denial = std::get_if<Denial>(&*checked)) {
    return refuse(*denial, request, problem(401, "The name or the password is wrong."));
  }
  return log_in(context, request,
                [&](Transaction& tx) { return service::read_again(tx, std::get<Account>(*checked)); });
}

Result<Response> delete_session(Context& context, Request& request) {
  const bool has_session = request.caller.via == Caller::Via::password;
  const auto ended = has_session ? service::end_session(context, session_secret_in(request)) : Result<>{};
  return ended.map([&] { return with_cookie(no_content(), context, request, ""); });
}

Result<Response> put_password(Context& context, Request& request) {
  if (request.caller.via != Caller::Via::password) return invalid("Only an account has a password. Log in first.");
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  const std::string current = required_text(fields, "current_password");
  const std::string password = required_text(fields, "password");
  const auto checked = fields.finish().and_then(
      [&] { return service::check_password(context, request.caller.name, current, subscriber_of(request.peer)); });
  if (!checked) return pass_on(checked);
  if (const auto* denial = std::get_if<Denial>(&*checked)) {
    return refuse(*denial, request, problem(403, "The current password is wrong."));
  }
  const auto hash = service::hash_password(password);
  if (!hash) return pass_on(hash);
  return log_in(context, request, [&](Transaction& tx) {
    return service::read_again(tx, std::get<Account>(*checked)).and_then([&](Account account) {
      account.password_hash = *hash;
      return service::save_account(tx, account);
    });
  });
}

Result<Response> post_setup(Context& context, Request& request) {
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  const std::string secret = required_text(fields, "secret");
  const std::string password = required_text(fields, "password");
  fields.require("name");
  const std::string name = fields.name("name").value_or("");
  if (const auto checked = fields.finish(); !checked) return pass_on(checked);
  const auto is_valid = [&](const storage::Snapshot& snapshot) { return service::is_setup_secret(snapshot, secret); };
  if (!context.database.read(is_valid)) {
    return problem(403, "This link has been used, or a later start has replaced it. Use the newest one, or log in.");
  }
  const auto hash = service::hash_password(password);
  if (!hash) return pass_on(hash);
  const Time now = context.now();
  return log_in(context, request, [&](Transaction& tx) -> Result<Account> {
    if (!is_valid(tx)) return fail(ErrorKind::conflict, "This link was used just now.");
    storage::audit::add(tx, {.time = now,
                             .actor = name,
                             .via = "password",
                             .address = request.peer,
                             .action = "POST",
                             .target = "/v1/setup"});
    return service::save_account(
        tx, {.name = name, .role = Account::Role::admin, .password_hash = *hash, .created_at = now});
  });
}

}  // namespace

Routes session_routes() {
  return {
      {"GET", "/v1/session", Access::open, get_session},
      {"POST", "/v1/session", Access::open, post_session},
      {"DELETE", "/v1/session", Access::open, delete_session},
      {"PUT", "/v1/session/password", {Access::read, LimitedView::everything}, put_password},
      {"POST", "/v1/setup", Access::open, post_setup},
  };
}

}  // namespace dewline::api
