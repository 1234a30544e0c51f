#include "cli/audit.hpp"
#include "cli/commands/table.hpp"
#include "cli/config.hpp"
#include "core/base/name.hpp"
#include "service/accounts/tokens.hpp"

namespace dewline::cli {
namespace {

Result<Action> prepare_create(Parameters& options) {
  options.require("scope");
  const auto name = options.parsed("name", parse_name);
  const auto scope = options.parsed("scope", service::parse_scope);
  return on_database(options, IfMissing::create, [=](service::Context& context) {
    return service::create_token(context, *name, *scope)
        .and_then([](const auto& made) { return print(made.secret + '\n'); })
        .and_then(
            [&] { return audit(context, "token create", *name, fmt::format(R"(scope: "{}")", name_of(*scope))); });
  });
}

Result<Action> prepare_list(Parameters& options) {
  return on_database(options, IfMissing::fail, [](service::Context& context) {
    constexpr std::string_view row = "{:>4}  {:6}  {:20}  {}\n";
    std::string table = fmt::format(row, "ID", "SCOPE", "CREATED", "NAME");
    for (const storage::Token& token : service::list_tokens(context)) {
      table += fmt::format(row, token.id, token.scope, format_rfc3339(token.created_at), token.name);
    }
    return print(table);
  });
}

Result<Action> prepare_revoke(Parameters& options) {
  const auto id = options.text("id");
  return on_database(options, IfMissing::fail, [=](service::Context& context) {
    return service::revoke_token(context, *id).and_then([&] { return audit(context, "token revoke", *id); });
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
