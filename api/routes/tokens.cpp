#include "service/accounts/tokens.hpp"

#include "api/routes/table.hpp"
#include "core/json/fields.hpp"

namespace dewline::api {
namespace {

void write_token(json::Writer& out, const storage::Token& token) {
  out.field("id", token.id).field("name", token.name).field("scope", token.scope).field("created_at", token.created_at);
}

Result<Response> list_tokens(Context& context, Request& /*request*/) {
  return json_response([&](json::Writer& out) {
    out.key("tokens").objects(service::list_tokens(context), [&](const auto& token) { write_token(out, token); });
  });
}

Result<Response> post_token(Context& context, Request& request) {
  const auto body = json::Document::parse(request.body);
  if (!body) return pass_on(body);
  json::Fields fields{body->root()};
  fields.require("name");
  fields.require("scope");
  const auto name = fields.name("name");
  const auto scope = fields.parsed("scope", service::parse_scope);
  if (const auto checked = fields.finish(); !checked) return pass_on(checked);
  return service::create_token(context, *name, *scope).map([](const service::NewToken& made) {
    const auto write_with_secret = [&](json::Writer& out) {
      write_token(out, made.token);
      out.field("token", made.secret);
    };
    return json_response(write_with_secret, 201);
  });
}

Result<Response> delete_token(Context& context, Request& request) {
  return service::revoke_token(context, request.path("id")).map(no_content);
}

}  // namespace

Routes token_routes() {
  return {
      {"GET", "/v1/tokens", Access::admin, list_tokens},
      {"POST", "/v1/tokens", Access::admin, post_token},
      {"DELETE", "/v1/tokens/{id}", Access::admin, delete_token},
  };
}

}  // namespace dewline::api
