#pragma once

#include <mutex>
#include <string>
#include <string_view>

#include "core/base/result.hpp"

namespace dewline::service {

// A hash takes some tens of milliseconds, so never make one inside a transaction. It also takes 19 MB, so they are made
// one at a time, and a flood of logins cannot use up a small machine's memory.
class PasswordHasher {
 public:
  // Fails for a password that is too short or too long.
  Result<std::string> hash(std::string_view password);

  // With an empty hash it is false, but takes as long, so that the time does not tell which names have accounts.
  bool matches(std::string_view password, const std::string& stored_hash);

 private:
  std::string argon2id(std::string_view password);

  std::mutex one_at_a_time_;
};

std::string random_password();  // 80 bits, easy to read out
std::string random_secret();    // 192 bits

}  // namespace dewline::service
