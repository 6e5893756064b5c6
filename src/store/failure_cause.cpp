#include "store/failure_cause.h"

#include <fmt/core.h>
#include <unistd.h>

#include "source/paths.h"
#include "store/unlogged_reading.h"

namespace lfdb {

namespace fs = std::filesystem;

bool disk_is_full(const fs::path& file) {
  constexpr std::uintmax_t kLeastRoom = 64 << 10;
  std::error_code unknown;
  const fs::space_info space = fs::space(real_folder_of(file), unknown);
  return !unknown && space.capacity > 0 &&
         (geteuid() == 0 ? space.free : space.available) < kLeastRoom;
}

std::string cause_of(const SQLite::Exception& error, const fs::path& file) {
  if (error.getErrorCode() == UnloggedReading::kOvertaken ||
      error.getExtendedErrorCode() == UnloggedReading::kOvertaken)
    return kChangedWhileRead;
  const int code = error.getErrorCode() & 0xff;
  if (code != SQLITE_IOERR && code != SQLITE_CANTOPEN && code != SQLITE_READONLY)
    return error.what();
  const fs::path folder = real_folder_of(file);
  const auto is_denied = [](const fs::path& path, int mode) {
    return access(path.c_str(), mode) != 0 && (errno == EACCES || errno == EROFS);
  };
  if (is_denied(file, R_OK)) return "there is no permission to read it";
  if (std::error_code ignored; !fs::is_directory(folder, ignored))
    return fmt::format("there is no folder {}", folder.string());
  if (disk_is_full(file)) return "the disk is full";
  if (code != SQLITE_IOERR && (is_denied(folder, W_OK) || is_denied(file, W_OK)))
    return "it or its folder is read-only: there is no permission to write";
  return error.what();
}

}  // namespace lfdb
