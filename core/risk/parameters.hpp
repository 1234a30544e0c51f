// Options from a URL's query or a command's options. A fault is kept for Parameters::finish().
#pragma once

#include "core/base/parameters.hpp"
#include "core/psychro/unit_system.hpp"
#include "core/risk/options.hpp"

namespace dewline::risk {

// `materials` and `guideline` (both lists with commas), `vtt_class`, `activation_energy`, `light_sensitivity` and
// `light_budget`. What is given replaces its part of `options`, which may be a space's.
Options read_options(Parameters& parameters, Options options = {});

// `warmer_by` in the system's degrees, negative for cooler; `hold_rh_min`, `hold_rh_max` and `temperature_factor`.
WhatIf read_what_if(Parameters& parameters, psychro::UnitSystem units);

}  // namespace dewline::risk
