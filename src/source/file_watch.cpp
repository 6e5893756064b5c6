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

// Each name on the way is watched in its folder, as far as the way exists.
void FileWatch::add(const fs::path& file, int links) {
  constexpr std::uint32_t kEvents = IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVED_FROM | IN_CREATE |
                                    IN_DELETE | IN_ATTRIB | IN_MOVE_SELF | IN_DELETE_SELF;
  constexpr int kMostLinks = 40;
  fs::path folder = file.is_absolute() ? "/" : ".";
  for (const fs::path& name : file.relative_path()) {
    if (const int watch = inotify_add_watch(descriptor_, folder.c_str(), kEvents); watch >= 0) {
      names_[watch].insert(name);
    } else if (errno == ENOSPC || errno == ENOMEM) {
      throw InputError(fmt::format("cannot watch {}: the system's limit on watches is reached",
                                   folder.string()));
    }
    std::error_code no_link;
    const fs::path target = fs::read_symlink(folder / name, no_link);
    if (!no_link && links < kMostLinks && followed_.insert(folder / name / target).second)
      add(folder / target, links + 1);
    folder /= name;
  }
}

void FileWatch::wait() {
  constexpr int kQuietMilliseconds = 20;
  while (!read_events(-1)) {
  }
  while (read_events(kQuietMilliseconds)) {
  }
  followed_.clear();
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
    concerns = concerns || (event->len == 0 ? (event->mask & IN_ATTRIB) == 0
                                            : names_[event->wd].contains(event->name));
    offset += static_cast<ssize_t>(sizeof(inotify_event) + event->len);
  }
  return concerns;
}

}  // namespace lfdb
