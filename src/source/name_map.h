// Tables of names.
#pragma once

#include <string_view>

#include <absl/container/flat_hash_map.h>
#include <absl/strings/string_view.h>

namespace lfdb {

// Abseil hashes its own views inline, and hands the standard's to a call into the library.
inline absl::string_view hashable(std::string_view name) { return {name.data(), name.size()}; }

// FNV-1a, which is the same in every process and on every machine.
inline std::uint32_t steady_hash(std::string_view bytes) {
  std::uint32_t hash = 2166136261;
  for (const char c : bytes) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619;
  return hash;
}

struct NameHash {
  std::size_t operator()(std::string_view name) const {
    return absl::Hash<absl::string_view>()(hashable(name));
  }
};

template <typename Value>
using NameMap = absl::flat_hash_map<std::string_view, Value, NameHash>;

}  // namespace lfdb
