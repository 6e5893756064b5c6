#include "certifier/sizes.h"

#include "term/variables.h"

namespace lfdb::certifier {

bool have_one_simple_type(const Terms& terms, Term left, Term right) {
  guard_stack();
  const Node a = terms[left];
  const Node b = terms[right];
  if (a.form != b.form || a.head != b.head || is_lock(a.form)) return false;
  return a.form != Form::Pi || (have_one_simple_type(terms, a.domain(), b.domain()) &&
                                have_one_simple_type(terms, a.body(), b.body()));
}

void Sizes::step() {
  guard_stack();
  if (++steps_ > 10'000'000) throw LimitExceeded("a comparison of sizes takes too long");
}

Sizes::Sized Sizes::argument(const Goal& goal, std::uint32_t number) {
  const Node atom = terms_[goal.atom];
  if (number >= atom.arity) throw Refusal(Rule::Form, "an order names a missing argument");
  TermList types;
  peel(terms_, ledger_.classifier(atom.constant()), types);
  Sized result{lambdas(terms_, goal.depth(), atom.first[number]), types.at(number)};
  for (std::size_t i = goal.depth(); i-- > 0;) result.type = terms_.pi(goal.locals[i], result.type);
  return result;
}

// `=` is the equality of terms. The last alternative of `<=` has each pair of arguments.
void Sizes::assume(const Goal& goal, const Statement& statement, const Statement::Part& part) {
  Disjunction fact = compare(goal, part.smaller, statement.relation == Relation::Less, goal,
                             part.order, statement.measure);
  if (statement.relation != Relation::Equal) return facts_.push_back(std::move(fact));
  for (const auto& [left, right, gap, measure] : fact.back()) {
    if (!have_one_simple_type(terms_, left.type, right.type)) continue;
    const Case::Outcome outcome = case_.unknowns.unify({&left.term, 1}, {&right.term, 1});
    if (outcome == Case::Outcome::Clash) facts_.emplace_back();
    if (outcome == Case::Outcome::Stuck) facts_.push_back({{{left, right, 0}, {right, left, 0}}});
  }
}

bool Sizes::shrinks(const Goal& goal, const Statement& statement, const Statement::Part& part) {
  Disjunction wanted = compare(goal, part.smaller, statement.relation == Relation::Less, goal,
                               part.order, statement.measure);
  if (statement.relation == Relation::Equal) {
    const auto is_equation = [&](const Inequality& pair) {
      return case_.unknowns.equal(pair.smaller.term, pair.larger.term);
    };
    if (std::ranges::all_of(wanted.back(), is_equation)) return true;
    wanted.clear();
  }
  Conjunction known;
  return is_shown(wanted, false, 0, known);
}

bool Sizes::descends(const Goal& call, const Order& smaller, bool is_strict, const Goal& caller,
                     const Order& larger) {
  Conjunction known;
  return is_shown(compare(call, smaller, is_strict, caller, larger, std::nullopt), true, 0, known);
}

// What it means for one tuple to be smaller than another, or no larger.
Sizes::Disjunction Sizes::compare(const Goal& left, const Order& smaller, bool is_strict,
                                  const Goal& right, const Order& larger,
                                  std::optional<ConstantId> measure) {
  step();
  if (smaller.kind != larger.kind || smaller.parts.size() != larger.parts.size())
    throw Refusal(Rule::Form, "two orders have different shapes");
  if (smaller.kind == Order::Kind::Argument) {
    const Sized sized = argument(left, smaller.argument);
    return {{{sized, argument(right, larger.argument), is_strict ? 1 : 0,
              measure.value_or(family_of(terms_, sized.type))}}};
  }
  const bool is_simultaneous = smaller.kind == Order::Kind::Simultaneous;
  Disjunction less;
  Disjunction none_larger = {{}};
  for (std::size_t i = 0; i < smaller.parts.size(); ++i) {
    const auto part = [&](bool strictly) {
      return compare(left, smaller.parts[i], strictly, right, larger.parts[i], measure);
    };
    const Disjunction no_larger = part(false);
    if (is_simultaneous) less = both(less, no_larger);
    if (is_strict || !is_simultaneous)
      std::ranges::move(both(none_larger, part(true)), std::back_inserter(less));
    none_larger = both(none_larger, no_larger);
  }
  if (!is_strict) std::ranges::move(none_larger, std::back_inserter(less));
  return less;
}

Sizes::Disjunction Sizes::both(const Disjunction& left, const Disjunction& right) {
  Disjunction result;
  for (const Conjunction& first : left) {
    for (const Conjunction& second : right) {
      steps_ += first.size() + second.size();
      step();
      std::ranges::copy(second, std::back_inserter(result.emplace_back(first)));
    }
  }
  return result;
}

// Whichever alternatives of the facts from this one on are true.
bool Sizes::is_shown(const Disjunction& goal, bool by_rank, std::size_t fact, Conjunction& known) {
  step();
  if (fact == facts_.size()) {
    return std::ranges::any_of(goal, [&](const Conjunction& all) {
      return std::ranges::all_of(all,
                                 [&](const auto& one) { return follows(one, by_rank, known); });
    });
  }
  const std::size_t before = known.size();
  return std::ranges::all_of(facts_[fact], [&](const Conjunction& alternative) {
    known.resize(before);
    known.insert(known.end(), alternative.begin(), alternative.end());
    return is_shown(goal, by_rank, fact + 1, known);
  });
}

bool Sizes::follows(const Inequality& goal, bool by_rank, const Conjunction& known) {
  const ConstantId measure = goal.measure.value();
  if (const ConstantId upper = family_of(terms_, goal.larger.type); by_rank) {
    if (!ledger_.is_below(measure, upper)) return false;
    if (!ledger_.is_below(upper, measure)) return true;
  }
  // Each entry's sum is at most the larger side.
  Height bounds = height(goal.larger, measure);
  // How much may be added to this size before it might pass the larger side.
  const auto room = [&](const Sized& sized) -> std::optional<int> {
    int least = INT32_MAX;
    for (const auto& [term, number] : height(sized, measure)) {
      if (!bounds.contains(term)) return std::nullopt;
      least = std::min(least, bounds[term] - number);
    }
    return least;
  };
  for (std::size_t round = 0; room(goal.smaller) < goal.gap; ++round) {
    if (round == known.size()) return false;
    for (const auto& [smaller, larger, gap, own] : known) {
      if (own && !(ledger_.is_below(*own, measure) && ledger_.is_below(measure, *own))) continue;
      const std::optional<int> spare = room(larger);
      for (const auto& [term, number] : spare ? height(smaller, measure) : Height()) {
        int& bound = bounds.try_emplace(term, INT32_MIN).first->second;
        bound = std::max(bound, std::min(number + gap + *spare, INT32_MAX / 2));
      }
    }
  }
  return true;
}

Sizes::Height Sizes::height(const Sized& sized, ConstantId measure) {
  Height result = {{Terms::type(), 0}};
  TermList binders;
  add_heights(counted_part(sized, measure, binders), 0, 0, result);
  return result;
}

// The term without its locks, and with `type` for each part that the measure does not count.
Term Sizes::counted_part(const Sized& sized, ConstantId measure, TermList& binders) {
  step();
  if (!ledger_.is_below(measure, family_of(terms_, sized.type))) return Terms::type();
  const auto depth = static_cast<std::uint32_t>(binders.size());
  const Node node = terms_[case_.unknowns.resolve(sized.term, depth)];
  Node type = terms_[sized.type];
  if (node.form == Form::Lock) return counted_part({node.body(), type.body()}, measure, binders);
  if (is_binder(node.form)) {
    binders.push_back(type.domain());
    const Term body = counted_part({node.body(), type.body()}, measure, binders);
    binders.pop_back();
    return terms_.lambda(body);
  }
  if (node.form == Form::Constant) type = terms_[ledger_.classifier(node.constant())];
  if (node.form == Form::Variable)
    type = terms_[node.head < depth ? binders[depth - 1 - node.head]
                                    : case_.unknowns[node.head - depth].pattern];
  TermList spine;
  for (const Term item : node.children()) {
    const Term argument = type.form == Form::WitnessLock ? terms_[item].subject() : item;
    if (type.form != Form::Lock)
      spine.push_back(counted_part({argument, type.domain()}, measure, binders));
    type = terms_[type.body()];
  }
  return terms_.make(node.form, node.head, spine);
}

void Sizes::add_heights(Term term, std::uint32_t depth, int level, Height& height) {
  step();
  const Node node = terms_[term];
  if (node.form == Form::Type) return;
  if (node.form == Form::Lambda) return add_heights(node.body(), depth + 1, level, height);
  const bool is_rigid = case_.unknowns.is_rigid(node, depth);
  // An unknown size is named by its term, in which all rigid variables from outside become one.
  const auto renamed = [&](std::uint32_t index) {
    return index < depth || case_.unknowns[index - depth].is_parameter ? 0 : 1 + index - depth;
  };
  int& number = height[is_rigid ? Terms::type() : rename_variables(terms_, term, renamed)];
  number = std::max(number, is_rigid ? level + 1 : level);
  for (const Term child : is_rigid ? node.children() : TermSpan())
    add_heights(child, depth, level + 1, height);
}

}  // namespace lfdb::certifier
