#include <cstddef>
#include <cstdint>

#include "fuzz/targets.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  lfdb::fuzz::LFDB_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  return 0;
}
