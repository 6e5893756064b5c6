// A library that is being built: its environment, and its two ends of the database.
#pragma once

#include "store/lazy_library.h"
#include "store/snapshots.h"
#include "store/writer.h"

namespace lfdb {

class WorkingLibrary : public LazyLibrary {
 public:
  WorkingLibrary(Database& opened, const std::string& checker, Writer::Pace pace);

  // Starts from a stored library's snapshot, and returns its files. `added` sees each summary.
  std::vector<PlacedUnit> load_base(const std::string& name,
                                    absl::FunctionRef<void(RowId unit, const Summary&)> added);
  // If the kept terms take much memory, commits and forgets them, and returns true.
  bool commit_kept_terms();

  Writer writer;
  Packer packer;
};

}  // namespace lfdb
