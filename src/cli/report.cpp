#include "query/report.h"

#include "cli/reading.h"
#include "cli/verdict_output.h"

namespace lfdb::cli {
namespace {

Exit run(const Arguments& arguments) {
  Reading reading(arguments);
  const std::filesystem::path folder = arguments.operands[0];
  write_report(reading.library, staleness(arguments.value("config"), {}, reading.library), folder);
  const std::string page = folder / "index.html";
  arguments.json() ? write_json({{"index", page}, {"declarations", reading.library.size()}})
                   : line("wrote {}, on {}", page, count_of(reading.library.size(), "declaration"));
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
          run};
}

}  // namespace lfdb::cli
