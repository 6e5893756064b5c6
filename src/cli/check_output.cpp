#include "cli/check_output.h"

#include <fmt/format.h>

#include "check/check.h"
#include "cli/progress_bar.h"
#include "print/problem_printer.h"

namespace lfdb::cli {
namespace {

std::string summary_of(const Report& report, const CheckOptions& options) {
  const Gravity gravity = report.gravity();
  std::string text = fmt::format(
      "{} ({} checked, {} reused), {}", count_of(report.declarations(), "declaration"),
      report.checked, report.reused, count_of(report.questions_to_oracles(), "oracle call"));
  if (gravity == Gravity::Warning) {
    text = fmt::format("accepted: {}", text);
  } else {
    constexpr std::array<const char*, 4> kHeadlines = {"", "undecided", "rejected",
                                                       "stopped at a limit"};
    const auto errors = std::ranges::count_if(
        report.diagnostics, [](const Diagnostic& d) { return d.gravity != Gravity::Warning; });
    text = fmt::format("{}: {}; passed: {}", kHeadlines.at(static_cast<std::size_t>(gravity)),
                       count_of(errors, "error"), text);
    if (report.skipped > 0)
      text += fmt::format("; skipped, as dependent on errors: {}",
                          count_of(report.skipped, "statement"));
  }
  if (report.assumed > 0)
    text += fmt::format("; {} ASSUMED, not proved", count_of(report.assumed, "step"));
  if (const std::size_t checked = report.claims_that_are(Claim::Status::Checked)) {
    text += fmt::format("; {} checked ({} proved now)", count_of(checked, "claim"),
                        report.claims_proved);
  }
  if (const std::size_t unchecked = report.claims_that_are(Claim::Status::Unchecked)) {
    text += fmt::format("; {} NOT checked", count_of(unchecked, "claim"));
  }
  if (const std::size_t assumed = report.claims_that_are(Claim::Status::Assumed))
    text += fmt::format("; {} ASSUMED", count_of(assumed, "claim"));
  std::vector<std::string_view> open;
  for (const GoalOutcome& goal : report.goals) {
    if (goal.gravity != Gravity::Warning) open.push_back(goal.name);
  }
  if (!report.goals.empty()) {
    text += open.empty()
                ? "\nno goal is open; `lfdb judge` tells whether the proofs are allowed"
                : fmt::format("\n{} of {} still open: {}", open.size(),
                              count_of(report.goals.size(), "goal"), fmt::join(open, ", "));
  }
  for (const ProvedStatement& proved : report.proved) text += "\n" + proved.text();
  return report.snapshot
             ? fmt::format("{}\nlibrary `{}` is at snapshot {} in {}", text, options.library,
                           *report.snapshot, options.database)
             : fmt::format("{}\nlibrary `{}` has no new snapshot", text, options.library);
}

}  // namespace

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

Json proved_json(std::span<const ProvedStatement> statements) {
  Json list = Json::array();
  for (const auto& [name, conclusion, hypotheses, variables, core] : statements) {
    list.push_back({{"name", name},
                    {"conclusion", conclusion},
                    {"hypotheses", hypotheses},
                    {"variables", variables}});
    if (!core) continue;
    list.back()["core"] = Json::array();
    for (const auto& [label, statement] : *core)
      list.back()["core"].push_back({{"name", label}, {"statement", statement}});
  }
  return list;
}

namespace {

Json explanations_json(std::span<const Explanation> explanations) {
  Json list = Json::array();
  for (const auto& [name, file, number, reason] : explanations)
    list.push_back({{"name", name}, {"file", file}, {"line", number}, {"reason", reason}});
  return list;
}

}  // namespace

Json report_json(const Report& report, const CheckOptions& options) {
  Json result = {{"library", options.library},
                 {"snapshot", report.snapshot ? Json(*report.snapshot) : Json()},
                 {"declarations", report.declarations()},
                 {"checked", report.checked},
                 {"reused", report.reused},
                 {"skipped", report.skipped},
                 {"oracle_calls", report.oracle_calls},
                 {"searches", report.searches},
                 {"assumed", report.assumed},
                 {"claims_unchecked", report.claims_that_are(Claim::Status::Unchecked)},
                 {"claims_assumed", report.claims_that_are(Claim::Status::Assumed)},
                 {"claims_checked", report.claims_that_are(Claim::Status::Checked)},
                 {"claims_proved", report.claims_proved},
                 {"proved", proved_json(report.proved)},
                 {"diagnostics", Json::array()}};
  for (const Diagnostic& diagnostic : report.diagnostics)
    result["diagnostics"].push_back(diagnostic_json(diagnostic));
  for (const GoalOutcome& goal : report.goals)
    result["goals"].push_back({{"name", goal.name}, {"open", goal.gravity != Gravity::Warning}});
  if (options.explain) {
    result["explanations"] = explanations_json(report.explanations);
    result["claim_explanations"] = explanations_json(report.claim_explanations);
  }
  return result;
}

void write_findings(const Report& report) {
  for (const auto& [name, file, number, reason] : report.explanations)
    line("{}:{}: checked `{}`: {}", shown_path(file), number, name, reason);
  for (const auto& [text, file, number, reason] : report.claim_explanations)
    line("{}:{}: proved `{}`: {}", shown_path(file), number, text, reason);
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

}  // namespace lfdb::cli
