#include "check/check.h"
#include "cli/check_options.h"
#include "cli/check_output.h"
#include "source/file_watch.h"

namespace lfdb::cli {
namespace {

// Any word of a command may come to name a file.
void watch_program(const OracleSettings& settings, FileWatch& watch) {
  if (!settings.spec.starts_with("exec:")) return;
  for (const std::string& word : split_words(settings.spec.substr(settings.spec.find(':') + 1)))
    watch.add(settings.directory / word);
}

// Each file is watched before it is read, so no save falls between the two.
Exit check_once(const Arguments& arguments, const Inputs& inputs, FileWatch& watch) {
  watch.add(arguments.value("config", kProjectFile));
  if (const std::string config = project_file_of(arguments); !config.empty()) watch.add(config);
  CheckOptions options = options_for_check(arguments);
  options.inputs = inputs;
  for (const auto& [predicate, settings] : options.bindings) watch_program(settings, watch);
  options.opening = [&](const std::string& path) { watch.add(path); };
  return check_and_report(options, arguments.json());
}

Exit run_watch(const Arguments& arguments) {
  if (std::ranges::find(arguments.operands, "-") != arguments.operands.end())
    throw InputError("standard input cannot be watched");
  // A mistake on the command line will not go away. The files stay these, whatever else is checked.
  CheckOptions options = options_for_check(arguments);
  recall_inputs(options);
  FileWatch watch;
  for (std::uint64_t left = arguments.number("count", UINT64_MAX);; --left) {
    Exit status = Exit::Error;
    try {
      status = check_once(arguments, options.inputs, watch);
    } catch (const InputError& error) {
      write_failure(error.what(), arguments.json());
    }
    if (left <= 1) return status;
    if (!arguments.json()) line("waiting for a change…");
    std::fflush(stdout);
    watch.wait();
  }
}

}  // namespace

Command watch_command() {
  std::vector<Option> options = check_options();
  options.push_back({"count", "N", "stop after N checks"});
  return {"watch",
          "[FILE]...",
          0,
          kAnyNumber,
          "checks, and checks again at each save; with --json, a line for each check",
          "lfdb watch sources.cfg",
          options,
          run_watch};
}

}  // namespace lfdb::cli
