// What `(f t1 … tn)` stands for, by the attribute of `f`.
#include "eunoia/calculus/evaluator.h"
#include "term/limits.h"

namespace lfdb::eunoia {

Term Evaluator::written_application(Term head, TermSpan arguments) {
  const Symbol* described = symbol(head);
  if (described != nullptr && described->has_nil()) return with_nil({head, *described}, arguments);
  if (arguments.empty()) return Term::None;
  if (described == nullptr || described->is_program()) return apply(head, arguments);
  switch (described->attribute) {
    case Word::RightAssoc:
    case Word::LeftAssoc: {
      if (arguments.size() <= 2) break;
      TermList inwards(arguments.begin(), arguments.end());
      if (described->leans_left()) std::ranges::reverse(inwards);
      return join({head, *described}, TermSpan(inwards).first(inwards.size() - 1), inwards.back());
    }
    case Word::Chainable:
    case Word::Pairwise:
      if (arguments.size() == 2) break;
      return combined(head, *described, arguments);
    case Word::ArgList: {
      const bool is_whole = arguments.size() == 1 && word(arguments[0]) == Word::ListParameter;
      const Term list =
          is_whole ? arguments[0] : written_application(described->argument, arguments);
      return list == Term::None ? list : apply(head, list);
    }
    default:
      break;
  }
  const std::size_t opaque = std::min(described->count, arguments.size());
  for (const Term index : arguments.first(opaque)) head = make(Word::Opaque, {head, index});
  return apply(head, arguments.subspan(opaque));
}

// `(eo::typeof term)`, evaluated ahead if all well-sorted instances of an open term agree on it.
Term Evaluator::sort_of_instances(Term term) {
  if (!is_open(term)) return operation(Word::Typeof, {term});
  Term sort = sort_of(term);
  if (sort == Term::None) {
    TermList arguments;
    const Symbol* head = symbol(unapply(term, arguments));
    sort = head == nullptr ? Term::None : head->sort;
    for (std::size_t i = 0; i < arguments.size() && sort != Term::None; ++i)
      sort = word(sort) == Word::Arrow ? terms()[sort].body() : Term::None;
  }
  return sort != Term::None && is_value(sort) ? sort : make(Word::Typeof, {term});
}

Term Evaluator::with_nil(const ListOperator& op, TermSpan arguments) {
  const auto is_spliced = [&](Term term) { return word(term) == Word::ListParameter; };
  Term result = op.symbol.argument;
  if (arguments.empty()) return is_value(result) ? result : Term::None;
  const bool leans_left = op.symbol.leans_left();
  const Term innermost = leans_left ? arguments.front() : arguments.back();
  if (is_spliced(innermost)) {
    result = innermost;
  } else if (!is_value(result)) {
    result = operation(Word::NilOf, {op.head, sort_of_instances(arguments.front())});
  }
  for (std::size_t i = is_spliced(innermost) ? 1 : 0; i < arguments.size(); ++i) {
    const Term next = arguments[leans_left ? i : arguments.size() - 1 - i];
    result = !is_spliced(next) ? join(op, next, result)
             : leans_left      ? operation(Word::ListConcat, {op.head, result, next})
                               : operation(Word::ListConcat, {op.head, next, result});
  }
  const bool may_be_singleton = op.symbol.attribute >= Word::RightAssocNonSingletonNil &&
                                std::ranges::count_if(arguments, std::not_fn(is_spliced)) < 2;
  return may_be_singleton ? operation(Word::ListSingletonElim, {op.head, result}) : result;
}

Term Evaluator::combined(Term head, const Symbol& described, TermSpan arguments) {
  TermList pairs;
  for (std::size_t i = 0; i + 1 < arguments.size(); ++i) {
    const std::size_t end = described.attribute == Word::Chainable ? i + 2 : arguments.size();
    spend(end - i);
    for (std::size_t j = i + 1; j < end; ++j)
      pairs.push_back(apply(apply(head, arguments[i]), arguments[j]));
  }
  guard_stack();
  return written_application(described.argument, pairs);
}

}  // namespace lfdb::eunoia
