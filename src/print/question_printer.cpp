#include "print/question_printer.h"

#include "analysis/unlock_place.h"
#include "term/definitions.h"
#include "term/variables.h"

namespace lfdb {
namespace {

// By place in the context.
std::vector<bool> needed_variables(const Terms& terms, const Question& question) {
  std::vector<bool> needed(question.context.size());
  const auto add = [&](Term term, std::size_t size) {
    for (const std::uint32_t index : free_variables(terms, {&term, 1}))
      needed[size - 1 - index] = true;
  };
  add(question.type, needed.size());
  if (question.subject != Term::None) add(question.subject, needed.size());
  for (std::size_t i = needed.size(); i-- > 0;) {
    if (needed[i]) add(question.context[i], i);
  }
  return needed;
}

}  // namespace

std::vector<std::string> names_in_context(const Terms& terms, const Declaration& declaration,
                                          const BinderNames& names, const Question& question) {
  std::vector<std::string> result(question.context.size());
  const std::optional<UnlockPlace> place =
      find_unlock(terms, declaration, question, [](const UnlockPlace&) { return true; });
  if (!place) return result;
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (const auto found = names.find(place->binders[i]); found != names.end())
      result[i] = found->second;
  }
  return result;
}

PrintedJudgement print_question(const Environment& environment, const Question& question,
                                std::span<const std::string> variables,
                                const BinderNames* binder_names, std::size_t most_nodes) {
  TermPrinter printer(environment, {.contract_functions = true, .most_nodes = most_nodes},
                      binder_names);
  const std::vector<bool> needed = needed_variables(environment.terms, question);
  PrintedJudgement result;
  for (std::size_t i = 0; i < needed.size(); ++i) {
    std::string type = needed[i] ? printer.print(question.context[i]) : "";
    const std::string& name = printer.bind(needed[i] ? variables[i] : "_", question.context[i]);
    if (needed[i]) result.context.emplace_back(name, std::move(type));
  }
  if (question.subject != Term::None) result.subject = printer.print(question.subject);
  result.type = printer.print(question.type);
  return result;
}

std::string with_users_names(const Environment& environment, std::string_view evidence,
                             const NormalJudgement& normal, std::span<const std::string> variables,
                             std::span<const std::string> quantified) {
  absl::flat_hash_map<std::string, std::string_view> renamed;
  TermPrinter printer(environment, {});
  for (std::size_t i = 0; i < normal.origins.size(); ++i) {
    const std::string& own = printer.bind("", normal.judgement.context[i]);
    if (const std::string& users = variables.rbegin()[normal.origins[i]]; !users.empty())
      renamed[own] = users;
  }
  for (const std::string& users : quantified) {
    if (const std::string& own = printer.bind(""); !users.empty()) renamed[own] = users;
  }
  const bool is_model = evidence.starts_with("counter-model:");
  std::string result;
  while (!evidence.empty()) {
    const std::string word(evidence.substr(
        0, std::clamp<std::size_t>(evidence.find_first_of(" (),`"), 1, evidence.size())));
    const auto found = is_model || result.ends_with('`') ? renamed.find(word) : renamed.end();
    result += found == renamed.end() ? word : found->second;
    evidence.remove_prefix(word.size());
  }
  return result;
}

std::vector<std::string> quantified_names(const Signature& signature, Term formula,
                                          const BinderNames& names) {
  std::vector<std::string> result;
  for (; formula != Term::None &&
         signature.terms()[formula = head_normal(signature, formula)].arity > 0;
       formula = signature.terms()[formula].body()) {
    if (signature.terms()[formula].form == Form::Lambda)
      result.emplace_back(names.contains(formula) ? names.at(formula) : "");
  }
  return result;
}

}  // namespace lfdb
