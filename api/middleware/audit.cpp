#include "api/middleware/audit.hpp"

#include <algorithm>
#include <array>

#include "core/base/text.hpp"
#include "core/json/value.hpp"
#include "service/platform/log.hpp"
#include "storage/access/audit.hpp"

namespace dewline::api {
namespace {

// Of any other member only the name is kept, so that no new route can put a secret in the trail.
constexpr std::string_view harmless_members =
    "id name title kind role scope model parent sensor space spaces replaces from to expires_at enabled retired loan "
    "guideline quantity offset min max severity every";

std::string describe_body(const std::string& body) {
  const auto document = json::parse(body);
  if (!document || !document->is_object()) return {};
  std::vector<std::string> parts;
  for (const auto& [key, value] : document->items()) {
    const bool is_harmless = std::ranges::count(split(harmless_members, ' '), key) > 0 && !value.is_object();
    parts.push_back(is_harmless ? fmt::format("{}: {}", key, printable(json::dump(value), 200)) : key);
  }
  return printable(join(parts, ", "), 1000);
}

// Later entries name the thing by its number alone.
storage::AuditEntry with_new_id(storage::AuditEntry entry, const Response& response) {
  if (response.status != 201) return entry;
  const auto made = json::Document::parse(response.body);
  if (const auto id = made ? made->root()["id"].integer() : std::nullopt) {
    entry.detail = fmt::format("id: {}{}{}", *id, entry.detail.empty() ? "" : ", ", entry.detail);
  }
  return entry;
}

}  // namespace

bool is_audited(const Route& route) {
  return route.method != "GET" && route.permission.access != Access::open && route.permission.access != Access::ingest;
}

// The query of a request that succeeds holds only the route's own parameters.
service::Caller::Action action_of(const Request& request) {
  return {.name = request.method,
          .target = printable(request.target, 500),
          .detail = describe_body(request.body),
          .address = request.peer};
}

Reply auditing(Context& context, const Request& request, Reply reply) {
  // The query of a request that succeeds holds only the route's own parameters.
  const storage::AuditEntry entry{.time = context.now(),
                                  .actor = request.caller.name,
                                  .via = std::string{name_of(request.caller.via)},
                                  .address = request.peer,
                                  .action = request.method,
                                  .target = printable(request.target, 500),
                                  .detail = describe_body(request.body)};
  return [&context, entry, reply = std::move(reply)](Response response) {
    if (response.status >= 400) {
      reply(std::move(response));
      return;
    }
    const storage::AuditEntry complete = with_new_id(entry, response);
    context.database.write_later(
        [complete](storage::Transaction& tx) {
          storage::audit::add(tx, complete);
          return Result<>{};
        },
        [entry, reply, response = std::move(response)](const Result<>& kept) {
          if (!kept)
            log::warning("The audit trail lacks a {} by {}: {}", entry.action, quote(entry.actor),
                         kept.error().message);
          reply(response);
        });
  };
}

}  // namespace dewline::api
