// Counts in messages.
#pragma once

#include <fmt/core.h>

namespace lfdb {

// "1 file", "2 files"
inline std::string count_of(std::size_t count, std::string_view noun,
                            std::string_view plural = "") {
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", count, noun) : fmt::format("{} {}", count, plural);
}

}  // namespace lfdb
