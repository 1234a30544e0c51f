#include "core/base/text.hpp"
#include "storage/db/postgres/connection.hpp"
#include "storage/db/postgres/session.hpp"
#include "storage/db/postgres/url.hpp"

namespace dewline::storage::postgres {
namespace {

constexpr int migration_lock = 0x4445574C;  // "DEWL"
constexpr int oldest_server = 14'0000;      // the first with idle_session_timeout

bool has_table(Session& session, std::string_view condition) {
  return !session.ask(fmt::format("SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND {}", condition))
              .empty();
}

bool is_ours(Session& session) { return has_table(session, "tablename = 'dewline'"); }

Result<> check_server(Session& session, std::string_view shown) {
  if (PQserverVersion(session.handle()) < oldest_server) return invalid("{} needs PostgreSQL 14 or later.", shown);
  if (session.ask("SHOW server_encoding") != "UTF8") return invalid("{} must be created with ENCODING UTF8.", shown);
  return {};
}

// Closing the session rolls the transaction back if anything fails.
Result<> migrate(Session& session, std::string_view shown, std::span<const EmbeddedFile> migrations) {
  session.run(fmt::format("BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock({})", migration_lock));
  if (!is_ours(session)) {
    if (has_table(session, "true")) {
      return invalid("{} is another program's database. Give Dewline a database or a schema of its own.", shown);
    }
    session.run(
        "CREATE TABLE dewline (version BIGINT NOT NULL, commits BIGINT NOT NULL);"
        "INSERT INTO dewline VALUES (0, 0)");
  }
  const auto version = static_cast<std::size_t>(parse_integer(session.ask("SELECT version FROM dewline")).value());
  if (version > migrations.size()) {
    return invalid(
        "{} was written by a newer Dewline (format {}; this program reads up to {}). Upgrade Dewline; the database is "
        "unchanged.",
        shown, version, migrations.size());
  }
  if (version == migrations.size()) return {};
  session.run(fmt::format("{}; UPDATE dewline SET version = {}", write_lock_sql(), migrations.size()));
  for (const EmbeddedFile& migration : migrations.subspan(version)) session.run(std::string{migration.content});
  session.run("COMMIT");
  return {};
}

template <class T, class Work>
Result<T> in_session(const std::string& url, Work work) {
  const auto shown = public_part_of(url);
  if (!shown) return pass_on(shown);
  try {
    Session session{url, AnswerTimeout::off};
    return work(session, *shown);
  } catch (const std::exception& error) {
    return fail(ErrorKind::unavailable, "Cannot open the database {}: {}.", *shown, error.what());
  }
}

}  // namespace

Result<> prepare(const std::string& url, std::span<const EmbeddedFile> migrations) {
  return in_session<void>(url, [&](Session& session, std::string_view shown) {
    return check_server(session, shown).and_then([&] { return migrate(session, shown, migrations); });
  });
}

Result<bool> is_prepared(const std::string& url) {
  return in_session<bool>(url, [](Session& session, std::string_view /*shown*/) { return is_ours(session); });
}

}  // namespace dewline::storage::postgres
