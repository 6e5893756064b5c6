#include "report/report.h"

#include "cli/opened_library.h"
#include "cli/verdict_output.h"

namespace lfdb::cli {
namespace {

Exit run_report(const Arguments& arguments) {
  OpenedLibrary opened(arguments);
  const std::filesystem::path folder = arguments.operands[0];
  LibraryCurrency currency = currency_of(opened.library, arguments.value("config"), {});
  write_report(opened.library, currency, folder);
  const std::string page = folder / "index.html";
  arguments.json() ? write_json({{"index", page}, {"declarations", opened.library.size()}})
                   : line("wrote {}, on {}", page, count_of(opened.library.size(), "declaration"));
  return Exit::Success;
}

}  // namespace

Command report_command() {
  return {"report",
          "DIR",
          1,
          1,
          "writes the library as a static site that needs no network",
          "lfdb report site",
          {{"config", "FILE", "today's bindings (default: lfdb.ini, if it is here)"}},
          run_report};
}

}  // namespace lfdb::cli
