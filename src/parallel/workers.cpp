#include "parallel/workers.h"

#include <algorithm>
#include <atomic>
#include <deque>

#include "term/limits.h"

namespace lfdb {

void for_each_in_parallel(std::size_t count, unsigned threads,
                          const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  const std::function<void()> take_turns = [&] {
    try {
      for (std::size_t number = next++; number < count; number = next++) work(number);
    } catch (...) {
      next = count;
      throw;
    }
  };
  std::deque<DeepThread> workers;
  while (workers.size() < std::min<std::size_t>(threads, count)) workers.emplace_back(take_turns);
  for (DeepThread& worker : workers) worker.join();
}

}  // namespace lfdb
