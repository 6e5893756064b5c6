// While this lives, SIGTERM, SIGHUP and SIGINT end the standard input after what has already come.
// So the server finishes its saves and removes its drafts. The process then dies of the signal when
// this is destroyed, or of SIGALRM if that takes too long.
#pragma once

namespace lfdb::server {

// Made by the thread that reads.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

 private:
  int input_flags_;
};

}  // namespace lfdb::server
