// The `eo::` operators, but for those on lists and the two that choose an operand.
#include "eunoia/calculus/evaluator.h"

namespace lfdb::eunoia {

Term Evaluator::compute(Word operation, TermSpan operands) {
  if (const Term tested = test(operation, operands); tested != Term::None) return tested;
  if (std::ranges::count(operands, Term::None) > 0) return Term::None;
  const Term a = operands.front();
  const Term b = operands.back();
  if (is_in(operation, Word::And, Word::ToStr)) return compute_on_literals(operation, operands);
  if (is_in(operation, Word::NilOf, Word::ListSingletonElim))
    return compute_on_list(operation, operands);
  switch (operation) {
    case Word::Eq:
      return truth(a == b);
    // Addresses are the same in every run, so a verdict that depends on the order can be repeated.
    case Word::Hash:
      return literals.make({Word::Numeral, mpz_class(addresses_.of(a).hex(), 16) + 1});
    case Word::Cmp:
      return truth(addresses_.of(b) < addresses_.of(a));
    case Word::Typeof: {
      const Term sort = sort_of(a);
      return sort != Term::None && is_value(sort) ? sort : Term::None;
    }
    case Word::Nameof:
      return word(a) == Word::Var ? terms()[a].first[0] : Term::None;
    case Word::DtConstructors:
      return constructors_of(a);
    case Word::DtSelectors:
      return selectors_of(a);
    case Word::Gather: {
      const Term cons = make(Word::Cons);
      const ListOperator op{cons, *symbol(cons)};
      if (!is_list(op, b)) return Term::None;
      TermList parts;
      unlist(op, b, parts);
      const Term gathered = written_application(a, parts);
      return gathered != Term::None && is_value(gathered) ? gathered : Term::None;
    }
    default:
      return Term::None;
  }
}

// The operators that are false of what is stuck. None for any other.
Term Evaluator::test(Word operation, TermSpan operands) {
  const Term a = operands.front();
  const auto is_a = [&](Word kind) { return a != Term::None && word(a) == kind; };
  switch (operation) {
    case Word::IsOk:
      return truth(a != Term::None);
    case Word::IsEq:
      return truth(a != Term::None && a == operands[1]);
    case Word::IsZ:
      return truth(is_a(Word::Numeral));
    case Word::IsQ:
      return truth(is_a(Word::Rational));
    case Word::IsBin:
      return truth(is_a(Word::Binary));
    case Word::IsStr:
      return truth(is_a(Word::String));
    case Word::IsBool:
      return truth(a == true_ || a == false_);
    case Word::IsVar:
      return truth(is_a(Word::Var));
    default:
      return Term::None;
  }
}

Term Evaluator::compute_on_literals(Word operation, TermSpan operands) {
  const auto is_boolean = [&](Term term) { return term == true_ || term == false_; };
  if (std::ranges::all_of(operands, is_boolean)) {
    const bool a = operands.front() == true_;
    const bool b = operands.back() == true_;
    if (operation == Word::Not) return truth(!a);
    if (operation == Word::And) return truth(a && b);
    if (operation == Word::Or) return truth(a || b);
    return operation == Word::Xor ? truth(a != b) : Term::None;
  }
  for (const Term operand : operands) {
    if (!is_literal(word(operand))) return Term::None;
  }
  const CallKey key = key_of(id(operation), operands);
  if (const auto found = results_.find(key); found != results_.end()) return found->second;
  absl::InlinedVector<const Literal*, 3> values;
  for (const Term operand : operands) {
    require_eunoia(*this, operand);
    spend(4 * values.emplace_back(literals.read(operand))->size());
  }
  if (operation == Word::Find) spend(values[0]->size() * values[1]->size());
  const Term result = literals.compute(operation, values);
  if (const Literal* made = result == Term::None ? nullptr : literals.read(result))
    spend(4 * made->size());
  results_.emplace(key, result);
  return result;
}

// An ambiguous constructor is given the sort, if that has all its arguments.
Term Evaluator::constructors_of(Term sort) {
  TermList arguments;
  const Symbol* datatype = symbol(unapply(sort, arguments));
  if (datatype == nullptr || datatype->attribute != Word::Datatype ||
      (!arguments.empty() && sort_of(sort) != make(Word::Type)))
    return Term::None;
  TermList constructors = items(datatype->argument);
  for (Term& constructor : constructors) {
    const Symbol* described = symbol(constructor);
    if (described != nullptr && described->count > 0 && !arguments.empty())
      constructor = make(Word::Opaque, {constructor, sort});
  }
  return plain_list(constructors);
}

Term Evaluator::selectors_of(Term constructor) {
  const Symbol* described =
      symbol(word(constructor) == Word::Opaque ? terms()[constructor].first[0] : constructor);
  if (described == nullptr || described->attribute != Word::Constructor) return Term::None;
  return plain_list(items(described->argument));
}

}  // namespace lfdb::eunoia
