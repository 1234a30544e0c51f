#pragma once

#include "core/logger/layout.hpp"

namespace dewline::logger {

// Fills `layout.columns` from the table's headings and first rows, and from the user's choices.
void assign_roles(Layout& layout, const Options& options);

}  // namespace dewline::logger
