#include "store/unlogged_reading.h"

#include <chrono>
#include <thread>

namespace lfdb {

UnloggedReading::UnloggedReading(sqlite3* connection, const std::filesystem::path& file)
    : sqlite3_io_methods(), file_(file), log_(file.string() + "-wal") {
  sqlite3_file* opened = nullptr;
  sqlite3_file_control(connection, "main", SQLITE_FCNTL_FILE_POINTER, &opened);
  plain_ = opened->pMethods;
  while (plain_->xLock(opened, SQLITE_LOCK_SHARED) == SQLITE_BUSY)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  modified_ = std::filesystem::last_write_time(file_);
  logged_ = size_of_log();
  *static_cast<sqlite3_io_methods*>(this) = *plain_;
  xRead = guarded_read;
  opened->pMethods = this;
}

std::optional<std::uintmax_t> UnloggedReading::size_of_log() const {
  std::error_code missing;
  const std::uintmax_t size = std::filesystem::file_size(log_, missing);
  return missing ? std::nullopt : std::optional(size);
}

// A log without pages may have been written back and truncated.
bool UnloggedReading::is_overtaken() const {
  std::error_code missing;
  return size_of_log() > std::max(logged_.value_or(0), kLogHeaderSize) ||
         std::filesystem::last_write_time(file_, missing) != modified_;
}

int UnloggedReading::guarded_read(sqlite3_file* file, void* buffer, int size,
                                  sqlite3_int64 offset) {
  const auto* self = static_cast<const UnloggedReading*>(file->pMethods);
  const int status = self->plain_->xRead(file, buffer, size, offset);
  return self->is_overtaken() ? kOvertaken : status;
}

}  // namespace lfdb
