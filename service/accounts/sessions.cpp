#include "service/accounts/sessions.hpp"

#include "service/accounts/passwords.hpp"
#include "service/accounts/users.hpp"

namespace dewline::service {
namespace {

namespace attempts = storage::login_attempts;
using storage::Account;
using storage::Snapshot;
using storage::Transaction;

// A name's is the higher, so that one stranger cannot lock its owner out.
constexpr std::int64_t most_failures_per_network = 10;
constexpr std::int64_t most_failures_per_name = 50;

// An attempt counts before its password is checked, so that sending many at once gains nothing.
Result<bool> admit_attempt(Context& context, std::string_view name, std::string_view network) {
  const Time now = context.now();
  const TimeRange recent{now - failures_count_for, now + failures_count_for};  // the clock may have been set back
  const auto has_room = [&](const Snapshot& snapshot) {
    return attempts::count_from(snapshot, network, recent) < most_failures_per_network &&
           attempts::count_for(snapshot, name, recent) < most_failures_per_name;
  };
  if (!context.database.read(has_room)) return false;
  return context.database.write([&](Transaction& tx) -> Result<bool> {
    if (!has_room(tx)) return false;
    attempts::remove_before(tx, recent.from);
    attempts::add(tx, now, network, name);
    return true;
  });
}

}  // namespace

Result<std::variant<Account, Denial>> check_password(Context& context, std::string_view name, std::string_view password,
                                                     std::string_view network) {
  const auto admitted = admit_attempt(context, name, network);
  if (!admitted) return pass_on(admitted);
  if (!*admitted) return Denial::too_many_attempts;
  const Account account =
      context.database.read([&](const Snapshot& snapshot) { return storage::accounts::find(snapshot, name); })
          .value_or(Account{});
  if (!password_matches(password, account.password_hash)) return Denial::wrong_password;
  return context.database.write([&](Transaction& tx) -> Result<std::variant<Account, Denial>> {
    attempts::remove_for(tx, name, network);
    if (account.has_expired(context.now())) return Denial::access_expired;
    return account;
  });
}

Result<Account> read_again(const Snapshot& snapshot, const Account& account) {
  const auto present = storage::accounts::find(snapshot, account.id);
  if (present && present->password_hash == account.password_hash) return *present;
  return fail(ErrorKind::conflict, "The account was changed just now. Try again.");
}

Session start_session(Transaction& tx, Account account, Time now) {
  account.last_login_at = now;
  storage::accounts::save(tx, account);
  storage::sessions::remove_expired(tx, now);
  Session session{random_secret(), caller_for(tx, account)};
  storage::sessions::add(tx, sha256(session.secret), account.id, now + session_lifetime);
  return session;
}

Result<> end_session(Context& context, std::string_view secret) {
  return context.database.write([&](Transaction& tx) -> Result<> {
    storage::sessions::remove(tx, sha256(secret));
    return {};
  });
}

std::optional<Caller> caller_of_session(Context& context, std::string_view secret) {
  const Time now = context.now();
  return context.database.read([&](const Snapshot& snapshot) -> std::optional<Caller> {
    const auto account = storage::sessions::account_of(snapshot, sha256(secret), now);
    if (!account || account->has_expired(now)) return std::nullopt;
    return caller_for(snapshot, *account);
  });
}

}  // namespace dewline::service
