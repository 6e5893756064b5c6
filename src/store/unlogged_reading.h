// Reading a WAL database without its log, for a user who cannot create the log's files.
//
// While no log has pages, the file alone is the database. A shared lock on it keeps any writer who
// comes later from deleting a log, so no write goes unseen. A read that may have met one fails.
#pragma once

#include <filesystem>
#include <optional>

#include <sqlite3.h>

namespace lfdb {

class UnloggedReading : private sqlite3_io_methods {
 public:
  // The result of a read that may have met a write.
  static constexpr int kOvertaken = SQLITE_IOERR_DATA;

  // `connection` is immutable, and has read nothing. It must be closed before this is destroyed.
  UnloggedReading(sqlite3* connection, const std::filesystem::path& file);
  UnloggedReading(const UnloggedReading&) = delete;
  UnloggedReading& operator=(const UnloggedReading&) = delete;
  ~UnloggedReading() = default;

  // If there is one, it stays for as long as the connection is open. A bare header counts as none:
  // a kill can leave one, and SQLite cannot read it without write access.
  bool has_log() const { return logged_ && logged_ != kLogHeaderSize; }
  bool log_has_pages() const { return logged_ > kLogHeaderSize; }
  bool is_overtaken() const;

 private:
  static constexpr std::uintmax_t kLogHeaderSize = 32;

  std::optional<std::uintmax_t> size_of_log() const;
  static int guarded_read(sqlite3_file* file, void* buffer, int size, sqlite3_int64 offset);

  const sqlite3_io_methods* plain_ = nullptr;
  std::filesystem::path file_;
  std::filesystem::path log_;
  std::filesystem::file_time_type modified_;
  std::optional<std::uintmax_t> logged_;  // the size of the log at the start
};

}  // namespace lfdb
