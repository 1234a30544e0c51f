#include "cli/commands/table.hpp"
#include "cli/config.hpp"
#include "core/base/name.hpp"
#include "service/accounts/tokens.hpp"

namespace dewline::cli {
namespace {

using service::Application;
using service::Caller;

Result<Action> prepare_create(Parameters& options) {
  options.require("scope");
  const service::TokenRequest wanted{
      .name = options.parsed("name", parse_name).value_or(""),
      .scope = options.parsed("scope", service::parse_scope).value_or(service::Scope::read)};
  return on_application(options, IfMissing::create, [=](Application& app) {
    const std::string detail = fmt::format(R"(scope: "{}")", name_of(wanted.scope));
    return app.tokens.create(Caller::at_command_line("token create", wanted.name, detail), wanted)
        .and_then([](const service::NewToken& made) { return print(made.secret + '\n'); });
  });
}

Result<Action> prepare_list(Parameters& options) {
  return on_application(options, IfMissing::fail, [](Application& app) {
    constexpr std::string_view row = "{:>4}  {:6}  {:20}  {}\n";
    std::string table = fmt::format(row, "ID", "SCOPE", "CREATED", "NAME");
    for (const service::Token& token : app.tokens.list()) {
      table += fmt::format(row, token.id, token.scope, format_rfc3339(token.created_at), token.name);
    }
    return print(table);
  });
}

Result<Action> prepare_revoke(Parameters& options) {
  const std::string id = options.text("id").value_or("");
  return on_application(options, IfMissing::fail, [=](Application& app) {
    return app.tokens.revoke(Caller::at_command_line("token revoke", id), id);
  });
}

}  // namespace

Commands token_commands() {
  return {
      {"token", "Create, list and revoke API tokens"},
      {"token create",
       "Make a token and print it, this once",
       {argument("name", "Who or what it is for"),
        {"scope", "SCOPE", "ingest, read or admin"},
        db_option,
        config_option},
       prepare_create},
      {"token list", "List the tokens, without their secrets", {db_option, config_option}, prepare_list},
      {"token revoke",
       "Revoke a token, at once for a running server too",
       {argument("id", "The token's id or name"), db_option, config_option},
       prepare_revoke},
  };
}

}  // namespace dewline::cli
