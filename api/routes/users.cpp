// Accounts as an admin sees them, and the trail of what they have changed.
#include "service/accounts/users.hpp"
#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "service/accounts/passwords.hpp"
#include "storage/access/audit.hpp"

namespace dewline::api {
namespace {

using storage::Account;
using storage::Snapshot;
using storage::Transaction;

void write_user(json::Writer& out, const Snapshot& snapshot, const Account& account) {
  out.field("id", account.id)
      .field("name", account.name)
      .field("role", name_of(service::role_of(account)))
      .key("spaces");
  account.spaces ? out.values(service::space_ids_of(snapshot, account)) : out.value(nullptr);
  out.field("expires_at", account.expires_at).field("created_at", account.created_at);
  out.field("last_login_at", account.last_login_at);
}

Result<Account> find_user(const Snapshot& snapshot, const Request& request) {
  const std::string_view id = request.path("id");
  if (auto account = storage::accounts::find(snapshot, parse_integer(id).value_or(0))) return *account;
  return not_found("No user has the id {}.", quote(id));
}

Result<std::vector<storage::SpaceKey>> parse_spaces(const Snapshot& snapshot, json::Value list) {
  if (!list.is_array()) return invalid("It must be an array of spaces' ids, or null for all.");
  std::vector<std::string> ids;
  for (const json::Value& item : list.items()) ids.push_back(item.string() ? std::string{*item.string()} : item.dump());
  return service::find_spaces(snapshot, ids);
}

// A member that is given replaces its setting.
void read_settings(json::Fields& fields, const Snapshot& snapshot, const TimeZone& zone, Account& account) {
  account.name = fields.name("name").value_or(account.name);
  account.role = fields.parsed("role", service::parse_account_role).value_or(account.role);
  if (fields.has("expires_at")) account.expires_at = fields.time("expires_at", zone);
  if (const json::Value list = fields.value("spaces"); list.exists()) {
    account.spaces = list.has_value() ? fields.checked("spaces", parse_spaces(snapshot, list)) : std::nullopt;
  }
}

Result<Response> list_users(Context& context, Request& request) {
  return show(context, request, [](const Snapshot& snapshot) {
    return json_response([&](json::Writer& out) {
      out.key("users").objects(storage::accounts::all(snapshot),
                               [&](const Account& one) { write_user(out, snapshot, one); });
    });
  });
}

Result<Response> save_user(Context& context, Request& request) {
  const bool is_new = request.method == "POST";
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  if (is_new) {
    for (const char* name : {"name", "role", "password"}) fields.require(name);
  }
  const auto hash = fields.parsed("password", service::hash_password);
  return context.database.write([&](Transaction& tx) -> Result<Response> {
    auto account = is_new ? Account{.created_at = context.now()} : find_user(tx, request);
    if (!account) return pass_on(account);
    account->password_hash = hash.value_or(account->password_hash);
    read_settings(fields, tx, context.settings.time_zone, *account);
    return fields.finish().and_then([&] { return service::save_account(tx, *account); }).map([&](const Account& saved) {
      return json_response([&](json::Writer& out) { write_user(out, tx, saved); }, is_new ? 201 : 200);
    });
  });
}

Result<Response> delete_user(Context& context, Request& request) {
  return context.database.write([&](Transaction& tx) {
    return find_user(tx, request)
        .and_then([&](const Account& account) { return service::delete_account(tx, account); })
        .map(no_content);
  });
}

Result<Response> list_audit_entries(Context& context, Request& request) {
  const TimeRange range = request.query.range();
  const auto limit = static_cast<std::size_t>(request.query.integer("limit", 1, 10'000).value_or(1000));
  const std::int64_t before = request.query.integer("before", 1, INT64_MAX).value_or(INT64_MAX);
  return show(context, request, [&](const Snapshot& snapshot) {
    auto entries = storage::audit::newest_first(snapshot, range, before, limit + 1);
    std::optional<std::string> next;
    if (entries.size() > limit) {
      entries.pop_back();
      next = fmt::format("/v1/audit?before={}&limit={}&from={}&to={}", entries.back().id, limit,
                         format_rfc3339(range.from), format_rfc3339(range.to));
    }
    return json_response([&](json::Writer& out) {
      out.key("entries").objects(entries, [&](const storage::AuditEntry& entry) {
        out.field("id", entry.id).field("time", entry.time).field("actor", entry.actor).field("via", entry.via);
        out.field("address", entry.address).field("action", entry.action).field("target", entry.target);
        out.field("detail", entry.detail);
      });
      out.field("next", next);
    });
  });
}

}  // namespace

Routes user_routes() {
  return {
      {"GET", "/v1/users", Access::admin, list_users},
      {"POST", "/v1/users", Access::admin, save_user},
      {"PATCH", "/v1/users/{id}", Access::admin, save_user},
      {"DELETE", "/v1/users/{id}", Access::admin, delete_user},
      {"GET", "/v1/audit", Access::admin, list_audit_entries, with_query},
  };
}

}  // namespace dewline::api
