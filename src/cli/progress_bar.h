// Progress, for a person at a terminal.
#pragma once

#include <chrono>
#include <functional>
#include <string>

namespace lfdb::cli {

// A bar on standard error, if that is a terminal and the work takes a while.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  // Empty if there is no terminal.
  std::function<void(double, const std::string&)> callback();
  void clear();

 private:
  std::chrono::steady_clock::time_point due_ =
      std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
  bool shown_ = false;
};

}  // namespace lfdb::cli
