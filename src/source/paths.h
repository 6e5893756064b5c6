// Where files are.
#pragma once

#include <filesystem>

namespace lfdb {

// By their names alone. A folder is within itself.
inline bool is_within(const std::filesystem::path& path, const std::filesystem::path& folder) {
  const std::filesystem::path relative = path.lexically_relative(folder);
  return !relative.empty() && *relative.begin() != "..";
}

// Absolute, with links followed as far as they can be.
inline std::string real_path(const std::filesystem::path& path) {
  std::error_code failed;
  const std::filesystem::path real =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path), failed);
  return failed ? std::filesystem::absolute(path) : real;
}

inline std::filesystem::path real_folder_of(const std::filesystem::path& file) {
  return std::filesystem::path(real_path(file)).parent_path();
}

}  // namespace lfdb
