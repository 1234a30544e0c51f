#include "tests/fuzz/fuzzer.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <span>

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
