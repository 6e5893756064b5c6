// Reading a WAL database without its log, for a user who cannot create the log's files.
//
// While there is no log, the file alone is the database. A shared lock on it keeps any writer who
// comes later from deleting a log, so no write goes unseen. A read that may have met one fails.
#pragma once

#include <filesystem>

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

  // If there is one, it stays for as long as the connection is open.
  bool has_log() const;
  bool is_overtaken() const;

 private:
  static int guarded_read(sqlite3_file* file, void* buffer, int size, sqlite3_int64 offset);

  const sqlite3_io_methods* plain_ = nullptr;
  std::filesystem::path file_;
  std::filesystem::path log_;
  std::filesystem::file_time_type modified_;
};

}  // namespace lfdb
