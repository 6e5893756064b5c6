// One run of the checker: the environment that it builds, and its two ends of the database.
#pragma once

#include "check/memo.h"
#include "store/snapshots.h"

namespace lfdb {

class Run {
 public:
  Run(const CheckOptions& given, Database& opened);

  // Starts from a library's snapshot, and returns its files.
  std::vector<PlacedUnit> load_library(const std::string& name);
  // Adds what a stored file declares, and counts it as reused.
  void replay(const Summary& summary);
  void tally(const Summary& summary);
  // Keeps a new constant's terms, which the database does not have yet.
  void keep_terms(ConstantId id, const Pack& pack);
  // Bounds the memory that terms take. Invalidates handles.
  void tidy();

  const CheckOptions& options;
  Database& database;
  Environment environment;
  EarlierWork earlier;
  Writer writer;
  Packer packer;
  Bindings bindings;
  Observer observer;
  Memo memo;
  Report report;

 private:
  Meaning load(ConstantId id);

  Arena fresh_bytes_;
  absl::flat_hash_map<ConstantId, std::string_view> fresh_;
  std::size_t loaded_terms_ = 0;  // since the store of terms was last emptied
  absl::flat_hash_set<std::uint64_t> assumed_;
};

}  // namespace lfdb
