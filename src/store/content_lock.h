// Keeps `gc` from deleting rows that a check has found and is about to refer to.
//
// It locks the database's folder, since closing a second descriptor of the file itself would drop
// SQLite's own locks.
#pragma once

#include <cstdint>
#include <filesystem>

namespace lfdb {

class ContentLock {
 public:
  enum class Mode : std::uint8_t { Use, Delete };

  // Waits, and says so on standard error.
  ContentLock(const std::filesystem::path& database, Mode mode);
  ContentLock(const ContentLock&) = delete;
  ContentLock& operator=(const ContentLock&) = delete;
  ~ContentLock();

 private:
  int descriptor_;
};

}  // namespace lfdb
