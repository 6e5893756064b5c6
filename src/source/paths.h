// Where files are.
#pragma once

#include <filesystem>

namespace lfdb {

// By their names alone. A folder is within itself.
inline bool is_within(const std::filesystem::path& path, const std::filesystem::path& folder) {
  const std::filesystem::path relative = path.lexically_relative(folder);
  return !relative.empty() && *relative.begin() != "..";
}

// That holds the file, with links followed as far as they can be.
inline std::filesystem::path real_folder_of(const std::filesystem::path& file) {
  std::error_code failed;
  const std::filesystem::path resolved =
      std::filesystem::weakly_canonical(std::filesystem::absolute(file), failed);
  return (failed ? std::filesystem::absolute(file) : resolved).parent_path();
}

}  // namespace lfdb
