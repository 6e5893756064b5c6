#include "check/check.h"

#include "cli/checking.h"

namespace lfdb::cli {
namespace {

Exit run(const Arguments& arguments) {
  CheckOptions options = options_from(arguments);
  recall_inputs(options);
  return check_and_report(std::move(options), arguments.json());
}

}  // namespace

Command check_command() {
  return {"check",
          "[FILE]...",
          0,
          kAnyNumber,
          "checks files, or the last ones again, and stores them as the library's snapshot",
          "lfdb check sources.cfg --oracle Even=assume",
          check_options(),
          run};
}

}  // namespace lfdb::cli
