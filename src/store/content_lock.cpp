#include "store/content_lock.h"

#include <cerrno>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include "source/paths.h"

namespace lfdb {

// Where the folder cannot be locked, opening the database reports what is wrong, if anything is.
ContentLock::ContentLock(const std::filesystem::path& database, Mode mode)
    : descriptor_(open(real_folder_of(database).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  const int operation = mode == Mode::Use ? LOCK_SH : LOCK_EX;
  if (flock(descriptor_, operation | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  fmt::print(stderr, "lfdb: waiting for {} in the folder of {}\n",
             mode == Mode::Use ? "`lfdb gc`" : "the checks", database.string());
  while (flock(descriptor_, operation) != 0 && errno == EINTR) {
  }
}

ContentLock::~ContentLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

}  // namespace lfdb
