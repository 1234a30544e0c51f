// A guideline to JSON and back.
#pragma once

#include "core/json/json_fwd.hpp"
#include "core/psychro/unit_system.hpp"
#include "core/risk/guideline.hpp"

namespace dewline::risk {

// A published guideline's name as a string, or an object. It checks only the form: see `validated`.
Result<Guideline> parse_guideline(const Json& json, psychro::UnitSystem units);

Json json_of(const Guideline& guideline, psychro::UnitSystem units);

}  // namespace dewline::risk
