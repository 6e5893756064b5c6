#include "audit/judge.h"

#include <absl/strings/str_replace.h>

#include "cli/check_options.h"
#include "cli/check_output.h"
#include "cli/verdict_output.h"
#include "query/table.h"

namespace lfdb::cli {
namespace {

const char* result_name(Gravity gravity) {
  constexpr std::array<const char*, 4> kResults = {"accepted", "undecided", "rejected", "error"};
  return kResults.at(static_cast<std::size_t>(gravity));
}

std::size_t goals_met(const Ruling& ruling) {
  return std::ranges::count(ruling.goals, true, &Ruling::Goal::is_proved);
}

Json ruling_json(const Ruling& ruling) {
  Json result = {{"result", result_name(ruling.gravity)},
                 {"goals", Json::array()},
                 {"opened", Json::array()},
                 {"verdicts", Json::array()},
                 {"diagnostics", Json::array()}};
  for (const auto& [name, is_proved, reason] : ruling.goals)
    result["goals"].push_back(
        {{"name", name}, {"proved", is_proved}, {"reason", is_proved ? Json() : Json(reason)}});
  for (const auto& [name, family, type, file, number] : ruling.opened)
    result["opened"].push_back(
        {{"name", name}, {"family", family}, {"type", type}, {"file", file}, {"line", number}});
  for (const AuditedVerdict& audited : ruling.verdicts)
    result["verdicts"].emplace_back(verdict_json(audited.verdict, audited.judgement))["standing"] =
        standing_name(audited.standing());
  for (const Diagnostic& diagnostic : ruling.diagnostics)
    result["diagnostics"].push_back(diagnostic_json(diagnostic));
  return result;
}

std::string_view deciding_oracle(const AuditedVerdict& audited) {
  const auto opinion = std::ranges::find(audited.opinions, Outcome::Holds, &VerdictRow::outcome);
  return audited.standing() == Standing::Confirmed ? opinion->oracle : audited.verdict.oracle;
}

void write_ruling(const Ruling& ruling) {
  for (const Diagnostic& diagnostic : ruling.diagnostics)
    write_error(diagnostic.render(use_colour()));
  if (ruling.blames_challenge) return line("the challenge does not check, so nothing is judged");
  for (const auto& [name, is_proved, reason] : ruling.goals) {
    is_proved
        ? line("met      {}", name)
        : line("NOT met  {}: {}", name, absl::StrReplaceAll(reason, {{"\n", "\n           "}}));
  }
  if (!ruling.opened.empty()) line("it declares, in open families:");
  for (const Ruling::Opened& opened : ruling.opened) line("  {} : {}.", opened.name, opened.type);
  if (!ruling.verdicts.empty())
    line("the goals rest on {}:", count_of(ruling.verdicts.size(), "verdict"));
  for (const AuditedVerdict& audited : ruling.verdicts) {
    write_wrapped(fmt::format("  #{} {} of {}: {}, by {}", audited.verdict.id,
                              audited.verdict.predicate, audited.judgement.subject,
                              standing_name(audited.standing()), deciding_oracle(audited)),
                  6, false);
  }
  line("{}: {} of {} met{}", result_name(ruling.gravity), goals_met(ruling),
       count_of(ruling.goals.size(), "goal"),
       goals_met(ruling) == ruling.goals.size() && ruling.gravity != Gravity::Warning
           ? ", but the solution has an error"
           : "");
}

// The first thing that is wrong, on one line.
std::string first_fault(const JudgedFile& judged) {
  const Ruling& ruling = judged.ruling;
  for (const Diagnostic& diagnostic : ruling.diagnostics) {
    if (diagnostic.gravity != Gravity::Warning)
      return fmt::format("line {}: {}", diagnostic.line, diagnostic.headline);
  }
  const auto unmet = std::ranges::find(ruling.goals, false, &Ruling::Goal::is_proved);
  const std::string& reason = unmet == ruling.goals.end() ? judged.error : unmet->reason;
  return reason.substr(0, reason.find('\n'));
}

Table table_of(std::span<const JudgedFile> files, const Ruling& unsolved) {
  Table table{{"solution", "result"}};
  for (const Ruling::Goal& goal : unsolved.goals) table.columns.push_back(goal.name);
  table.columns.emplace_back("reason");
  for (const JudgedFile& judged : files) {
    std::vector<Json>& row = table.rows.emplace_back(
        std::vector<Json>{repair_utf8(judged.file), result_name(judged.ruling.gravity)});
    for (std::size_t i = 0; i < unsolved.goals.size(); ++i)
      row.emplace_back(i < judged.ruling.goals.size() && judged.ruling.goals[i].is_proved ? "met"
                                                                                          : "no");
    row.emplace_back(repair_utf8(first_fault(judged)));
  }
  return table;
}

Exit run_judge_each(const CheckOptions& options, const Arguments& arguments,
                    const std::string& format) {
  const Ruling unsolved = judge(options, std::nullopt);
  if (unsolved.blames_challenge) {
    format == "json" ? write_json(ruling_json(unsolved)) : write_ruling(unsolved);
    return exit_for(unsolved.gravity);
  }
  const std::vector<JudgedFile> files =
      judge_each(options, std::span(arguments.operands).subspan(1));
  Json list = Json::array();
  Gravity worst = Gravity::Warning;
  for (const JudgedFile& judged : files) {
    worst = std::max(worst, judged.ruling.gravity);
    Json& item = list.emplace_back(ruling_json(judged.ruling));
    item["file"] = judged.file;
    if (!judged.error.empty()) item["error"] = judged.error;
  }
  if (format == "json") write_json(list);
  if (format == "csv") write_raw(table_of(files, unsolved).csv(true));
  if (format == "text") write_table(table_of(files, unsolved).cells());
  // One solution's limit or unreadable file is that solution's failure.
  return exit_for(std::min(worst, Gravity::Rejected));
}

Exit run_judge(const Arguments& arguments) {
  const std::string format = arguments.format({"text", "json", "csv"});
  Arguments for_check = arguments;
  for_check.options.erase("format");
  for_check.operands.resize(1);
  const CheckOptions options = options_from(for_check);
  if (arguments.has("each")) return run_judge_each(options, arguments, format);
  if (arguments.operands.size() > 2 || format == "csv")
    throw InputError("name one solution, or use --each for a table of many");
  const Ruling ruling = judge(options, arguments.operands[1]);
  format == "json" ? write_json(ruling_json(ruling)) : write_ruling(ruling);
  return exit_for(ruling.gravity);
}

}  // namespace

Command judge_command() {
  std::vector<Option> options = oracle_options();
  options.insert(options.end(),
                 {{"base", "LIBRARY", "start the challenge from a stored library"},
                  {"each", "", "judge each file, and each in a folder, as a solution of its own"},
                  {"format", "text|json|csv", "how to write the result; csv needs --each"},
                  {"offline", "", "ask no oracle; use stored answers only"}});
  return {"judge",
          "CHALLENGE SOLUTION...",
          2,
          kAnyNumber,
          "decides whether an untrusted solution proves the goals of a trusted challenge",
          "lfdb judge homework.elf --each submitted --format csv",
          options,
          run_judge};
}

}  // namespace lfdb::cli
