#include "report/report.h"

#include <fmt/format.h>

#include "check/inputs.h"
#include "cli/opened_library.h"
#include "cli/verdict_output.h"

namespace lfdb::cli {
namespace {

// Nothing if another version recorded them.
Inputs inputs_if_readable(Database& database, const LibraryRow& row) {
  try {
    return recorded_inputs(database, row);
  } catch (const InputError&) {
    return {};
  }
}

// Of the libraries that `--each` named after `parent` or that have it as their base; without a
// parent, of all.
ProofTable proofs_under(Database& database, const std::optional<std::string>& parent,
                        const std::string& config) {
  ProofTable proofs;
  for (const LibraryRow& row : all_libraries(database)) {
    const Inputs inputs = inputs_if_readable(database, row);
    if (parent &&
        (row.name == *parent || (inputs.base != *parent && !row.name.starts_with(*parent + "/"))))
      continue;
    if (row.snapshot) {
      Library library(database, row);
      LibraryCurrency currency = currency_of(library, config, {});
      proofs.add(library, currency);
    } else if (inputs.is_one_of_each) {
      proofs.add_refused(row);
    }
  }
  return proofs;
}

Exit run_report(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Read);
  database.begin_reading();
  const std::filesystem::path folder = arguments.operands[0];
  const std::string name = arguments.library();
  const std::string config = arguments.value("config");
  const bool exists = find_library(database, name).has_value();
  const ProofTable proofs = proofs_under(
      database, exists || arguments.has("library") ? std::optional(name) : std::nullopt, config);
  std::size_t declarations = 0;
  std::vector<std::string> contents;
  if (exists || proofs.rows().empty()) {
    Library library(database, libraries_to_read(database, name).front());
    LibraryCurrency currency = currency_of(library, config, {});
    write_report(library, currency, proofs, folder);
    declarations = library.size();
    contents.push_back(count_of(declarations, "declaration"));
  } else {
    write_report(proofs, folder);
  }
  if (!proofs.rows().empty()) contents.push_back(count_of(proofs.rows().size(), "solver proof"));
  const std::string page = folder / "index.html";
  arguments.json()
      ? write_json(
            {{"index", page}, {"declarations", declarations}, {"proofs", proofs.rows().size()}})
      : line("wrote {}, on {}", page, fmt::format("{}", fmt::join(contents, " and ")));
  return Exit::Success;
}

}  // namespace

Command report_command() {
  return {
      "report",
      "DIR",
      1,
      1,
      "writes the library, or a table of solvers' proofs, as a static site that needs no network",
      "lfdb report site",
      {{"config", "FILE", "today's bindings (default: lfdb.ini, if it is here)"}},
      run_report};
}

}  // namespace lfdb::cli
