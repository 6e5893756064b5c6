// What the commands that run the checker share.
#pragma once

#include "check/options.h"
#include "cli/command.h"
#include "cli/output.h"

namespace lfdb::cli {

// --oracle, --config and the limits.
std::vector<Option> oracle_options();
// Those, and the rest of what `check` takes.
std::vector<Option> check_options();
// Takes the operands as the files.
CheckOptions options_from(const Arguments& arguments);

Exit exit_for(Gravity gravity);
Json report_json(const Report& report, const CheckOptions& options);
Json diagnostic_json(const Diagnostic& diagnostic);
// The diagnostics on standard error, then the summary.
void write_report(const Report& report, const CheckOptions& options, bool json);

// A bar on standard error, if that is a terminal and the work takes a while.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  // Empty if there is no terminal.
  std::function<void(double, const std::string&)> callback();
  void clear();

 private:
  std::chrono::steady_clock::time_point due_ =
      std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
  bool shown_ = false;
};

}  // namespace lfdb::cli
