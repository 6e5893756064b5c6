#include "elab/type_pattern.h"

#include <absl/cleanup/cleanup.h>

namespace lfdb {

TypePattern::TypePattern(Elaborator& elaborator, Syntax* syntax, bool rigid)
    : unifier_(elaborator.unifier()),
      evaluator_(unifier_.evaluator()),
      normalizer_(evaluator_.signature()),
      subterms_(evaluator_.signature().terms()),
      rigid_(rigid) {
  Closure rest = evaluator_.expose({elaborator.pattern(syntax)});
  while (rest.expression->tag == Tag::Pi) {
    const Value* pi = rest.expression;
    if (!pi->has(Value::kDependent)) premises_.push_back(evaluator_.eval(pi->domain(), rest.env));
    Value* argument =
        pi->has(Value::kSealed) ? evaluator_.key() : evaluator_.variable(Tag::Meta, {});
    rest = evaluator_.expose(evaluator_.next(rest, argument));
  }
  conclusion_ = evaluator_.eval(rest);
  if (conclusion_->tag != Tag::Constant) {
    throw Problem(syntax->span, "a pattern must have a constant at its head");
  }
}

bool TypePattern::matches_conclusion(Term classifier) {
  const Terms& terms = evaluator_.signature().terms();
  const Unifier::Checkpoint start = unifier_.checkpoint();
  const absl::Cleanup undo = [&] { unifier_.rollback(start); };
  std::vector<Value*> variables;
  std::vector<Value*> candidates;
  Term rest = normalizer_.normal(classifier);
  for (Node node = terms[rest]; node.form == Form::Pi || is_lock(node.form); node = terms[rest]) {
    if (node.form == Form::Pi && has_premises())
      candidates.push_back(value_of(node.domain(), variables));
    if (is_binder(node.form)) variables.push_back(new_variable());
    rest = node.body();
  }
  return terms[rest].form == Form::Constant && terms[rest].constant() == head() &&
         unifier_.unify(conclusion_, value_of(rest, variables)) && match_premises(0, candidates);
}

bool TypePattern::matches_anywhere(Term classifier) {
  const Terms& terms = evaluator_.signature().terms();
  return std::ranges::any_of(subterms_.list({normalizer_.normal(classifier)}), [&](Term term) {
    const Node node = terms[term];
    if (node.form != Form::Constant || node.constant() != head()) return false;
    const Unifier::Checkpoint start = unifier_.checkpoint();
    const absl::Cleanup undo = [&] { unifier_.rollback(start); };
    std::vector<Value*> variables(node.loose);
    for (Value*& variable : variables) variable = new_variable();
    return unifier_.unify(conclusion_, value_of(term, variables));
  });
}

bool TypePattern::match_premises(std::size_t number, std::vector<Value*>& candidates) {
  if (number == premises_.size()) return true;
  for (Value*& slot : candidates) {
    if (slot == nullptr) continue;
    Value* candidate = std::exchange(slot, nullptr);
    const Unifier::Checkpoint start = unifier_.checkpoint();
    if (unifier_.unify(premises_[number], candidate) && match_premises(number + 1, candidates))
      return true;
    unifier_.rollback(start);
    slot = candidate;
  }
  return false;
}

Value* TypePattern::new_variable() {
  return evaluator_.variable(rigid_ ? Tag::Free : Tag::Meta, {});
}

Value* TypePattern::value_of(Term term, Values variables) {
  return evaluator_.eval(evaluator_.embed(term),
                         evaluator_.extend(nullptr, evaluator_.keep(variables)));
}

}  // namespace lfdb
