// Memory for large tables. Faults on small pages are dear, above all in a virtual machine, so
// these ask for huge ones. The system is free to refuse.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace lfdb {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

void prefer_huge_pages(void* begin, std::size_t size);

template <typename T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <typename Other>
  explicit LargeAllocator(const LargeAllocator<Other>& /*unused*/) {}

  T* allocate(std::size_t count) {
    T* const items = std::allocator<T>().allocate(count);
    prefer_huge_pages(items, count * sizeof(T));
    return items;
  }
  void deallocate(T* items, std::size_t count) { std::allocator<T>().deallocate(items, count); }

  friend bool operator==(const LargeAllocator&, const LargeAllocator&) = default;
};

template <typename T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

}  // namespace lfdb
