#include "service/accounts/users.hpp"

#include <pwd.h>
#include <unistd.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "service/accounts/passwords.hpp"
#include "service/site/spaces.hpp"
#include "storage/access/audit.hpp"
#include "storage/db/installation.hpp"

namespace dewline::service {
namespace {

using storage::Account;
using storage::Snapshot;
using storage::Transaction;

constexpr std::string_view setup_setting = "setup_secret_sha256";

void add_with_those_within(std::set<std::string>& ids, const Snapshot& snapshot, const storage::Space& space) {
  if (!ids.insert(space.id).second) return;
  for (const auto& child : storage::spaces::children(snapshot, space.key)) add_with_those_within(ids, snapshot, child);
}

Result<> check_not_last_admin(const Snapshot& snapshot, const Account& account) {
  if (account.role != Account::Role::admin ||
      std::ranges::count(storage::accounts::all(snapshot), Account::Role::admin, &Account::role) > 1) {
    return {};
  }
  return fail(ErrorKind::conflict, "{} is the only admin. Make someone else an admin first.", quote(account.name));
}

}  // namespace

Result<Account::Role> parse_account_role(std::string_view name) {
  for (const auto role : {Account::Role::viewer, Account::Role::editor, Account::Role::admin}) {
    if (name == name_of(role_of({.role = role}))) return role;
  }
  return invalid("It must be admin, editor or viewer, not {}.", quote(name));
}

Caller::Role role_of(const Account& account) {
  if (account.role == Account::Role::admin) return Caller::Role::admin;
  return account.role == Account::Role::editor ? Caller::Role::editor : Caller::Role::viewer;
}

Caller caller_for(const Snapshot& snapshot, const Account& account) {
  Caller caller{
      .via = Caller::Via::password, .role = role_of(account), .name = account.name, .expires_at = account.expires_at};
  if (!account.spaces) return caller;
  auto& ids = caller.only_spaces.emplace();
  for (const auto key : *account.spaces)
    add_with_those_within(ids, snapshot, storage::spaces::find(snapshot, key).value());
  return caller;
}

Result<std::vector<storage::SpaceKey>> find_spaces(const Snapshot& snapshot, const std::vector<std::string>& ids) {
  std::vector<storage::SpaceKey> keys;
  for (const std::string& id : ids) {
    const auto space = find_space(snapshot, id);
    if (!space) return pass_on(space);
    keys.push_back(space->key);
  }
  return keys;
}

std::vector<std::string> space_ids_of(const Snapshot& snapshot, const Account& account) {
  std::vector<std::string> ids;
  if (!account.spaces) return ids;
  for (const auto key : *account.spaces) ids.push_back(storage::spaces::find(snapshot, key).value().id);
  return ids;
}

Result<Account> save_account(Transaction& tx, Account account) {
  if (account.role != Account::Role::viewer && (account.spaces || account.expires_at)) {
    return invalid("Only a viewer's access can expire or be limited to some spaces.");
  }
  if (const auto namesake = storage::accounts::find(tx, account.name); namesake && namesake->id != account.id) {
    return fail(ErrorKind::conflict, "There is a user named {} already.", quote(namesake->name));
  }
  const auto before = storage::accounts::find(tx, account.id);
  if (before && before->role != account.role) {
    if (const auto checked = check_not_last_admin(tx, *before); !checked) return pass_on(checked);
  }
  if (before && before->password_hash != account.password_hash) {
    storage::sessions::remove_all_of(tx, account.id);
    storage::login_attempts::remove_for(tx, account.name);
  }
  storage::settings::set(tx, setup_setting, "");
  account.id = storage::accounts::save(tx, account);
  return account;
}

Result<> delete_account(Transaction& tx, const Account& account) {
  return check_not_last_admin(tx, account).map([&] { storage::accounts::remove(tx, account.id); });
}

Result<std::optional<std::string>> renew_setup_secret(Context& context) {
  if (context.database.read(storage::accounts::any)) return std::nullopt;
  return context.database.write([](Transaction& tx) -> Result<std::optional<std::string>> {
    std::string secret = random_secret();
    storage::settings::set(tx, setup_setting, to_hex(sha256(secret)));
    return secret;
  });
}

bool is_setup_secret(const Snapshot& snapshot, std::string_view secret) {
  return !storage::accounts::any(snapshot) &&
         equal_in_constant_time(storage::settings::get(snapshot, setup_setting).value_or(""), to_hex(sha256(secret)));
}

void audit_command(Transaction& tx, Time now, std::string_view command, std::string_view target,
                   std::string_view detail) {
  const passwd* user = getpwuid(geteuid());
  storage::audit::add(tx, {.time = now,
                           .actor = user != nullptr ? printable(user->pw_name) : std::to_string(geteuid()),
                           .via = "command",
                           .action = std::string{command},
                           .target = printable(target),
                           .detail = std::string{detail}});
}

}  // namespace dewline::service
