#pragma once

#include <exception>

#include "core/base/result.hpp"

namespace dewline::service {

// What to tell the user when an operation has thrown. The details of a bug go to the log only.
Failure failure_for(const std::exception& error);

}  // namespace dewline::service
