#include "server/draft_folder.h"

#include <cstdlib>
#include <cstring>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/database.h"

namespace lfdb::server {
namespace {

constexpr std::string_view kDraftPattern = "lfdb-draft-XXXXXX";

int open_folder(const std::filesystem::path& path) {
  return open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

}  // namespace

// Another server may remove the folder before it is locked.
DraftFolder::DraftFolder() {
  do {
    if (lock_ >= 0) close(lock_);
    std::string name = std::filesystem::temp_directory_path() / kDraftPattern;
    if (mkdtemp(name.data()) == nullptr)
      throw StoreError(fmt::format("cannot make the folder {}: {}", name, std::strerror(errno)));
    path_ = name;
    lock_ = open_folder(path_);
    flock(lock_, LOCK_EX);
  } while (!std::filesystem::exists(path_));
  std::filesystem::create_directory(path());
}

DraftFolder::~DraftFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  if (lock_ >= 0) close(lock_);
}

void remove_abandoned_drafts() {
  std::error_code failed;
  const std::filesystem::path temporary = std::filesystem::temp_directory_path(failed);
  for (std::filesystem::directory_iterator entry(temporary, failed);
       !failed && entry != std::filesystem::directory_iterator(); entry.increment(failed)) {
    const std::string name = entry->path().filename();
    if (name.size() != kDraftPattern.size() ||
        !name.starts_with(kDraftPattern.substr(0, kDraftPattern.find('X'))))
      continue;
    const int folder = open_folder(entry->path());
    if (folder < 0) continue;
    struct stat status {};
    std::error_code ignored;
    // The mode is the one that `mkdtemp` gives.
    if (fstat(folder, &status) == 0 && status.st_uid == geteuid() &&
        (status.st_mode & (S_IRWXG | S_IRWXO)) == 0 && flock(folder, LOCK_EX | LOCK_NB) == 0)
      std::filesystem::remove_all(entry->path(), ignored);
    close(folder);
  }
}

}  // namespace lfdb::server
