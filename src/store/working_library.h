// A library that is being built: its environment, whose terms load when they are needed, and its
// two ends of the database.
#pragma once

#include "store/earlier_work.h"
#include "store/snapshots.h"
#include "store/writer.h"

namespace lfdb {

class WorkingLibrary {
 public:
  WorkingLibrary(Database& opened, const std::string& checker, Writer::Pace pace);

  // Starts from a stored library's snapshot, and returns its files. `added` sees each summary.
  std::vector<PlacedUnit> load_base(const std::string& name,
                                    absl::FunctionRef<void(RowId unit, const Summary&)> added);
  // Keeps a new constant's terms, which the database does not have yet.
  void keep_terms(ConstantId id, const Pack& pack);
  // Bounds the memory that terms take. Invalidates handles.
  void tidy();

  Database& database;
  Environment environment;
  EarlierWork earlier;
  Writer writer;
  Packer packer;

 private:
  Meaning load(ConstantId id);

  Arena fresh_bytes_;
  absl::flat_hash_map<ConstantId, std::string_view> fresh_;
  std::size_t loaded_terms_ = 0;  // since the store of terms was last emptied
};

}  // namespace lfdb
