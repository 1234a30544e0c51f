#include "core/risk/hazard_pass.hpp"

#include <utility>

namespace dewline::risk {

void HazardPass::add(const HeldReading& reading) {
  run_.add(reading, [this](const ModelStretch& stretch) { count(stretch); });
}

HazardTallies HazardPass::take_until(Time time) {
  run_.advance_to(time, [this](const ModelStretch& stretch) { count(stretch); });
  return std::exchange(tallies_, none_);
}

void HazardPass::count(const ModelStretch& stretch) {
  stretch.visit_part({.from = from_}, [this](const ModelStretch& part) { tallies_.add(part); });
}

}  // namespace dewline::risk
