#include "term/huge_pages.h"

#include <sys/mman.h>

namespace lfdb {

void prefer_huge_pages(void* begin, std::size_t size) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, begin, size) != nullptr)
    madvise(begin, size - size % kHugePage, MADV_HUGEPAGE);
}

}  // namespace lfdb
