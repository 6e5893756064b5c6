// Checks saved files into their projects' databases.
//
// An editor that quits soon kills its server, so the work is done by a process that outlives it.
// That process ends when the server has and its saves are done. It removes the drafts of a server
// that was killed.
#pragma once

#include <deque>

#include "server/project.h"
#include "server/transport.h"

namespace lfdb::server {

class Saver {
 public:
  // With `forks`, no other thread may be at work yet. Without, or if the process is lost, `finish`
  // does the work.
  explicit Saver(bool forks);

  void begin(const Project& project, bool starts_programs);
  // Waits for all that have begun. Returns why some could not be checked. Only one thread calls it.
  std::vector<std::string> finish();

 private:
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  std::unique_ptr<std::FILE, Closer> jobs_;
  std::unique_ptr<std::FILE, Closer> replies_;
  std::optional<Transport> channel_;
  std::mutex mutex_;
  std::deque<Json> begun_;
};

}  // namespace lfdb::server
