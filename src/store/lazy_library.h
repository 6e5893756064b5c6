// An environment whose terms load when they are needed, and are dropped when there are many.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "import/scope.h"
#include "store/earlier_work.h"

namespace lfdb {

class LazyLibrary {
 public:
  explicit LazyLibrary(Database& opened);

  // Keeps the pack of a new constant's terms, which the database does not have yet.
  void keep_terms(ConstantId id, std::string_view pack) { fresh_[id] = fresh_bytes_.copy(pack); }
  // Call once they are all committed.
  void forget_kept_terms();
  // Invalidates handles.
  void drop_idle_terms();

  Database& database;
  Environment environment;
  EarlierWork earlier;

 protected:
  std::size_t kept_bytes() const { return fresh_bytes_.bytes_in_use(); }

 private:
  Meaning load(ConstantId id);

  Arena fresh_bytes_;
  absl::flat_hash_map<ConstantId, std::string_view> fresh_;
  std::vector<bool> was_loaded_;
  std::size_t reloaded_terms_ = 0;  // since the store of terms was last emptied
};

}  // namespace lfdb
