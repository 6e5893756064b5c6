#include "term/arena.h"

namespace lfdb {

void Arena::open_block(std::size_t at_least) {
  if (top_.blocks == blocks_.size()) blocks_.emplace_back();
  Block& block = blocks_[top_.blocks];
  if (block.size < at_least) {
    // Many arenas are short-lived, and hold next to nothing.
    const std::size_t size = std::max(at_least, top_.blocks == 0 ? std::size_t{1024} : kBlockSize);
    // NOLINTNEXTLINE(modernize-avoid-c-arrays)
    block = {std::make_unique_for_overwrite<std::byte[]>(size), size};
  }
  top_ = {top_.blocks + 1, block.bytes.get(), block.bytes.get() + block.size};
}

}  // namespace lfdb
