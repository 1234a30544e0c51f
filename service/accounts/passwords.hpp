// Hashing takes some tens of milliseconds, so it has no place in a write.
#pragma once

#include <string>
#include <string_view>

#include "core/base/result.hpp"

namespace dewline::service {

// Fails for one that is too short or too long.
Result<std::string> hash_password(std::string_view password);

// With an empty hash it is false, but takes as long, so that the time does not tell which names have accounts.
bool password_matches(std::string_view password, const std::string& hash);

std::string random_password();  // 80 bits, easy to read out
std::string random_secret();    // 192 bits

}  // namespace dewline::service
