// Tasks that run in order, on a thread of their own, behind the one that adds them.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>

#include "term/limits.h"

namespace lfdb {

class Backlog {
 public:
  explicit Backlog(std::size_t most_waiting) : most_waiting_(most_waiting) {}
  Backlog(const Backlog&) = delete;
  Backlog& operator=(const Backlog&) = delete;
  // Waits for the task in hand, and drops the rest.
  ~Backlog();

  // No task runs after one has thrown, and both of these pass on what it threw.
  void add(std::function<void()> task);
  void wait_until_idle();

 private:
  void work();

  std::size_t most_waiting_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> tasks_;  // the first is in hand
  std::exception_ptr failure_;
  bool stopping_ = false;
  std::optional<DeepThread> thread_;
};

}  // namespace lfdb
