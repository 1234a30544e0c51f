#include "storage/db/postgres/notices.hpp"

#include <catch2/catch.hpp>

#include "core/base/text.hpp"

namespace dewline::storage::postgres {
namespace {

using Catch::Contains;

TEST_CASE("a commit's notices are one statement, without those that were undone") {
  Notices notices;
  for (const std::uint8_t job : Bytes{1, 2, 3}) {
    notices.follow("SAVEPOINT job");
    notices.add(Bytes{job});
    if (job == 2) notices.follow("ROLLBACK TO job");
    notices.follow("RELEASE job");
  }
  const std::string script = notices.take_script();
  CHECK_THAT(script, Contains(":0103');"));
  CHECK(std::ranges::count(script, ';') == 1);
  CHECK(notices.take_script().empty());
}

TEST_CASE("many notices are split to fit, and their sender does not hear them") {
  Notices notices;
  for (int part = 0; part < 1000; ++part) notices.add(Bytes(10, 0xAB));
  const std::string script = notices.take_script();
  std::vector<std::size_t> sizes;
  for (std::string_view statement : split(std::string_view{script}.substr(0, script.size() - 1), ';')) {
    statement.remove_suffix(2);
    const std::string payload{statement.substr(statement.rfind('\'') + 1)};
    CHECK(payload.size() < 8000);
    CHECK_FALSE(message_from_peer(payload));
    sizes.push_back(message_from_peer("0" + payload).value().size());
  }
  CHECK(sizes == std::vector<std::size_t>{3990, 3990, 2020});
}

}  // namespace
}  // namespace dewline::storage::postgres
