// Waits for files to be saved. It watches the folders on the way to them, so it also sees a save by
// rename, a folder that is replaced, and a link that is repointed.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

namespace lfdb {

class FileWatch {
 public:
  // Throws `InputError` if the system cannot watch files.
  FileWatch();
  FileWatch(const FileWatch&) = delete;
  FileWatch& operator=(const FileWatch&) = delete;
  ~FileWatch();

  // The file need not exist, nor need its folder. Changes count from now on.
  void add(const std::filesystem::path& file) { add(file, 0); }
  // Returns once one of them has changed, and then all has been quiet for a moment.
  void wait();

 private:
  void add(const std::filesystem::path& file, int links);
  // Whether any of the events that come within `milliseconds` concerns a watched file.
  bool read_events(int milliseconds);

  int descriptor_;
  std::map<int, std::set<std::string>> names_;  // by the watch on their folder
  std::set<std::filesystem::path> followed_;    // links, since the last change
};

}  // namespace lfdb
