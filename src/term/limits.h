// Resource limits. Terms are traversed recursively, on a stack that is large and watched.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>

namespace lfdb {

// The input may be right, but it is too deep or too large to decide.
class LimitExceeded : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

namespace detail {
[[gnu::tls_model("initial-exec")]] inline thread_local std::uintptr_t stack_floor = 0;
[[noreturn]] void stack_exhausted();
}  // namespace detail

// Every recursive traversal calls this. It watches only inside a `DeepThread`.
inline void guard_stack() {
  if (reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < detail::stack_floor) {
    detail::stack_exhausted();
  }
}

// A thread with such a stack. Destroying it waits for it too.
class DeepThread {
 public:
  explicit DeepThread(std::function<void()> work);
  DeepThread(const DeepThread&) = delete;
  DeepThread& operator=(const DeepThread&) = delete;
  ~DeepThread();

  // Once at most. Passes on whatever the work has thrown.
  void join();

 private:
  class Stack;
  struct Job;
  std::unique_ptr<Job> job_;
};

inline void run_on_deep_stack(const std::function<void()>& work) { DeepThread(work).join(); }

}  // namespace lfdb
