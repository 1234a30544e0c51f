// The rules for a guideline that a user writes.
#pragma once

#include "core/psychro/unit_system.hpp"
#include "core/risk/guideline.hpp"

namespace dewline::risk {

// The guideline with its names trimmed and its seasons in the order of the calendar, or why it cannot be used.
// An error gives keys and numbers in `units`.
Result<Guideline> validated(Guideline guideline, psychro::UnitSystem units);

}  // namespace dewline::risk
