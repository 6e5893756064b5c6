// The operators on lists. Items are counted from the outermost application, so those of a list that
// leans left are counted from its end.
#include "eunoia/calculus/evaluator.h"

namespace lfdb::eunoia {

Term Evaluator::plain_list(TermSpan parts) {
  for (const Term part : parts) {
    if (!is_value(part)) throw Undecided("a list has an item that is no value");
  }
  const Term cons = make(Word::Cons);
  return join({cons, *symbol(cons)}, parts, make(Word::Nil));
}

// An open nil takes its parameters from the sort of the operator's first argument, or from that of
// its lists.
Term Evaluator::nil_of(const Symbol& described, Term sort, bool is_sort_of_list) {
  require_eunoia(*this, described.argument);
  if (is_value(described.argument)) return described.argument;
  Term function = described.sort;
  if (is_sort_of_list && !described.leans_left() && word(function) == Word::Arrow)
    function = terms()[function].body();
  if (sort == Term::None || word(function) != Word::Arrow) return Term::None;
  const std::pair key(make(Word::Pair, {described.argument, function}), sort);
  if (const auto found = applied_sorts_.find(key); found != applied_sorts_.end())
    return found->second;
  Substitution found;
  const Term nil = match_open(terms()[function].first[0], sort, found)
                       ? substitute(described.argument, found)
                       : Term::None;
  return applied_sorts_[key] = nil != Term::None && is_value(nil) ? nil : Term::None;
}

bool Evaluator::split(const ListOperator& op, Term list, Term& item, Term& rest) const {
  const Node outer = terms()[list];
  if (word(outer) != Word::Apply) return false;
  const Node inner = terms()[outer.first[0]];
  if (word(inner) != Word::Apply || inner.first[0] != op.head) return false;
  item = op.symbol.leans_left() ? outer.first[1] : inner.first[1];
  rest = op.symbol.leans_left() ? inner.first[1] : outer.first[1];
  return true;
}

// With an open nil, it must be well sorted, and end in the nil of its sort.
bool Evaluator::is_list(const ListOperator& op, Term term) {
  const bool has_one_nil = is_value(op.symbol.argument);
  if (!has_one_nil && sort_of(term) == Term::None) return false;
  TermList passed;
  Term item = Term::None;
  bool is_known = false;
  for (Term rest = term; !is_known && split(op, term, item, rest); term = rest) {
    is_known = lists_[term] != 0;
    passed.push_back(term);
  }
  spend(passed.size());
  if (!is_known && term != nil_of(op.symbol, has_one_nil ? Term::None : sort_of(term), true))
    return false;
  for (const Term list : passed) lists_.add(list, 1);
  return true;
}

// Returns the nil.
Term Evaluator::unlist(const ListOperator& op, Term list, TermList& parts) {
  for (Term item = Term::None; split(op, list, item, list);) parts.push_back(item);
  spend(parts.size() / 8);
  return list;
}

Term Evaluator::join(const ListOperator& op, Term item, Term rest) {
  if (op.symbol.leans_left()) std::swap(item, rest);
  return make(Word::Apply, {make(Word::Apply, {op.head, item}), rest});
}

Term Evaluator::join(const ListOperator& op, TermSpan parts, Term rest) {
  spend(parts.size());
  for (std::size_t i = parts.size(); i-- > 0;) rest = join(op, parts[i], rest);
  return rest;
}

Term Evaluator::compute_on_list(Word operation, TermSpan operands) {
  const Symbol* described = symbol(operands[0]);
  if (described == nullptr || !described->has_nil()) return Term::None;
  const ListOperator op{operands[0], *described};
  const Term list = operands[1];
  const Term last = operands.back();
  if (operation == Word::NilOf) return nil_of(*described, last, false);
  if (operation == Word::ListCons) {
    const Term longer = join(op, list, last);
    return is_list(op, longer) ? longer : Term::None;
  }
  if (!is_list(op, list)) return Term::None;
  if (operation == Word::ListConcat || is_in(operation, Word::ListMinclude, Word::ListInter)) {
    const bool are_alike =
        is_list(op, last) && (is_value(described->argument) || sort_of(list) == sort_of(last));
    return are_alike ? compute_on_lists(operation, op, list, last) : Term::None;
  }

  TermList parts;
  const Term nil = unlist(op, list, parts);
  const std::size_t size = parts.size();
  const auto* found = std::ranges::find(parts, last);
  switch (operation) {
    case Word::ListLen:
      return literals.numeral(static_cast<std::int64_t>(size));
    case Word::ListNth: {
      const std::size_t place = literals.natural(last).value_or(size);
      return place < size ? parts[place] : Term::None;
    }
    case Word::ListFind:
      return literals.numeral(found == parts.end() ? -1 : found - parts.begin());
    case Word::ListSingletonElim:
      return size == 1 ? parts[0] : list;
    case Word::ListRev:
      std::ranges::reverse(parts);
      return join(op, parts, nil);
    case Word::ListErase:
      if (found != parts.end()) parts.erase(found);
      break;
    case Word::ListEraseAll:
      parts.erase(std::remove(parts.begin(), parts.end(), last), parts.end());
      break;
    default: {
      absl::flat_hash_set<Term> seen(size);
      const auto is_repeated = [&](Term item) { return !seen.insert(item).second; };
      parts.erase(std::remove_if(parts.begin(), parts.end(), is_repeated), parts.end());
    }
  }
  return parts.size() == size ? list : join(op, parts, nil);
}

Term Evaluator::compute_on_lists(Word operation, const ListOperator& op, Term left, Term right) {
  TermList parts;
  if (operation == Word::ListConcat) {
    if (op.symbol.leans_left()) std::swap(left, right);
    unlist(op, left, parts);
    return join(op, parts, right);
  }
  TermList others;
  const Term nil = unlist(op, left, parts);
  unlist(op, right, others);
  absl::flat_hash_map<Term, std::size_t> unmatched(others.size());
  for (const Term other : others) ++unmatched[other];
  TermList common;
  TermList only_left;
  for (const Term item : parts) {
    const auto found = unmatched.find(item);
    const bool is_common = found != unmatched.end() && found->second > 0;
    if (is_common) --found->second;
    (is_common ? common : only_left).push_back(item);
  }
  const bool includes = common.size() == others.size();
  if (operation == Word::ListMinclude) return truth(includes);
  if (operation == Word::ListMeq) return truth(includes && only_left.empty());
  return join(op, operation == Word::ListDiff ? only_left : common, nil);
}

}  // namespace lfdb::eunoia
