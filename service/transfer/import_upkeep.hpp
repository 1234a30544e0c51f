// The work on imports that goes on in steps, after the transaction that showed or undid one.
#pragma once

#include <stop_token>

#include "service/context.hpp"

namespace dewline::service {

// Removes what undone imports still have in sources that they shared with others.
Result<> finish_undoing_imports(Context& context, const std::stop_token& stop = {});

// Both pack small imports together, and wait if the disk is nearly full. The first leaves the rest after some seconds,
// for a job that has other things to do. The second leaves it if it fails, since all is stored either way.
Result<> pack_imports_for_a_while(Context& context, const std::stop_token& stop);
void pack_imports_if_possible(Context& context);

}  // namespace dewline::service
