#include "service/accounts/tokens.hpp"

#include "api/routes/table.hpp"
#include "core/json/object_reader.hpp"

namespace dewline::service {

static void from_json(const Json& json, TokenRequest& wanted) {
  json::ObjectReader reader{json};
  reader.require("name");
  reader.require("scope");
  wanted = {.name = reader.text("name").value_or(""),
            .scope = reader.parsed("scope", parse_scope).value_or(Scope::read)};
  reader.finish();
}

}  // namespace dewline::service

template <>
struct nlohmann::adl_serializer<dewline::service::Token> {
  static void to_json(dewline::Json& json, const dewline::service::Token& token) {
    json = {{"id", token.id}, {"name", token.name}, {"scope", token.scope}, {"created_at", token.created_at}};
  }
};

namespace dewline::api {
namespace {

Result<Response> list_tokens(Application& app, Request& /*request*/) { return ok({{"tokens", app.tokens.list()}}); }

Result<Response> post_token(Application& app, Request& request) {
  return request.body_as<service::TokenRequest>()
      .and_then([&](const auto& asked) { return app.tokens.create(request.caller, asked); })
      .map([](const service::NewToken& made) {
        Json body = static_cast<const service::Token&>(made);
        body["token"] = made.secret;
        return created(std::move(body));
      });
}

Result<Response> delete_token(Application& app, Request& request) {
  return app.tokens.revoke(request.caller, request.path("id")).map(no_content);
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
