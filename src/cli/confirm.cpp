#include <algorithm>
#include <map>

#include "audit/audit.h"
#include "cli/check_options.h"
#include "cli/check_output.h"
#include "cli/opened_library.h"
#include "cli/progress_bar.h"
#include "memo/currency.h"
#include "memo/second_opinion.h"
#include "source/source.h"

namespace lfdb::cli {
namespace {

constexpr std::size_t kShownSteps = 10;

struct Tally {
  std::size_t confirmed = 0;
  std::size_t refuted = 0;
  std::size_t undecided = 0;

  void add(Outcome outcome) {
    ++(outcome == Outcome::Holds ? confirmed : outcome == Outcome::Fails ? refuted : undecided);
  }
  std::size_t all() const { return confirmed + refuted + undecided; }
  Json json() const {
    return {{"assumptions", all()},
            {"confirmed", confirmed},
            {"refuted", refuted},
            {"undecided", undecided}};
  }
};

struct Tallies {
  explicit Tallies(const Opinions& opinions) {
    for (const Opinion& opinion : opinions.list) {
      total.add(opinion.outcome);
      by_remark[opinion.remark].add(opinion.outcome);
    }
  }

  Tally total;
  std::map<std::string, Tally> by_remark;
};

Json as_json(const Opinions& opinions) {
  const Tallies tallies(opinions);
  Json result = tallies.total.json();
  result["oracle_calls"] = opinions.oracle_calls;
  result["remarks"] = result["unconfirmed"] = Json::array();
  for (const auto& [remark, tally] : tallies.by_remark)
    result["remarks"].emplace_back(tally.json())["remark"] = remark;
  for (const Opinion& opinion : opinions.list) {
    if (opinion.outcome == Outcome::Holds) continue;
    result["unconfirmed"].push_back({{"id", opinion.verdict},
                                     {"library", opinion.library},
                                     {"remark", opinion.remark},
                                     {"outcome", outcome_name(opinion.outcome)},
                                     {"evidence", opinion.evidence}});
  }
  return result;
}

void write_opinions(const Opinions& opinions, bool all) {
  const Tallies tallies(opinions);
  std::size_t left = 0;
  for (const Opinion& opinion : opinions.list) {
    if (opinion.outcome == Outcome::Holds || (++left > kShownSteps && !all)) continue;
    line("#{} in `{}` stays assumed: {}", opinion.verdict, opinion.library,
         opinion.evidence.empty() ? outcome_name(opinion.outcome) : opinion.evidence);
  }
  if (left > kShownSteps && !all) line("… and {} more; --all lists them", left - kShownSteps);
  std::vector<std::vector<std::string>> table = {
      {"assumed", "confirmed", "refuted", "undecided", "from"}};
  for (const auto& [remark, tally] : tallies.by_remark) {
    table.push_back({std::to_string(tally.all()), std::to_string(tally.confirmed),
                     std::to_string(tally.refuted), std::to_string(tally.undecided), remark});
  }
  if (table.size() > 1) write_table(table, "  ");
  line("confirmed {} of {}, with {}; {} still ASSUMED", tallies.total.confirmed,
       count_of(tallies.total.all(), "assumption"), count_of(opinions.oracle_calls, "oracle call"),
       left);
}

// A proof may rest on something that keeps audits from counting it, and this must agree with them.
void discount_proofs(Database& database, const LibraryRow& row, const MemoOptions& options,
                     Opinions& opinions) {
  const auto holds_here = [&](const Opinion& opinion) {
    return opinion.library == row.name && opinion.outcome == Outcome::Holds;
  };
  if (std::ranges::none_of(opinions.list, holds_here)) return;
  Library library(database, row);
  Graph graph(library);
  LibraryCurrency currency(options, library);
  Auditor auditor(graph, currency);
  for (Opinion& opinion : opinions.list) {
    if (!holds_here(opinion)) continue;
    const AuditedVerdict& audited = auditor.describe(opinion.verdict);
    if (audited.is_confirmed()) continue;
    for (const VerdictRow& stored : audited.opinions) {
      if (stored.outcome == Outcome::Holds) continue;
      opinion.outcome = Outcome::Unknown;
      opinion.evidence = stored.evidence;
    }
  }
}

Exit run_confirm(const Arguments& arguments) {
  if (!arguments.has("with")) throw InputError("name the second oracle, as in --with smt:z3");
  const std::string predicate = arguments.value("predicate", "trust");
  CheckOptions options = options_from(arguments);
  add_binding(predicate + "=" + arguments.value("with"), options.registry, options.bindings);
  Database database(options.database, Database::Access::Modify);
  ProgressBar bar;
  options.progress = bar.callback();
  const std::vector<LibraryRow> libraries = libraries_to_read(database, arguments.value("library"));
  Opinions opinions = confirm(options, libraries, predicate);
  bar.clear();
  if (is_oracle_named(options.bindings.at(predicate).spec, kProvable)) {
    for (const LibraryRow& row : libraries) discount_proofs(database, row, options, opinions);
  }
  arguments.json() ? write_json(as_json(opinions)) : write_opinions(opinions, arguments.has("all"));
  return std::ranges::any_of(opinions.list, &Opinion::is_fault) ? Exit::Undecided : Exit::Success;
}

}  // namespace

Command confirm_command() {
  std::vector<Option> options = oracle_options();
  options.front() = {"with", "SPEC",
                     "the second oracle: a built-in, smt:z3, smt:cvc5 or exec:COMMAND"};
  options.push_back({"predicate", "NAME", "whose assumptions to ask about (default: trust)"});
  options.push_back({"all", "", "list every step that stays assumed"});
  return {"confirm",
          "",
          0,
          0,
          "asks a second oracle about the assumptions of every library, or of the one named",
          "lfdb confirm --predicate trust --with smt:z3",
          options,
          run_confirm};
}

}  // namespace lfdb::cli
