#include "print/question_printer.h"

#include <absl/container/flat_hash_set.h>

#include "term/limits.h"
#include "term/variables.h"

namespace lfdb {
namespace {

// Finds the binders above an unlock.
class UnlockFinder {
 public:
  UnlockFinder(const Terms& terms, const Question& question) : terms_(terms), question_(question) {}

  bool find(Term term) {
    const Node node = terms_[term];
    if (!node.has_unlock || binders.size() > question_.context.size() ||
        !seen_.emplace(term, binders.size()).second)
      return false;
    if (is_unlock(node.form) && node.constant() == question_.predicate &&
        node.subject() == question_.subject && binders.size() == question_.context.size()) {
      return true;
    }
    guard_stack();
    for (std::uint32_t i = 0; i < node.arity; ++i) {
      if (node.binds(i) > 0) binders.push_back(term);
      if (find(node.first[i])) return true;
      if (node.binds(i) > 0) binders.pop_back();
    }
    return false;
  }

  std::vector<Term> binders;

 private:
  const Terms& terms_;
  const Question& question_;
  absl::flat_hash_set<std::pair<Term, std::size_t>> seen_;
};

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
  std::vector<Term> roots = {declaration.classifier};
  if (declaration.body != Term::None) roots.push_back(declaration.body);
  for (const Obligation& obligation : declaration.obligations) roots.push_back(obligation.object);
  UnlockFinder finder(terms, question);
  std::vector<std::string> result(question.context.size());
  if (std::ranges::none_of(roots, [&](Term root) { return finder.find(root); })) return result;
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (const auto found = names.find(finder.binders[i]); found != names.end())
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
                             const NormalJudgement& normal,
                             std::span<const std::string> variables) {
  absl::flat_hash_map<std::string, std::string_view> renamed;
  TermPrinter printer(environment, {});
  for (std::size_t i = 0; i < normal.origins.size(); ++i) {
    const std::string& own = printer.bind("", normal.judgement.context[i]);
    if (const std::string& users = variables.rbegin()[normal.origins[i]]; !users.empty())
      renamed[own] = users;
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

}  // namespace lfdb
