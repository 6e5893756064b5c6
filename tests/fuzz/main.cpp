#include <csignal>
#include <cstddef>
#include <cstdint>

#include "fuzz/targets.h"
#include "term/limits.h"

namespace {

// libFuzzer finds hangs with an alarm, which must not cut short a read of the server's pipes.
void restart_calls_after_alarms() {
  struct sigaction action {};
  sigaction(SIGALRM, nullptr, &action);
  action.sa_flags |= SA_RESTART;
  sigaction(SIGALRM, &action, nullptr);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  restart_calls_after_alarms();
  // libFuzzer keeps the main thread, whose stack is usually 8 MiB.
  lfdb::detail::stack_floor =
      reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - (std::uintptr_t{4} << 20);
  lfdb::fuzz::LFDB_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  return 0;
}
