// The options of the commands that run the checker or ask oracles.
#pragma once

#include "check/options.h"
#include "cli/command.h"

namespace lfdb::cli {

// From the file `config`, or else from lfdb.ini if it is here; then from the words P=SPEC.
BindingSettings bindings_from(const std::string& config, const std::vector<std::string>& given,
                              const OracleRegistry& registry);

// --oracle, --config and the limits.
std::vector<Option> oracle_options();
// Those, and the rest of what `check` takes.
std::vector<Option> check_options();
// Takes the operands as the files.
CheckOptions options_from(const Arguments& arguments);
// What stands for `--config`. A check that names no files, in a folder without lfdb.ini, takes the
// one beside the database.
std::string project_file_of(const Arguments& arguments);
// With the bindings of that file. If they cannot be read, the library's check has failed.
CheckOptions options_for_check(const Arguments& arguments);

}  // namespace lfdb::cli
