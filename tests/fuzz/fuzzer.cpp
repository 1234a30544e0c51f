#include "tests/fuzz/fuzzer.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>

void dewline::fuzz::require(bool holds, std::string_view about, std::source_location place) {
  if (holds) return;
  fmt::print(stderr, "{}:{}: this does not hold. {}\n", place.file_name(), place.line(), about);
  std::abort();
}

// Puts the seeds in the corpus, which is the first argument.
// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer declares it so
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  if (*count < 2 || !std::filesystem::is_directory((*arguments)[1])) return 0;
  for (int number = 0; const std::string& seed : dewline::fuzz::seeds()) {
    std::ofstream{fmt::format("{}/seed-{}", (*arguments)[1], ++number), std::ios::binary} << seed;
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  dewline::fuzz::examine({bytes, size});
  return 0;
}

extern "C" std::size_t LLVMFuzzerMutate(char* bytes, std::size_t size, std::size_t max_size);

// libFuzzer's own mutations seldom push a written number to an extreme, since no new branch rewards the way there.
extern "C" std::size_t LLVMFuzzerCustomMutator(char* bytes, std::size_t size, std::size_t max_size, unsigned seed) {
  static const auto extremes = dewline::split(
      "0 -0 -1 0001 24 60 101 256 9999 65536 2147483648 4294967296 99999999999 253402300800 -62135596801 "
      "9223372036854775807 -9223372036854775808 18446744073709551616 0.5 1e-320 1e18 1e308 -1e308 nan inf",
      ' ');
  std::minstd_rand random{seed};
  std::string text{bytes, size};
  const std::size_t digit = random() % 4 == 0 ? text.find_first_of("0123456789", random() % (size + 1)) : size;
  if (digit >= size) return LLVMFuzzerMutate(bytes, size, max_size);
  const std::size_t start = text.find_last_not_of("0123456789", digit) + 1;
  text.replace(start, text.find_first_not_of("0123456789", digit) - start, extremes[random() % extremes.size()]);
  return text.copy(bytes, max_size);
}
