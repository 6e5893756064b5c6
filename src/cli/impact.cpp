// `impact`, and `revoke`, which shows it.
#include <fmt/format.h>

#include "cli/opened_library.h"
#include "cli/verdict_output.h"
#include "query/labels.h"

namespace lfdb::cli {
namespace {

std::vector<VerdictRow> chosen_verdicts(Database& database, const Arguments& arguments) {
  const VerdictFilter filter = filter_from(arguments);
  if (filter.empty()) throw InputError("name the verdicts: by ID, --oracle or --predicate");
  std::vector<VerdictRow> verdicts = select_verdicts(database, filter);
  if (verdicts.empty()) throw InputError("no verdict matches; `lfdb verdicts` lists them");
  return verdicts;
}

Json impact_json(std::span<const Affected> affected) {
  Json list = Json::array();
  for (const auto& [library, name, kind, file, number, label, route, path] : affected) {
    list.push_back({{"library", library},
                    {"name", name},
                    {"kind", kind},
                    {"file", file},
                    {"line", number},
                    {"path", path}});
  }
  return list;
}

void write_impact(std::span<const Affected> affected, std::size_t verdicts) {
  line("{} on {}", count_of(affected.size(), "declaration relies", "declarations rely"),
       verdicts == 1 ? "it" : "them");
  std::vector<std::vector<std::string>> table;
  for (const auto& [library, name, kind, file, number, label, route, path] : affected) {
    table.push_back(
        {library, label, place_text(file, number), route.empty() ? "" : "via " + route});
  }
  write_table(table, "  ");
}

// By `--rule`, or as the only operand if that is no verdict's id.
std::optional<std::string> rule_named(const Arguments& arguments) {
  Arguments rest = arguments;
  if (!rest.has("rule") && rest.operands.size() == 1 &&
      rest.operands[0].find_first_not_of("#0123456789") != std::string::npos) {
    rest.operands.clear();
  } else if (!rest.has("rule")) {
    return std::nullopt;
  }
  if (!filter_from(rest).empty()) throw InputError("name a rule or verdicts, but not both");
  return rest.has("rule") ? rest.value("rule") : arguments.operands[0];
}

Exit run_impact(const Arguments& arguments) {
  Database database(arguments.database(), Database::Access::Read);
  database.begin_reading();
  if (const std::optional<std::string> rule = rule_named(arguments)) {
    const std::vector<Affected> affected = impact_of_rule(
        database, *rule, libraries_to_read(database, arguments.value("library")), arguments.json());
    if (!arguments.json()) write_text(fmt::format("`{}`; ", *rule));
    arguments.json() ? write_json(impact_json(affected)) : write_impact(affected, 1);
    return Exit::Success;
  }
  const std::vector<VerdictRow> verdicts = chosen_verdicts(database, arguments);
  const std::vector<Affected> affected =
      impact_of(database, verdicts, libraries_to_read(database, arguments.value("library")),
                arguments.json());
  if (arguments.json()) {
    write_json(impact_json(affected));
  } else {
    write_text(count_of(verdicts.size(), "verdict") + "; ");
    write_impact(affected, verdicts.size());
  }
  return Exit::Success;
}

Exit run_revoke(const Arguments& arguments) {
  const bool undo = arguments.has("undo");
  const std::string reason = repair_utf8(arguments.value("reason", "no reason given"));
  Database database(arguments.database(), Database::Access::Modify);
  Transaction transaction(database);
  const std::vector<VerdictRow> verdicts = chosen_verdicts(database, arguments);
  std::vector<RowId> changed;
  for (const VerdictRow& verdict : verdicts) {
    if (undo ? restore_verdict(database, verdict.id) : revoke_verdict(database, verdict.id, reason))
      changed.push_back(verdict.id);
  }
  transaction.commit();
  database.begin_reading();
  const std::vector<Affected> affected =
      impact_of(database, verdicts, libraries_to_read(database, ""), arguments.json());
  if (arguments.json()) {
    write_json({{undo ? "restored" : "revoked", changed}, {"impact", impact_json(affected)}});
    return Exit::Success;
  }
  write_text(
      fmt::format("{} {}; ", undo ? "restored" : "revoked", count_of(changed.size(), "verdict")));
  if (changed.size() < verdicts.size())
    write_text(fmt::format("{} needed no change; ", verdicts.size() - changed.size()));
  write_impact(affected, verdicts.size());
  return Exit::Success;
}

}  // namespace

Command impact_command() {
  std::vector<Option> options = filter_options();
  options.push_back({"rule", "NAME", "what uses this rule or constant, in place of verdicts"});
  return {"impact",
          "[ID]...",
          0,
          kAnyNumber,
          "lists what relies on some verdicts or on a rule, in every library or in the one named",
          "lfdb impact --oracle smt:z3",
          options,
          run_impact};
}

Command revoke_command() {
  std::vector<Option> options = filter_options();
  options.push_back({"reason", "TEXT", "why; audits show it"});
  options.push_back({"undo", "", "let the verdicts stand again"});
  return {"revoke",
          "[ID]...",
          0,
          kAnyNumber,
          "withdraws verdicts from every library, and shows what relied on them",
          "lfdb revoke 17 --reason 'a solver bug'",
          options,
          run_revoke};
}

}  // namespace lfdb::cli
