#include "term/limits.h"

#include <exception>

#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "term/huge_pages.h"

namespace lfdb {
namespace {

constexpr std::size_t kMebibyte = std::size_t{1} << 20;
constexpr std::size_t kLargestStack = 1024 * kMebibyte;
constexpr std::size_t kSmallestStack = 4 * kMebibyte;
// Room for unwinding, and for the frames between two guards.
constexpr std::size_t kReserve = kMebibyte;

// Its top is aligned, so that all of it can be in huge pages.
class Stack {
 public:
  explicit Stack(std::size_t size)
      : mapped_(size + kHugePage),
        mapping_(
            mmap(nullptr, mapped_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)) {
    if (mapping_ == MAP_FAILED) return;
    // What is left below it is a guard.
    char* const aligned = static_cast<char*>(mapping_) + kHugePage -
                          reinterpret_cast<std::uintptr_t>(mapping_) % kHugePage;
    if (mprotect(aligned, size, PROT_READ | PROT_WRITE) != 0) return;
    prefer_huge_pages(bottom_ = aligned, size);
  }
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;
  ~Stack() {
    if (mapping_ != MAP_FAILED) munmap(mapping_, mapped_);
  }

  // Null if there was no room.
  char* bottom() const { return bottom_; }

 private:
  std::size_t mapped_;
  void* mapping_;
  char* bottom_ = nullptr;
};

struct Job {
  const std::function<void()>& work;
  const char* floor;
  std::exception_ptr failure;
};

void* run_job(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  detail::stack_floor = reinterpret_cast<std::uintptr_t>(job.floor);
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
  for (std::size_t size = affordable_stack(); size >= kSmallestStack; size /= 2) {
    const Stack stack(size);
    if (stack.bottom() == nullptr) continue;
    Job job{work, stack.bottom() + kReserve, nullptr};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack.bottom(), size);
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
