#include "term/limits.h"

#include <exception>
#include <optional>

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

// Most threads stay within this, and are spared a huge page.
constexpr std::size_t kShallowStack = std::size_t{64} << 10;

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

// Its top is `kShallowStack` past a boundary, so all the rest can be in huge pages.
class DeepThread::Stack {
 public:
  explicit Stack(std::size_t size)
      : mapped_(size + kShallowStack + kHugePage),
        mapping_(
            mmap(nullptr, mapped_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)) {
    if (mapping_ == MAP_FAILED) return;
    // What is left below it is a guard.
    char* const aligned = static_cast<char*>(mapping_) + kHugePage -
                          reinterpret_cast<std::uintptr_t>(mapping_) % kHugePage;
    if (mprotect(aligned, size + kShallowStack, PROT_READ | PROT_WRITE) != 0) return;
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

struct DeepThread::Job {
  static void* run(void* argument) {
    Job& job = *static_cast<Job*>(argument);
    detail::stack_floor = reinterpret_cast<std::uintptr_t>(job.stack->bottom() + kReserve);
    try {
      job.work();
    } catch (...) {
      job.failure = std::current_exception();
    }
    return nullptr;
  }

  std::function<void()> work;
  std::optional<Stack> stack;
  pthread_t thread{};
  std::exception_ptr failure;
};

DeepThread::DeepThread(std::function<void()> work) : job_(std::make_unique<Job>()) {
  job_->work = std::move(work);
  for (std::size_t size = affordable_stack(); size >= kSmallestStack; size /= 2) {
    char* const bottom = job_->stack.emplace(size).bottom();
    if (bottom == nullptr) continue;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, bottom, size + kShallowStack);
    const int error = pthread_create(&job_->thread, &attributes, Job::run, job_.get());
    pthread_attr_destroy(&attributes);
    if (error == 0) return;
  }
  throw LimitExceeded("there is not enough memory for a stack");
}

DeepThread::~DeepThread() {
  if (job_ != nullptr) pthread_join(job_->thread, nullptr);
}

void DeepThread::join() {
  const std::unique_ptr<Job> job = std::move(job_);
  pthread_join(job->thread, nullptr);
  if (job->failure) std::rethrow_exception(job->failure);
}

}  // namespace lfdb
