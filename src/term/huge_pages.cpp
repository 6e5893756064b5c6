#include "term/huge_pages.h"

#include <sys/mman.h>

namespace lfdb {

void prefer_huge_pages(void* begin, std::size_t size) {
  if (std::align(kHugePage, kHugePage, begin, size) != nullptr)
    madvise(begin, size - size % kHugePage, MADV_HUGEPAGE);
}

}  // namespace lfdb
