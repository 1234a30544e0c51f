// The rules for accounts. Each change is one step within the caller's transaction.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "storage/access/accounts.hpp"

namespace dewline::service {

Result<storage::Account::Role> parse_account_role(std::string_view name);
Caller::Role role_of(const storage::Account& account);
Caller caller_for(const storage::Snapshot& snapshot, const storage::Account& account);

Result<std::vector<storage::SpaceKey>> find_spaces(const storage::Snapshot& snapshot,
                                                   const std::vector<std::string>& ids);
std::vector<std::string> space_ids_of(const storage::Snapshot& snapshot, const storage::Account& account);

// Adds the account if its id is 0. A new password ends its sessions.
Result<storage::Account> save_account(storage::Transaction& tx, storage::Account account);
Result<> delete_account(storage::Transaction& tx, const storage::Account& account);

// The secret that lets its holder make the first admin, in place of any earlier one. Empty once there is an account.
Result<std::optional<std::string>> renew_setup_secret(Context& context);
bool is_setup_secret(const storage::Snapshot& snapshot, std::string_view secret);

// Puts a change that was made on the command line in the audit trail, under the system's user name.
void audit_command(storage::Transaction& tx, Time now, std::string_view command, std::string_view target,
                   std::string_view detail = {});

}  // namespace dewline::service
