// Tables of names.
#pragma once

#include <string_view>

#include <absl/container/flat_hash_map.h>
#include <absl/strings/string_view.h>

namespace lfdb {

// Abseil hashes its own views inline, and hands the standard's to a function twice as slow.
inline absl::string_view hashable(std::string_view name) { return {name.data(), name.size()}; }

struct NameHash {
  std::size_t operator()(std::string_view name) const {
    return absl::Hash<absl::string_view>()(hashable(name));
  }
};

template <typename Value>
using NameMap = absl::flat_hash_map<std::string_view, Value, NameHash>;

}  // namespace lfdb
