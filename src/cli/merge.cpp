#include "verify/merge.h"

#include "cli/check_output.h"
#include "cli/opened_library.h"
#include "source/source.h"

namespace lfdb::cli {
namespace {

Json as_json(const Merged& merged) {
  Json result = {{"ok", merged.faults.empty()}, {"libraries", Json::array()},
                 {"verdicts", merged.verdicts}, {"new_verdicts", merged.new_verdicts},
                 {"conflicts", Json::array()},  {"faults", faults_json(merged.faults)}};
  for (const auto& [name, name_here, declarations, is_new] : merged.libraries) {
    result["libraries"].push_back({{"name", name_here},
                                   {"name_there", name},
                                   {"declarations", declarations},
                                   {"changed", is_new}});
  }
  for (const auto& [own, foreign, message] : merged.conflicts) {
    result["conflicts"].push_back({{"own", own}, {"foreign", foreign}, {"message", message}});
  }
  return result;
}

void write_merged(const Merged& merged, bool trusted) {
  for (const auto& [name, name_here, declarations, is_new] : merged.libraries) {
    line("library `{}`{}: {} rechecked{}", name,
         name == name_here ? "" : fmt::format(", here `{}`", name_here),
         count_of(declarations, "declaration"), is_new ? "" : "; it was here already");
  }
  for (const Merged::Conflict& conflict : merged.conflicts) line("conflict: {}", conflict.message);
  line("{}, {} of them new{}", count_of(merged.verdicts, "verdict"), merged.new_verdicts,
       trusted || merged.new_verdicts == 0
           ? ""
           : "; no check reuses those until you merge with --trust");
}

Exit run_merge(const Arguments& arguments) {
  Database other(arguments.operands[0], Database::Access::Read);
  if (std::error_code ignored; equivalent(other.path(), arguments.database(), ignored)) {
    throw InputError("a database cannot be merged into itself");
  }
  libraries_to_read(other, arguments.value("library"));  // for its warnings
  Database database(arguments.database(), Database::Access::Create);
  const Merged merged =
      merge(database, other, {arguments.value("library"), arguments.has("trust")});
  if (arguments.json()) {
    write_json(as_json(merged));
  } else if (merged.faults.empty()) {
    write_merged(merged, arguments.has("trust"));
  } else {
    write_faults(merged.faults);
    line("{} has {}; nothing was merged", arguments.operands[0],
         count_of(merged.faults.size(), "fault"));
  }
  return merged.faults.empty() ? Exit::Success : Exit::Rejected;
}

}  // namespace

Command merge_command() {
  return {"merge",
          "OTHER.db",
          1,
          1,
          "rechecks and brings in another database's verdicts, and its libraries or the one named",
          "lfdb merge ci-cache.db --trust",
          {{"trust", "", "let checks reuse its verdicts"}},
          run_merge};
}

}  // namespace lfdb::cli
