#include "store/backup.h"

#include <absl/cleanup/cleanup.h>
#include <absl/strings/strip.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "store/failure_cause.h"

namespace lfdb {
namespace {

namespace fs = std::filesystem;

void require_free_name(const fs::path& target) {
  for (const char* suffix : kDatabaseSuffixes) {
    const std::string name = target.string() + suffix;
    if (std::error_code ignored; !fs::exists(fs::symlink_status(name, ignored))) continue;
    throw StoreError(fmt::format("{} exists already{}", name,
                                 name == target ? ""
                                                : ": it is part of an earlier database of that "
                                                  "name, and would damage the copy; move it away"));
  }
}

// TARGET.PID.partial and its parts. If one is being written, that copy fails: only one can have the
// name.
void remove_partial_copies(const fs::path& target) {
  std::error_code ignored;
  for (const fs::directory_entry& file :
       fs::directory_iterator(fs::absolute(target).parent_path(), ignored)) {
    const std::string name = file.path().filename();
    absl::string_view rest = name;
    if (!absl::ConsumePrefix(&rest, target.filename().string() + ".")) continue;
    const std::size_t digits = std::min(rest.find_first_not_of("0123456789"), rest.size());
    for (const std::string suffix : kDatabaseSuffixes) {
      if (digits > 0 && rest.substr(digits) == ".partial" + suffix) fs::remove(file, ignored);
    }
  }
}

void write_sound_copy(Database& database, const fs::path& file) {
  SQLite::Database copy(file.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
  database.copy_to(copy);
  const std::string finding = copy.execAndGet("PRAGMA quick_check(1)").getString();
  if (finding != "ok")
    throw StoreError(fmt::format("the copy is damaged ({}); run `lfdb verify`", finding));
}

// A folder that may be written but not read cannot be synced.
void sync_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  const absl::Cleanup close_folder = [descriptor] { close(descriptor); };
  if (fsync(descriptor) != 0 && errno != EINVAL)
    throw std::system_error(errno, std::generic_category());
}

}  // namespace

void back_up(Database& database, const fs::path& target) {
  require_free_name(target);
  remove_partial_copies(target);
  const fs::path partial = fs::absolute(fmt::format("{}.{}.partial", target.string(), getpid()));
  const absl::Cleanup tidy = [&] {
    std::error_code ignored;
    for (const char* suffix : kDatabaseSuffixes) fs::remove(partial.string() + suffix, ignored);
  };
  std::string cause;
  try {
    write_sound_copy(database, partial);
    fs::rename(partial, target);
    return sync_folder(partial.parent_path());
  } catch (const SQLite::Exception& error) {
    database.require_steady();
    cause = cause_of(error, partial);
  } catch (const std::exception& error) {
    cause = error.what();
  }
  throw StoreError(fmt::format("cannot write {}: {}", target.string(), cause));
}

}  // namespace lfdb
