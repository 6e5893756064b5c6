#include "term/substitution.h"

#include "term/limits.h"

namespace lfdb {
namespace {

class Substitution {
 public:
  Substitution(Terms& terms, TermSpan values, std::uint32_t lift)
      : terms_(terms), values_(values), lift_(lift) {}

  // `depth` counts the binders crossed.
  Term into(Term term, std::uint32_t depth) {
    const Node node = terms_[term];
    if (node.loose <= depth) return term;
    const Term value = value_of_head(node, depth);
    if (depth == 0 && node.arity == 0 && value != Term::None) return value;
    if (!node.heavy() && (value == Term::None || !terms_[value].heavy())) {
      return rebuild(node, value, depth);
    }
    if (const auto found = done_.find({term, depth}); found != done_.end()) return found->second;
    const Term result = rebuild(node, value, depth);
    done_.emplace(std::pair(term, depth), result);
    return result;
  }

 private:
  Term value_of_head(const Node& node, std::uint32_t depth) const {
    if (node.form != Form::Variable || node.head < depth) return Term::None;
    const std::uint32_t index = node.head - depth;
    return index < values_.size() ? values_[values_.size() - 1 - index] : Term::None;
  }

  Term rebuild(const Node& node, Term value, std::uint32_t depth) {
    guard_stack();
    TermList children;
    for (std::uint32_t i = 0; i < node.arity; ++i) {
      children.push_back(into(node.first[i], depth + node.binds(i)));
    }
    // (S·O·Var·H), then (S·O·App·H) and (S·O·Unlock·H) along the spine.
    if (value != Term::None) return eliminate(terms_, value, children, depth);
    // Every other rule is a congruence; (S·O·Var) renumbers.
    const bool outer = node.form == Form::Variable && node.head >= depth;
    const auto count = static_cast<std::uint32_t>(values_.size());
    return terms_.make(node.form, outer ? node.head - count + lift_ : node.head, children);
  }

  Terms& terms_;
  TermSpan values_;
  std::uint32_t lift_;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Term> done_;
};

Form introduction_for(Form elimination) {
  if (elimination == Form::Unlock) return Form::Lock;
  return elimination == Form::WitnessUnlock ? Form::WitnessLock : Form::Lambda;
}

}  // namespace

Term instantiate(Terms& terms, Term term, TermSpan values, std::uint32_t lift) {
  const Node node = terms[term];
  if (node.loose == 0 || (values.empty() && lift == 0)) return term;
  if (node.form == Form::Variable && node.arity == 0 && node.head < values.size())
    return values.rbegin()[node.head];
  return Substitution(terms, values, lift).into(term, 0);
}

Term eliminate(Terms& terms, Term function, TermSpan spine, std::uint32_t lift) {
  TermList values;
  for (const Term item : spine) {
    const Node introduction = terms[function];
    const Node elimination = terms[item];
    if (introduction.form != introduction_for(elimination.form)) {
      throw UndefinedSubstitution("hereditary substitution met an ill-typed term");
    }
    if (introduction.form == Form::Lambda) values.push_back(item);
    if (introduction.form == Form::WitnessLock) values.push_back(elimination.subject());
    function = introduction.body();
  }
  return instantiate(terms, function, values, lift);
}

}  // namespace lfdb
