// A bump allocator that can be wound back, which std::pmr's cannot. It runs no destructors.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

namespace lfdb {

class Arena {
 public:
  struct Mark {
    std::size_t blocks = 0;
    std::byte* next = nullptr;
    std::byte* end = nullptr;
  };

  void* allocate(std::size_t size) {
    size = (size + kAlignment - 1) & ~(kAlignment - 1);
    if (size > static_cast<std::size_t>(top_.end - top_.next)) open_block(size);
    void* result = top_.next;
    top_.next += size;
    return result;
  }

  template <typename T>
  T* make(const T& value) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    return new (allocate(sizeof(T))) T(value);
  }

  template <typename T>
  std::span<T> array(std::size_t count) {
    static_assert(std::is_trivial_v<T> && alignof(T) <= kAlignment);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
    return {static_cast<T*>(allocate(count * sizeof(T))), count};
  }

  template <typename T>
  std::span<T> copy(std::span<const T> items) {
    const std::span<T> result = array<T>(items.size());
    std::copy(items.begin(), items.end(), result.begin());
    return result;
  }

  std::string_view copy(std::string_view text) { return {copy<char>(text).data(), text.size()}; }

  Mark mark() const { return top_; }
  // Frees all that was allocated since `mark`. The memory is kept for reuse.
  void rewind(const Mark& mark) { top_ = mark; }
  void clear() { top_ = {}; }
  std::size_t bytes_in_use() const { return top_.blocks * kBlockSize; }

 private:
  static constexpr std::size_t kAlignment = 8;
  static constexpr std::size_t kBlockSize = std::size_t{1} << 17;

  struct Block {
    std::unique_ptr<std::byte[]> bytes;  // NOLINT(modernize-avoid-c-arrays): left uninitialised.
    std::size_t size = 0;
  };

  void open_block(std::size_t at_least);

  std::vector<Block> blocks_;
  Mark top_;
};

}  // namespace lfdb
