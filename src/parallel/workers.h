// Independent pieces of work, spread over threads.
#pragma once

#include <cstddef>
#include <functional>

namespace lfdb {

// Calls `work` with each number below `count`, in rising order, on deep stacks. After the first
// exception it starts no more, and passes that on.
void for_each_in_parallel(std::size_t count, unsigned threads,
                          const std::function<void(std::size_t)>& work);

}  // namespace lfdb
