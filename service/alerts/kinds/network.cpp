// Most of a site's sensors fell silent together. The check of `silent` raises it, so it has none of its own.
#include <cmath>

#include "core/base/plural.hpp"
#include "service/alerts/kind.hpp"

namespace dewline::service::alerts::kinds {
namespace {

using namespace alert;

Result<> refuse_rule(const Rule& /*rule*/) { return invalid("kind: Network alerts follow the rule for silent."); }

Wording wording(const Finding& found, const Phrases& phrases) {
  return {
      "Sensor network silent",
      fmt::format("{} fell silent together, at about {}.", counted(std::lround(found.value), "sensor"), phrases.since),
      "Check the gateway's power and internet connection, and then the network server's link to Dewline. Until "
      "readings return, damp and leaks go unnoticed."};
}

}  // namespace

extern constexpr AlertKind network{
    .model = {.id = KindId{10},
              .name = "network",
              .scope = alert::Scope::site,
              .unit = {"silent_sensors", "sensors"},
              .validate = refuse_rule},
    .wording = wording,
};

}  // namespace dewline::service::alerts::kinds
