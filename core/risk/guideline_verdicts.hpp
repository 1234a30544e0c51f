// From the shares of time that the guidelines were met to their levels.
#pragma once

#include "core/risk/report.hpp"

namespace dewline::risk {

// Sets each guideline's level and finding, and the highest ASHRAE type.
void judge_guidelines(Report& report);

}  // namespace dewline::risk
