#include "cli/checking.h"

#include <thread>

#include <unistd.h>

#include "check/check.h"

namespace lfdb::cli {
namespace {

std::string summary_of(const Report& report, const CheckOptions& options) {
  const Gravity gravity = report.gravity();
  std::string text =
      fmt::format("{} ({} checked, {} reused), {}", count_of(report.declarations(), "declaration"),
                  report.checked, report.reused, count_of(report.oracle_calls, "oracle call"));
  if (gravity == Gravity::Warning) {
    text = fmt::format("accepted: {}", text);
  } else {
    const auto errors = std::ranges::count_if(
        report.diagnostics, [](const Diagnostic& d) { return d.gravity != Gravity::Warning; });
    text =
        fmt::format("{}: {}; passed: {}", gravity == Gravity::Rejected ? "rejected" : "undecided",
                    count_of(errors, "error"), text);
    if (report.skipped > 0)
      text += fmt::format("; skipped, as dependent on errors: {}",
                          count_of(report.skipped, "statement"));
  }
  if (report.assumed > 0)
    text += fmt::format("; {} ASSUMED, not proved", count_of(report.assumed, "step"));
  if (const std::size_t checked = report.claims_that_are(Claim::Status::Checked)) {
    text += fmt::format("; {} checked", count_of(checked, "query", "queries"));
  }
  if (const std::size_t unchecked = report.claims_that_are(Claim::Status::Unchecked)) {
    text += fmt::format("; {} NOT checked (lfdb does not prove modes, coverage or totality)",
                        count_of(unchecked, "claim"));
  }
  if (const std::size_t assumed = report.claims_that_are(Claim::Status::Assumed))
    text += fmt::format("; {} ASSUMED", count_of(assumed, "claim"));
  return report.snapshot
             ? fmt::format("{}\nlibrary `{}` is at snapshot {} in {}", text, options.library,
                           *report.snapshot, options.database)
             : fmt::format("{}\nlibrary `{}` has no new snapshot", text, options.library);
}

}  // namespace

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
           fmt::format("the limit for search, normalization and side conditions (default: {})",
                       Search::kDefaultFuel)},
          {"jobs,j", "N", "how many threads to use (default: one for each core)"}};
}

std::vector<Option> check_options() {
  std::vector<Option> options = oracle_options();
  options.insert(
      options.end(),
      {{"format", "twelf|lfsc", "the language of all files; needed for standard input, `-`"},
       {"base", "LIBRARY", "start from a stored library"},
       {"offline", "", "ask no oracle; use stored answers only"},
       {"refresh", "", "ask the oracles again, and report any that contradicts itself"},
       {"queries", "", "run %query directives"},
       {"explain", "", "say why each declaration had to be checked"},
       {"trust-rule", "NAME", "an LFSC rule whose steps are assumptions (default: trust)"}});
  return options;
}

CheckOptions options_from(const Arguments& arguments) {
  CheckOptions options{arguments.database(),
                       arguments.library(),
                       {arguments.operands, std::nullopt, arguments.value("base")}};
  if (arguments.has("format")) options.inputs.format = format_named(arguments.value("format"));
  options.bindings =
      bindings_from(arguments.value("config"), arguments.values("oracle"), options.registry);
  if (arguments.has("timeout")) options.time_limit = parse_seconds(arguments.value("timeout"));
  options.offline = arguments.has("offline");
  options.refresh = arguments.has("refresh");
  if (options.offline && options.refresh)
    throw InputError("--offline asks no oracle, so it cannot --refresh");
  options.run_queries = arguments.has("queries");
  options.explain = arguments.has("explain");
  options.fuel = arguments.number("fuel", options.fuel);
  constexpr std::uint64_t kMostJobs = 64;
  options.jobs = static_cast<unsigned>(std::clamp<std::uint64_t>(
      arguments.number("jobs", std::thread::hardware_concurrency()), 1, kMostJobs));
  if (arguments.has("trust-rule")) options.trusted_rules = arguments.values("trust-rule");
  return options;
}

Exit exit_for(Gravity gravity) {
  constexpr std::array<Exit, 4> kExits = {Exit::Success, Exit::Undecided, Exit::Rejected,
                                          Exit::Error};
  return kExits.at(static_cast<std::size_t>(gravity));
}

Json diagnostic_json(const Diagnostic& diagnostic) {
  constexpr std::array<const char*, 4> kCauses = {"warning", "undecided", "rejected", "limit"};
  return {{"severity", diagnostic.severity()},
          {"file", diagnostic.file},
          {"line", diagnostic.line},
          {"column", diagnostic.column},
          {"end_line", diagnostic.end_line},
          {"end_column", diagnostic.end_column},
          {"message", diagnostic.message()},
          {"cause", kCauses.at(static_cast<std::size_t>(diagnostic.gravity))}};
}

Json report_json(const Report& report, const CheckOptions& options) {
  Json result = {{"library", options.library},
                 {"snapshot", report.snapshot ? Json(*report.snapshot) : Json()},
                 {"declarations", report.declarations()},
                 {"checked", report.checked},
                 {"reused", report.reused},
                 {"skipped", report.skipped},
                 {"oracle_calls", report.oracle_calls},
                 {"assumed", report.assumed},
                 {"claims_unchecked", report.claims_that_are(Claim::Status::Unchecked)},
                 {"claims_assumed", report.claims_that_are(Claim::Status::Assumed)},
                 {"claims_checked", report.claims_that_are(Claim::Status::Checked)},
                 {"diagnostics", Json::array()}};
  for (const Diagnostic& diagnostic : report.diagnostics)
    result["diagnostics"].push_back(diagnostic_json(diagnostic));
  if (options.explain) result["explanations"] = Json::array();
  for (const auto& [name, file, number, reason] : report.explanations) {
    result["explanations"].push_back(
        {{"name", name}, {"file", file}, {"line", number}, {"reason", reason}});
  }
  return result;
}

void write_findings(const Report& report) {
  for (const auto& [name, file, number, reason] : report.explanations)
    line("{}:{}: checked `{}`: {}", file, number, name, reason);
  for (const Diagnostic& diagnostic : report.diagnostics)
    write_error(diagnostic.render(use_colour()));
}

Json faults_json(std::span<const Fault> faults) {
  Json list = Json::array();
  for (const auto& [library, declaration, file, number, message] : faults) {
    list.push_back({{"library", library},
                    {"declaration", declaration},
                    {"file", file},
                    {"line", number},
                    {"message", message}});
  }
  return list;
}

void write_faults(std::span<const Fault> faults, std::string_view label) {
  for (const auto& [library, declaration, file, number, message] : faults) {
    line("{}: {}{}{}{}", label, library.empty() ? "" : fmt::format("library `{}`: ", library),
         file.empty() ? "" : fmt::format("{}:{}: ", file, number),
         declaration.empty() ? "" : fmt::format("`{}`: ", declaration), message);
  }
}

Exit check_and_report(CheckOptions options, bool json) {
  ProgressBar bar;
  options.progress = bar.callback();
  const Report report = check(options);
  bar.clear();
  if (json) {
    write_json(report_json(report, options));
    return exit_for(report.gravity());
  }
  write_findings(report);
  line("{}", summary_of(report, options));
  return exit_for(report.gravity());
}

Exit write_problem(const Problem& problem, const Source& source, const Environment& environment,
                   bool json) {
  const Diagnostic diagnostic = diagnose(problem, source, environment);
  if (json)
    write_json({{"error", diagnostic.message()},
                {"diagnostics", Json::array({diagnostic_json(diagnostic)})}});
  write_error(diagnostic.render(use_colour()));
  return exit_for(problem.gravity);
}

std::function<void(double, const std::string&)> ProgressBar::callback() {
  const char* terminal = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (terminal != nullptr && std::string_view(terminal) == "dumb"))
    return {};
  return [this](double share, const std::string& label) {
    const auto now = std::chrono::steady_clock::now();
    if (now < due_) return;
    due_ = now + std::chrono::milliseconds(80);
    shown_ = true;
    constexpr int kWidth = 30;
    write_error(fmt::format("\r[{:{}}] {:3}% {:.38}\033[K",
                            std::string(static_cast<std::size_t>(share * kWidth), '#'), kWidth,
                            static_cast<int>(share * 100),
                            printable(std::filesystem::path(label).filename().string())));
  };
}

void ProgressBar::clear() {
  if (std::exchange(shown_, false)) write_error("\r\033[K");
}

}  // namespace lfdb::cli
