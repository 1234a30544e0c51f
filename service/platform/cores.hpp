#pragma once

#include <cstddef>
#include <functional>

namespace dewline::service {

// Calls `work` with each number below `count`, on up to four cores, and waits for all. The threads have the caller's
// priority and follow its `StopScope`. An exception is passed on once the other threads have ended.
void on_several_cores(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace dewline::service
