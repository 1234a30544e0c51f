#include "core/alert/saved_state.hpp"

#include <catch2/catch.hpp>

namespace dewline::alert {
namespace {

TEST_CASE("alert state in the form of 0.1 is read, and written back the same") {
  const std::string_view stored =
      R"({"needs_model_since":1735689000,"next_look":1735693200,"live":true,"revision":"1 1 true ","checks":{"mold/":{)"
      R"("settings":"14.000000.. for 10800","place":"sensor 1","on_surface":true,"layout":"1 true ",)"
      R"("read_to":1735689600,"wakes_from":1735600000,"since":1735680000,"value":3.25,"firing_side":-1,"beyond_s":600,)"
      R"("input":0.125,"day":[1735686000,0.5,1,0,0]}}})";
  const SavedState state = parse_saved_state(stored);
  CHECK(state.notes.time("next_look") == from_unix(1735693200));
  CHECK(state.notes.flags.contains("live"));
  const CheckState& mold = state.checks.at("mold/");
  CHECK(mold.alerts_from == from_unix(1735600000));
  CHECK(mold.changed_at == earliest_time);
  CHECK(mold.firing_side == -1);
  CHECK(mold.memory.day.at(0).sum == 0.5);
  CHECK(text_of(state) == stored);
}

TEST_CASE("damaged alert state reads as none") {
  const auto state = parse_saved_state(R"({"live":false,"checks":{"leak/":{"value":null,"day":"12345"}}})");
  CHECK(state.notes == Notes{});
  CHECK(state.checks.at("leak/").memory.day.empty());
}

}  // namespace
}  // namespace dewline::alert
