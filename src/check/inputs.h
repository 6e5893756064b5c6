// What `lfdb check` repeats when it is given no files, and its record in the database.
#pragma once

#include "import/file_list.h"
#include "memo/settings.h"
#include "store/snapshots.h"

namespace lfdb {

struct Inputs {
  std::vector<std::string> files;
  const Language* format = nullptr;  // of all, whatever their extensions
  std::string base;
  std::vector<std::string> trusted_rules;  // besides `trust`
  bool run_queries = false;
  bool is_one_of_each = false;  // the library is made by `--each`

  // Whether a file in a solvers' language is likely to be a solver's output.
  bool expect_proofs() const { return !base.empty() || std::ranges::count(files, "-") > 0; }
  // As JSON, with the bindings, the folder of the paths and that of the database.
  std::string encode(const BindingSettings& bindings, const std::filesystem::path& database,
                     const std::filesystem::path& folder) const;
};

// Those of the library's last check. If the database has moved or is a copy, so have its files.
// Throws `InputError`.
Inputs recorded_inputs(Database& database, const LibraryRow& library);
// The same with absolute paths, for one who works in `folder`, whatever the current one is.
Inputs recorded_inputs(Database& database, const LibraryRow& library,
                       const std::filesystem::path& folder);

// `given`, and for other predicates the bindings in what `Inputs::encode` wrote. Those serve to
// tell which verdicts are stale, and never to start a program.
BindingSettings todays_bindings(const std::string& inputs, const std::filesystem::path& database,
                                const BindingSettings& given);

// The library's base, or a base of that, if it has changed since it was built upon.
std::optional<std::string> changed_base(Database& database, const LibraryRow& library);
// Its base, then that one's, and so on.
std::vector<LibraryRow> bases_of(Database& database, const LibraryRow& library);

}  // namespace lfdb
