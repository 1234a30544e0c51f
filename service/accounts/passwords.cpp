#include "service/accounts/passwords.hpp"

#include <sodium.h>

#include <algorithm>
#include <array>

#include "core/base/bytes.hpp"

namespace dewline::service {
namespace {

// Argon2id with the costs of OWASP's Password Storage Cheat Sheet.
constexpr unsigned passes = 2;
constexpr std::size_t memory_bytes = std::size_t{19} * 1024 * 1024;

void start_sodium() {
  if (sodium_init() < 0) throw std::runtime_error{"The system has no source of randomness."};
}

}  // namespace

std::string PasswordHasher::argon2id(std::string_view password) {
  start_sodium();
  std::array<char, crypto_pwhash_argon2id_STRBYTES> encoded{};
  const std::lock_guard lock{one_at_a_time_};
  if (crypto_pwhash_argon2id_str(encoded.data(), password.data(), password.size(), passes, memory_bytes) != 0) {
    throw std::bad_alloc{};
  }
  return encoded.data();
}

Result<std::string> PasswordHasher::hash(std::string_view password) {
  constexpr std::ptrdiff_t min_characters = 10;
  constexpr std::size_t max_bytes = 1000;
  const auto starts_a_character = [](std::uint8_t byte) { return (byte & 0xC0U) != 0x80; };
  if (std::ranges::count_if(bytes_of(password), starts_a_character) < min_characters) {
    return invalid("A password needs at least {} characters. A few unrelated words make a good one.", min_characters);
  }
  if (password.size() > max_bytes) return invalid("A password may be at most {} bytes long.", max_bytes);
  return argon2id(password);
}

bool PasswordHasher::matches(std::string_view password, const std::string& stored_hash) {
  if (stored_hash.empty()) {
    argon2id(password);
    return false;
  }
  start_sodium();
  const std::lock_guard lock{one_at_a_time_};
  return crypto_pwhash_argon2id_str_verify(stored_hash.c_str(), password.data(), password.size()) == 0;
}

std::string random_password() {
  constexpr std::string_view alphabet = "abcdefghijkmnpqrstuvwxyz23456789";
  start_sodium();
  std::string password = "xxxx-xxxx-xxxx-xxxx";
  for (char& character : password) {
    if (character != '-') character = alphabet[randombytes_uniform(alphabet.size())];
  }
  return password;
}

std::string random_secret() {
  start_sodium();
  std::array<std::uint8_t, 24> random{};
  randombytes_buf(random.data(), random.size());
  return to_hex(random);
}

}  // namespace dewline::service
