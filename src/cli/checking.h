// What the commands that run the checker share.
#pragma once

#include "check/options.h"
#include "check/verify.h"
#include "cli/command.h"
#include "cli/output.h"

namespace lfdb::cli {

constexpr const char* kProjectFile = "lfdb.ini";

// From the file `config`, or else from lfdb.ini if it is here; then from the words P=SPEC.
BindingSettings bindings_from(const std::string& config, const std::vector<std::string>& given,
                              const OracleRegistry& registry);

// --oracle, --config and the limits.
std::vector<Option> oracle_options();
// Those, and the rest of what `check` takes.
std::vector<Option> check_options();
// Takes the operands as the files.
CheckOptions options_from(const Arguments& arguments);

Exit exit_for(Gravity gravity);
Json report_json(const Report& report, const CheckOptions& options);
Json diagnostic_json(const Diagnostic& diagnostic);
// The explanations, and on standard error the diagnostics.
void write_findings(const Report& report);
Json faults_json(std::span<const Fault> faults);
void write_faults(std::span<const Fault> faults, std::string_view label = "fault");

// Writes the diagnostics on standard error, then the summary.
Exit check_and_report(CheckOptions options, bool json);
// For a problem in a goal, a pattern or a query.
Exit write_problem(const Problem& problem, const Source& source, const Environment& environment,
                   bool json);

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
