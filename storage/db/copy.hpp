#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "core/base/result.hpp"

namespace dewline::storage {

// Copies an installation as it is at one moment into an empty database, of either engine, and returns the number of
// rows. It is one transaction, which commits only once every table has been read back and found the same.
// The source is only read, so the copy has its format, and is upgraded when it is first used.
Result<std::int64_t> copy(const std::string& from, const std::string& to,
                          const std::function<void(double fraction)>& on_progress);

}  // namespace dewline::storage
