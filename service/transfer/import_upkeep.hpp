// The work on imports that goes on in steps, after the transaction that showed or undid one.
#pragma once

#include <chrono>
#include <stop_token>

#include "service/context.hpp"

namespace dewline::service {

// Removes what undone imports still have in sources that they shared with others. A step is true if there may be more.
bool undo_imports_for_one_step(storage::Transaction& tx);
Result<> finish_undoing_imports(Context& context, const std::stop_token& stop = {});

// Packs small imports together, and leaves the rest once `limit` has passed or the disk is nearly full.
Result<> pack_imports(Context& context, std::chrono::seconds limit, const std::stop_token& stop = {});

// The same after an import, which is stored whether or not this fails.
void pack_imports_if_possible(Context& context, std::chrono::seconds limit);

}  // namespace dewline::service
