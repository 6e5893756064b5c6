// Terms with parameters, as macros, sorts and nils have them.
#include "eunoia/calculus/evaluator.h"
#include "term/limits.h"

namespace lfdb::eunoia {

class Evaluator::Substituter {
 public:
  Substituter(Evaluator& evaluator, const Substitution& substitution)
      : evaluator_(evaluator), substitution_(substitution) {}

  Term into(Term term) {
    if (evaluator_.is_value(term)) return term;
    if (const auto found = substitution_.find(term); found != substitution_.end())
      return found->second;
    if (const auto found = done_.find(term); found != done_.end()) return found->second;
    guard_stack();
    evaluator_.spend(1);
    const Term result = rebuild(term);
    return done_[term] = result;
  }

 private:
  Term rebuild(Term term) {
    const Node node = evaluator_.terms()[term];
    const Word word = evaluator_.word(node);
    if (word == Word::Call)
      return evaluator_.apply(node.first[0], into_all(evaluator_.items(node.body())));
    if (word == Word::Ite) {
      const Word condition = evaluator_.word(into(node.first[0]));
      if (condition == Word::True || condition == Word::False)
        return into(node.first[condition == Word::True ? 1 : 2]);
    }
    if (!is_operator(word) && !is_in(word, Word::Apply, Word::Var)) return term;
    const TermList parts = into_all(node.children());
    if (word == Word::Apply) return evaluator_.apply(parts[0], parts[1]);
    return is_operator(word) ? evaluator_.operation(word, parts) : evaluator_.make(word, parts);
  }

  TermList into_all(TermSpan terms) {
    TermList result;
    for (const Term term : terms) result.push_back(into(term));
    return result;
  }

  Evaluator& evaluator_;
  const Substitution& substitution_;
  absl::flat_hash_map<Term, Term> done_;
};

Term Evaluator::substitute(Term term, const Substitution& substitution) {
  require_eunoia(*this, term);
  return Substituter(*this, substitution).into(term);
}

Term Evaluator::operation(Word operation, TermSpan operands) {
  const Term first = operands[0];
  if (operation == Word::Ite && (first == true_ || first == false_))
    return operands[first == true_ ? 1 : 2];
  if (operation == Word::Requires && first == operands[1] && is_value(first)) return operands[2];
  TermList values;
  for (const Term operand : operands) {
    require_eunoia(*this, operand);
    if (is_open(operand)) return make(operation, operands);
    values.push_back(is_value(operand) ? operand : Term::None);
  }
  const Term result = compute(operation, values);
  return result != Term::None ? result : make(operation, operands);
}

// A macro is expanded, and a program is called, once it has all its arguments.
Term Evaluator::apply(Term function, Term argument) {
  const Term applied = make(Word::Apply, {function, argument});
  if ((traits(function) & kComputes) == 0) return applied;
  TermList arguments;
  const Term head = unapply(applied, arguments);
  const Node node = terms()[head];
  if (word(node) == Word::Lambda) {
    const TermList parameters = items(node.first[0]);
    if (parameters.size() != arguments.size()) return applied;
    Substitution substitution;
    for (std::size_t i = 0; i < arguments.size(); ++i) substitution[parameters[i]] = arguments[i];
    if (++depth_ > kDeepestCall) recur_too_deeply();
    const Term expanded = substitute(node.body(), substitution);
    --depth_;
    return expanded;
  }
  const Symbol* described = symbol(head);
  const bool is_program = described != nullptr && described->is_program();
  if (is_program ? described->count != arguments.size()
                 : word(node) != Word::Itself || literals.natural(node.body()) != arguments.size())
    return applied;
  const bool is_ready =
      is_program && std::ranges::all_of(arguments, [&](Term term) { return is_value(term); });
  const Term result = is_ready ? call(node.constant(), arguments) : Term::None;
  return result != Term::None ? result : make(Word::Call, {head, chain(arguments)});
}

Term Evaluator::apply(Term function, TermSpan arguments) {
  for (const Term argument : arguments) function = apply(function, argument);
  return function;
}

}  // namespace lfdb::eunoia
