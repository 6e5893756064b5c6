#include "cli/check_options.h"

#include <thread>

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "check/check.h"

namespace lfdb::cli {

BindingSettings bindings_from(const std::string& config, const std::vector<std::string>& given,
                              const OracleRegistry& registry) {
  BindingSettings bindings;
  if (!config.empty() || std::filesystem::exists(kProjectFile)) {
    read_project_file(config.empty() ? kProjectFile : config, registry, bindings);
  }
  for (const std::string& binding : given) add_binding(binding, registry, bindings);
  return bindings;
}

std::vector<Option> oracle_options() {
  return {{"oracle", "P=SPEC", "bind a predicate: a built-in, smt:z3, smt:cvc5 or exec:COMMAND"},
          {"config", "FILE", "the project's bindings (default: lfdb.ini, if it is here)"},
          {"timeout", "SECONDS", "the time limit for each answer of a program (default: 10)"},
          {"fuel", "STEPS",
           fmt::format(
               "the limit for search, coverage, normalization and side conditions (default: {})",
               Search::kDefaultFuel)},
          {"jobs,j", "N", "how many threads to use (default: one for each core)"}};
}

std::vector<Option> check_options() {
  std::vector<Option> options = oracle_options();
  options.insert(
      options.end(),
      {{"format", language_names("|"), "the language of all files; needed for standard input, `-`"},
       {"base", "LIBRARY", "start from a stored library"},
       {"offline", "", "ask no oracle; use stored answers only"},
       {"refresh", "", "ask the oracles again, and report any that contradicts itself"},
       {"no-claims", "", "record %mode, %total and the rest without trying to prove them"},
       {"queries", "", "run %query directives"},
       {"explain", "", "say why each declaration and claim had to be checked"},
       {"trust-rule", "NAME", "a solver's rule, besides `trust`, whose steps are assumptions"}});
  return options;
}

namespace {

CheckOptions options_but_bindings(const Arguments& arguments) {
  CheckOptions options{{arguments.database()},
                       arguments.library(),
                       {arguments.operands, nullptr, arguments.value("base")}};
  if (arguments.has("format")) options.inputs.format = language_named(arguments.value("format"));
  if (arguments.has("timeout")) options.time_limit = parse_seconds(arguments.value("timeout"));
  options.offline = arguments.has("offline");
  options.refresh = arguments.has("refresh");
  if (options.offline && options.refresh)
    throw InputError("--offline asks no oracle, so it cannot --refresh");
  options.inputs.run_queries = arguments.has("queries");
  options.proves_claims = !arguments.has("no-claims");
  options.explain = arguments.has("explain");
  options.fuel = arguments.number("fuel", options.fuel);
  constexpr std::uint64_t kMostJobs = 64;
  options.jobs = static_cast<unsigned>(std::clamp<std::uint64_t>(
      arguments.number("jobs", std::thread::hardware_concurrency()), 1, kMostJobs));
  options.inputs.trusted_rules = arguments.values("trust-rule");
  return options;
}

}  // namespace

CheckOptions options_from(const Arguments& arguments) {
  CheckOptions options = options_but_bindings(arguments);
  options.bindings =
      bindings_from(arguments.value("config"), arguments.values("oracle"), options.registry);
  return options;
}

// Another user could have put a file beside a database in a shared folder.
std::string project_file_of(const Arguments& arguments) {
  std::string beside = std::filesystem::path(arguments.database()).replace_filename(kProjectFile);
  struct stat status {};
  if (arguments.has("config") || !arguments.operands.empty() ||
      std::filesystem::exists(kProjectFile) || stat(beside.c_str(), &status) != 0 ||
      status.st_uid != geteuid())
    return arguments.value("config");
  return beside;
}

CheckOptions options_for_check(const Arguments& arguments) {
  CheckOptions options = options_but_bindings(arguments);
  try {
    options.bindings =
        bindings_from(project_file_of(arguments), arguments.values("oracle"), options.registry);
  } catch (const InputError&) {
    if (!arguments.has("each")) note_aborted_check(options);
    throw;
  }
  return options;
}

}  // namespace lfdb::cli
