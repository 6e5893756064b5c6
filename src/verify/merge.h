// `lfdb merge`: brings in another database's libraries and verdicts, believing none of it.
//
// What is stored is rebuilt here from terms that the kernel has just checked. The other database's
// word on what a source text elaborates to cannot be checked, so it is left out: a merged library
// serves for queries and as a base, and checking its sources reuses only the verdicts.
#pragma once

#include <string>
#include <vector>

#include "verify/verify.h"

namespace lfdb {

struct MergeOptions {
  std::string only;    // a library, or empty for all
  bool trust = false;  // checks may reuse the verdicts
};

struct Merged {
  struct Library {
    std::string name;
    std::string name_here;  // another, if a different library has that name
    std::size_t declarations;
    bool is_new;
  };
  struct Conflict {
    RowId own;
    RowId foreign;
    std::string message;
  };
  std::vector<Library> libraries;
  std::size_t verdicts = 0;
  std::size_t new_verdicts = 0;
  std::vector<Conflict> conflicts;
  std::vector<Fault> faults;  // if there are any, nothing was merged
};

Merged merge(Database& database, Database& other, const MergeOptions& options);

}  // namespace lfdb
