#include "source/file_watch.h"

#include <array>
#include <cstring>

#include <fmt/core.h>
#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "source/source.h"

namespace lfdb {

namespace fs = std::filesystem;

FileWatch::FileWatch() : descriptor_(inotify_init1(IN_CLOEXEC)) {
  if (descriptor_ < 0)
    throw InputError(fmt::format("cannot watch files: {}", std::strerror(errno)));
}

FileWatch::~FileWatch() { close(descriptor_); }

void FileWatch::add(const fs::path& file) {
  add_name(fs::absolute(file));
  std::error_code missing;
  if (const fs::path target = fs::canonical(file, missing); !missing) add_name(target);
}

// Where a folder is missing, its own creation is the change to wait for.
void FileWatch::add_name(fs::path file) {
  constexpr std::uint32_t kEvents = IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVED_FROM | IN_CREATE |
                                    IN_DELETE | IN_MOVE_SELF | IN_DELETE_SELF;
  for (; file.has_relative_path(); file = file.parent_path()) {
    const int watch = inotify_add_watch(descriptor_, file.parent_path().c_str(), kEvents);
    if (watch >= 0) {
      names_[watch].insert(file.filename());
      return;
    }
    if (errno != ENOENT && errno != ENOTDIR) {
      throw InputError(
          fmt::format("cannot watch {}: {}", file.parent_path().string(), std::strerror(errno)));
    }
  }
}

void FileWatch::wait() {
  constexpr int kQuietMilliseconds = 20;
  while (!read_events(-1)) {
  }
  while (read_events(kQuietMilliseconds)) {
  }
}

bool FileWatch::read_events(int milliseconds) {
  pollfd watched{descriptor_, POLLIN, 0};
  if (poll(&watched, 1, milliseconds) <= 0) return false;
  alignas(inotify_event) std::array<char, 1 << 14> buffer;
  const ssize_t size = read(descriptor_, buffer.data(), buffer.size());
  bool concerns = false;
  for (ssize_t offset = 0; offset < size;) {
    const auto* event = reinterpret_cast<const inotify_event*>(buffer.data() + offset);
    // An event without a name is about the folder itself, or says that events were lost.
    concerns = concerns || event->len == 0 || names_[event->wd].contains(event->name);
    offset += static_cast<ssize_t>(sizeof(inotify_event) + event->len);
  }
  return concerns;
}

}  // namespace lfdb
