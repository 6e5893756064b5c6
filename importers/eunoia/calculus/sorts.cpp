// The sort of a term: an application matches its function's domain, and evaluates the range.
#include "eunoia/calculus/evaluator.h"
#include "term/limits.h"

namespace lfdb::eunoia {
namespace {

constexpr Term kSortNotFound = Terms::type();  // which is no term of Eunoia

}  // namespace

Term Evaluator::category(Word literal) {
  return literals.text("<" + std::string(name_of(literal).substr(4)) + ">");
}

Term Evaluator::self() {
  return make(Word::Parameter, {literals.text("eo::self"), literals.text(""), make(Word::Type)});
}

Term Evaluator::sort_of(Term term) {
  if (index_of(term) >= sorts_.size())
    sorts_.resize(terms().size() + terms().size() / 4, kSortNotFound);
  if (sorts_[index_of(term)] != kSortNotFound) return sorts_[index_of(term)];
  guard_stack();
  const Term sort = find_sort(term);
  return sorts_[index_of(term)] = sort;
}

Term Evaluator::find_sort(Term term) {
  const Node node = terms()[term];
  const Word head = word(node);
  // A kind that is still to be computed is tested in each instance.
  const auto is_sort = [&](Term part) {
    const Term kind = sort_of(part);
    return kind == make(Word::Type) ||
           (kind != Term::None && is_open(part) && traits(kind) == (kOpen | kComputes));
  };
  switch (head) {
    case Word::Apply:
    case Word::Opaque:
      return sort_of_application(sort_of(node.first[0]), node.first[1]);
    case Word::Type:
    case Word::Bool:
    case Word::List:
      return make(Word::Type);
    case Word::True:
    case Word::False:
      return make(Word::Bool);
    case Word::Nil:
      return make(Word::List);
    case Word::Arrow:
      return is_sort(node.first[0]) && is_sort(node.first[1]) ? make(Word::Type) : Term::None;
    case Word::Quote:
      return sort_of(node.body());
    case Word::Var:
      return word(node.first[0]) == Word::String && is_sort(node.body()) ? node.body() : Term::None;
    case Word::Parameter:
    case Word::ListParameter:
      return settled(node.body());
    case Word::Call: {
      Term sort = sort_of(node.first[0]);
      for (const Term argument : items(node.body())) sort = sort_of_application(sort, argument);
      return sort;
    }
    default:
      break;
  }
  if (const Symbol* described = symbol(term)) return settled(described->sort);
  if (!is_literal(head)) return Term::None;
  // Until a signature gives a category its sort, the category's name stands for that.
  const Term sort = binding(category(head));
  if (sort == Term::None) return category(head);
  require_eunoia(*this, sort);
  return settled(is_value(sort) ? sort : substitute(sort, {{self(), term}}));
}

// None for a sort that is ground and stuck.
Term Evaluator::settled(Term sort) {
  require_eunoia(*this, sort);
  return traits(sort) == kComputes ? Term::None : sort;
}

Term Evaluator::sort_of_application(Term function_sort, Term argument) {
  if (function_sort == Term::None || word(function_sort) != Word::Arrow) return Term::None;
  const Term argument_sort = sort_of(argument);
  if (argument_sort == Term::None) return Term::None;
  const Node arrow = terms()[function_sort];
  const Node domain = terms()[arrow.first[0]];
  const bool is_quoted = word(domain) == Word::Quote;
  if (!is_quoted && !is_open(arrow.first[0]))
    return arrow.first[0] == argument_sort ? settled(arrow.body()) : Term::None;

  const std::pair key(function_sort, is_quoted ? argument : argument_sort);
  if (const auto found = applied_sorts_.find(key); found != applied_sorts_.end())
    return found->second;
  Substitution found;
  const bool fits = is_quoted ? match_open(domain.first[0], argument, found) &&
                                    match_open(domain.first[1], argument_sort, found)
                              : match_open(arrow.first[0], argument_sort, found);
  const Term range = fits ? settled(substitute(arrow.body(), found)) : Term::None;
  return applied_sorts_[key] = range;
}

// The term's own parameters are as constants.
bool Evaluator::match_open(Term pattern, Term term, Substitution& substitution) {
  if (!is_open(pattern)) return pattern == term;
  const Node wanted = terms()[pattern];
  const Word head = word(wanted);
  if (is_parameter(head)) return substitution.try_emplace(pattern, term).first->second == term;
  if (!is_in(head, Word::Apply, Word::Var)) return pattern == term;
  spend(1);
  guard_stack();
  const Node node = terms()[term];
  return word(node) == head && match_open(wanted.first[0], node.first[0], substitution) &&
         match_open(wanted.first[1], node.first[1], substitution);
}

}  // namespace lfdb::eunoia
