// Passwords are made here and printed, never taken as arguments, which other users of the machine can see.
#include "cli/commands/table.hpp"
#include "cli/config.hpp"
#include "core/base/name.hpp"
#include "service/accounts/passwords.hpp"
#include "service/accounts/users.hpp"

namespace dewline::cli {
namespace {

using storage::Account;
using storage::Transaction;

// Saves the account that `prepare(transaction)` gives with a new password, and prints that.
template <class Prepare>
Result<> give_password(service::Context& context, std::string_view command, Prepare prepare) {
  const std::string password = service::random_password();
  const std::string hash = service::hash_password(password).value();
  const auto saved = context.database.write([&](Transaction& tx) {
    return prepare(tx).and_then([&](Account account) {
      account.password_hash = hash;
      service::audit_command(tx, context.now(), command, account.name,
                             fmt::format(R"(role: "{}")", name_of(service::role_of(account))));
      return service::save_account(tx, account);
    });
  });
  return saved ? print(password + '\n') : pass_on(saved);
}

Result<Action> prepare_create(Parameters& options) {
  const auto config = start_with_config(options);
  if (!config) return pass_on(config);
  options.require("role");
  const Account wanted{.name = options.parsed("name", parse_name).value_or(""),
                       .role = options.parsed("role", service::parse_account_role).value_or(Account::Role::viewer),
                       .expires_at = options.time("expires")};
  const auto spaces = options.texts("space");
  const Work create = [=](service::Context& context) {
    return give_password(context, "user create", [&](Transaction& tx) {
      return service::find_spaces(tx, spaces).map([&](const auto& keys) {
        Account account = wanted;
        account.created_at = context.now();
        if (!keys.empty()) account.spaces = keys;
        return account;
      });
    });
  };
  return options.finish().map(
      [&]() -> Action { return [=] { return with_context(*config, IfMissing::fail, create); }; });
}

Result<Action> prepare_password(Parameters& options) {
  const std::string name = options.text("name").value_or("");
  return on_database(options, IfMissing::fail, [=](service::Context& context) {
    return give_password(context, "user password", [&](Transaction& tx) -> Result<Account> {
      if (auto account = storage::accounts::find(tx, name)) return *account;
      return not_found("There is no user {}. `dewline user list` shows them all.", quote(name));
    });
  });
}

Result<Action> prepare_list(Parameters& options) {
  return on_database(options, IfMissing::fail, [](service::Context& context) {
    return print(context.database.read([](const storage::Snapshot& snapshot) {
      constexpr std::string_view row = "{:6}  {:20}  {:24}  {}\n";
      std::string table = fmt::format(row, "ROLE", "EXPIRES", "NAME", "SPACES");
      for (const Account& account : storage::accounts::all(snapshot)) {
        table += fmt::format(row, name_of(service::role_of(account)),
                             account.expires_at ? format_rfc3339(*account.expires_at) : "never", account.name,
                             account.spaces ? join(service::space_ids_of(snapshot, account), ", ") : "all");
      }
      return table;
    }));
  });
}

}  // namespace

Commands user_commands() {
  return {
      {"user", "Create and list the dashboard's users, and replace a lost password"},
      {"user create",
       "Make an account and print its password",
       {argument("name", "The name to log in with"),
        {"role", "ROLE", "admin, editor or viewer"},
        {"space", "ID", "Limit a viewer to this space and those within it; may be repeated"},
        {"expires", "TIME", "When a viewer's access ends"},
        db_option,
        config_option},
       prepare_create},
      {"user list", "List the users", {db_option, config_option}, prepare_list},
      {"user password",
       "Give a user a new password and print it; this logs the user out everywhere",
       {argument("name", "The user's name"), db_option, config_option},
       prepare_password},
  };
}

}  // namespace dewline::cli
