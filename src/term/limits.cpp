#include "term/limits.h"

#include <exception>

#include <pthread.h>
#include <sys/resource.h>

#include "term/huge_pages.h"

namespace lfdb {
namespace {

constexpr std::size_t kMebibyte = std::size_t{1} << 20;
constexpr std::size_t kLargestStack = 1024 * kMebibyte;
constexpr std::size_t kSmallestStack = 4 * kMebibyte;
// Room for unwinding, and for the frames between two guards.
constexpr std::size_t kReserve = kMebibyte;

struct Job {
  const std::function<void()>& work;
  std::size_t stack_size;
  std::exception_ptr failure;
};

// Few jobs go deeper than this, and those that do fault on every page that they reach.
constexpr std::size_t kShallowStack = kMebibyte / 4;

void* run_job(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  char* const floor = static_cast<char*>(__builtin_frame_address(0)) - job.stack_size + kReserve;
  detail::stack_floor = reinterpret_cast<std::uintptr_t>(floor);
  prefer_huge_pages(floor, job.stack_size - kReserve - kShallowStack);
  try {
    job.work();
  } catch (...) {
    job.failure = std::current_exception();
  }
  return nullptr;
}

// Under a cap on address space, most of it is left to the heap.
std::size_t affordable_stack() {
  rlimit cap{};
  std::size_t size = kLargestStack;
  if (getrlimit(RLIMIT_AS, &cap) == 0) {
    while (size > kSmallestStack && size > cap.rlim_cur / 4) size /= 2;
  }
  return size;
}

}  // namespace

void detail::stack_exhausted() { throw LimitExceeded("a term is nested too deeply"); }

void run_on_deep_stack(const std::function<void()>& work) {
  for (Job job{work, affordable_stack(), nullptr}; job.stack_size >= kSmallestStack;
       job.stack_size /= 2) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, job.stack_size);
    pthread_t thread{};
    const int error = pthread_create(&thread, &attributes, run_job, &job);
    pthread_attr_destroy(&attributes);
    if (error != 0) continue;
    pthread_join(thread, nullptr);
    if (job.failure) std::rethrow_exception(job.failure);
    return;
  }
  throw LimitExceeded("there is not enough memory for a stack");
}

}  // namespace lfdb
