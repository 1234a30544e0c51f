// Logging in and out.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "service/accounts/caller.hpp"
#include "service/context.hpp"
#include "storage/access/accounts.hpp"

namespace dewline::service {

inline constexpr std::chrono::days session_lifetime{30};
inline constexpr std::chrono::minutes failures_count_for{10};

enum class Denial : std::uint8_t { wrong_password, too_many_attempts, access_expired };

// `network` is where the attempt comes from. Wrong passwords are limited for each network and for each name.
Result<std::variant<storage::Account, Denial>> check_password(Context& context, std::string_view name,
                                                              std::string_view password, std::string_view network);

struct Session {
  std::string secret;  // only its hash is stored
  Caller caller;
};

// Fails if the account has gone, or has another password, since it was read.
Result<storage::Account> read_again(const storage::Snapshot& snapshot, const storage::Account& account);

Session start_session(storage::Transaction& tx, storage::Account account, Time now);
Result<> end_session(Context& context, std::string_view secret);

// Empty if the session, or its account's access, has ended.
std::optional<Caller> caller_of_session(Context& context, std::string_view secret);

}  // namespace dewline::service
