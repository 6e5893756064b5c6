#include "server/lenses.h"

#include <absl/strings/numbers.h>
#include <fmt/format.h>

#include "check/solve.h"
#include "print/count.h"
#include "print/problem_printer.h"

namespace lfdb::server {
namespace {

constexpr std::uint64_t kMostAnswers = 10;
// No edit is checked while a search runs.
constexpr std::uint64_t kQueryFuel = 1'000'000;

bool is_theorem(Findings& findings, ConstantId id) {
  const Signature& signature = findings.library().environment().signature;
  return is_derivation(signature, id) ||
         (signature[id].role == Role::Family && findings.has_total(id));
}

bool starts_with_keyword(const OutlinedFile& file, const Outline::Statement& statement,
                         std::string_view keyword) {
  return statement.first < statement.end && file.name(statement.first) == keyword;
}

// How many the files after the view's own have, and that one.
std::size_t goals_from_here(const View& view) {
  std::size_t count = 0;
  for (const auto& file : std::span(view.index.files).subspan(view.file)) {
    for (const Outline::Statement& statement : file->outline().statements)
      count += starts_with_keyword(*file, statement, "%goal") ? 1 : 0;
  }
  return count;
}

// A check does not hold a solution to what it may add, so only the judge has the last word.
std::string standing_of_goal(const GoalOutcome& goal, Findings& findings) {
  if (goal.gravity != Gravity::Warning)
    return "open: " + goal.reason.substr(0, goal.reason.find('\n'));
  ConstantId proof = ConstantId::None;
  if (goal.kind == ChallengeGoal::Kind::Object)
    proof = findings.lookup(goal.name, Namespace::Constants, findings.library().size()).id;
  if (goal.kind == ChallengeGoal::Kind::Totality && findings.has_total(goal.subjects.front()))
    proof = goal.subjects.front();
  if (proof != ConstantId::None && !findings.standing_of(proof).starts_with("proved"))
    return "NOT met: " + findings.standing_of(proof);
  return "met, if `lfdb judge` allows the proof";
}

struct WrittenQuery {
  std::string_view goal;
  std::uint64_t tries = UINT64_MAX;
};

// `%query EXPECTED TRIES GOAL.`
std::optional<WrittenQuery> query_in(const OutlinedFile& file,
                                     const Outline::Statement& statement) {
  const std::vector<Mention>& mentions = file.outline().mentions;
  const std::uint32_t bound = statement.first + 2;
  if (!starts_with_keyword(file, statement, "%query") || bound + 1 >= statement.end ||
      mentions[bound].kind != Mention::Kind::Literal || !file.text(statement.span).ends_with('.'))
    return std::nullopt;
  WrittenQuery query{file.text({mentions[bound].span.end, statement.span.end - 1})};
  if (std::uint64_t tries = 0; absl::SimpleAtoi(std::string(file.name(bound)), &tries) && tries > 0)
    query.tries = tries;
  return query;
}

std::string answers_to(const WrittenQuery& query, Environment& environment, std::uint64_t fuel) {
  Solutions solutions;
  try {
    solutions = solve(environment, query.goal, std::min(query.tries, kMostAnswers + 1), fuel);
  } catch (const Problem& problem) {
    return "the query cannot be run: " +
           diagnose(problem, Source("", std::string(query.goal)), environment).message();
  } catch (const DependsOnFailure&) {
    return "the query cannot be run: it depends on a statement that has an error";
  }
  const bool is_cut = solutions.found.size() > kMostAnswers;
  if (is_cut) solutions.found.pop_back();
  std::string text =
      solutions.found.empty() ? "no answer" : count_of(solutions.found.size(), "answer");
  if (is_cut) text = fmt::format("the first {}; there are more", text);
  if (solutions.out_of_fuel) text += " before the search ran out of fuel";
  for (const Solution& solution : solutions.found) {
    text += '\n';
    for (const auto& [name, value] : solution.values)
      text += fmt::format("{} = {:.1000}; ", name, value);
    text +=
        fmt::format("{} = {:.1000}", solutions.proof_name.empty() ? "proof" : solutions.proof_name,
                    solution.proof);
  }
  return text;
}

}  // namespace

Json code_lenses(const View& view, Draft& draft, const std::atomic<bool>& is_superseded) {
  if (draft.findings() == nullptr) return {};
  Findings& findings = *draft.findings();
  findings.graph();
  const std::span<const GoalOutcome> goals = draft.goals();
  std::size_t goals_left = goals.empty() ? 0 : goals_from_here(view);
  Json lenses = Json::array();
  for (const Outline::Statement& statement : view.own().outline().statements) {
    if (is_superseded) throw Superseded();
    const auto add = [&](const std::string& title) -> Json& {
      return lenses.emplace_back(
          Json{{"range", view.range(view.file, {statement.span.begin, statement.span.begin})},
               {"command", {{"title", title}, {"command", ""}}}});
    };
    if (starts_with_keyword(view.own(), statement, "%goal")) {
      add(goals_left == 0 || goals_left > goals.size()
              ? "NOT tried: the library has errors"
              : standing_of_goal(goals[goals.size() - goals_left--], findings));
      continue;
    }
    if (query_in(view.own(), statement)) {
      Json& lens = add("run query");
      lens["command"]["command"] = kRunQuery;
      lens["command"]["arguments"] = Json::array({view.uris[view.file], lens["range"]["start"]});
    }
    for (const ConstantId id : findings.declared_by(view.own(), statement)) {
      if (is_theorem(findings, id)) add(findings.standing_of(id));
    }
  }
  return lenses;
}

std::string run_query(const View& view, Draft& draft, const Json& position,
                      const std::atomic<bool>& is_superseded) {
  const Outline::Statement* statement =
      view.own().statement_at(offset_of(view.own().source(), position, view.encoding));
  const std::optional<WrittenQuery> query =
      statement == nullptr ? std::nullopt : query_in(view.own(), *statement);
  if (statement == nullptr || !query)
    throw ProtocolError(ErrorCode::RequestFailed, "there is no `%query` here");
  if (draft.findings() == nullptr)
    throw ProtocolError(ErrorCode::RequestFailed, "the file is not checked");
  std::string text;
  draft.with_library_before(
      view, statement->span.begin, is_superseded, [&](Library& library, const Report& report) {
        text = answers_to(*query, library.environment(), kQueryFuel);
        if (report.gravity() != Gravity::Warning)
          text += "\nthere are errors before the query, so clauses may be missing";
      });
  return text;
}

}  // namespace lfdb::server
