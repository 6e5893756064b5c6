#include "elab/search/search.h"

#include "elab/abstraction.h"
#include "elab/readback.h"
#include "term/limits.h"

namespace lfdb {
namespace {

// A branch that needs more counts as out of fuel.
constexpr std::size_t kMostSearchMemory = std::size_t{512} << 20;

}  // namespace

Search::Search(ClauseIndex& clauses, Unifier& unifier, Value* goal, std::uint64_t fuel,
               Values hypotheses)
    : clauses_(clauses),
      unifier_(unifier),
      evaluator_(unifier.evaluator()),
      fuel_(fuel),
      root_(evaluator_.arena().make(Proof{})) {
  unifier_.start_computing();
  unifier_.arithmetic.take_cost();
  const Hypothesis* assumed = nullptr;
  for (Value* variable : hypotheses) assumed = assume(variable, assumed);
  goals_ = evaluator_.arena().make(Goal{{goal}, root_, nullptr, assumed, nullptr, 0});
}

Search::Result Search::next() {
  for (;;) {
    if (!failed_) {
      // A constraint that may yet fail can neither end a proof nor be committed to.
      const bool commits = goals_ == nullptr || goals_->type.expression == nullptr;
      if (commits && unifier_.first_constraint() != nullptr) {
        failed_ = unifier_.retry_all() != nullptr;
        if (failed_) continue;
        if (unifier_.first_constraint() != nullptr) return Result::Stuck;
      }
      if (goals_ == nullptr) {
        failed_ = true;
        return Result::Proved;
      }
      if (goals_->type.expression == nullptr) {
        if (needs_laws_) return Result::Stuck;
        choices_.resize(std::min(choices_.size(), goals_->commit));
        goals_ = goals_->next;
        continue;
      }
      open(*goals_);
      if (choices_.back().family->is_domain) return Result::Stuck;
    }
    if (choices_.empty()) return needs_laws_ ? Result::Stuck : Result::NoMoreProofs;
    if (spent_ >= fuel_ || evaluator_.arena().bytes_in_use() > kMostSearchMemory)
      return unifier_.first_constraint() != nullptr ? Result::Stuck : Result::OutOfFuel;
    try_next_rule();
  }
}

void Search::try_next_rule() {
  Choice& choice = choices_.back();
  unifier_.rollback(choice.checkpoint);
  const Rule* rule = next_rule(choice, true);
  const bool is_last = next_rule(choice, false) == nullptr;
  failed_ = rule == nullptr || !resolve(*rule, choice.goal, choice.family->is_comparison);
  choice.has_matched |= !failed_;
  if (is_last && !choice.has_matched && choice.goal.depth > obstacles_.depth)
    obstacles_ = {spent_, choice.goal.depth, obstacles_.locked};
  if (is_last) choices_.pop_back();
  spent_ += 1 + unifier_.arithmetic.take_cost();
}

Value* Search::goal_in_hand() {
  unifier_.rollback(choices_.back().checkpoint);
  return choices_.back().goal.type.expression;
}

Problem Search::why_stuck(Span span) {
  if (needs_laws_ && unifier_.first_constraint() == nullptr)
    return needs_constraints(unifier_, span, "more may follow from a comparison that is assumed",
                             {});
  if (const Unifier::Equation* constraint = unifier_.first_constraint())
    return needs_constraints(unifier_, span, *constraint);
  return needs_constraints(unifier_, span, "search would have to try every literal",
                           {{"goal", goal_in_hand()}});
}

// Introduces the goal's parameters, hypotheses and locks, and makes a choice of what is left.
void Search::open(Goal goal) {
  absl::InlinedVector<Value*, 8> introduced;
  Closure type = evaluator_.expose_for_search(goal.type);
  while (type.expression->tag == Tag::Pi) {
    Value* domain = evaluator_.eval(type.expression->domain(), type.env);
    const bool parametric = type.expression->has(Value::kDependent);
    const bool sealed = type.expression->has(Value::kSealed);
    const Binder* binder =
        evaluator_.bind(goal.context, domain, type.expression->name, parametric && !sealed);
    if (binder->visible) goal.context = binder;
    if (!parametric && !sealed) goal.hypotheses = assume(binder->parameter, goal.hypotheses);
    introduced.push_back(binder->parameter);
    type = evaluator_.expose_for_search(evaluator_.next(type, binder->parameter));
  }
  goal.proof->introduced = evaluator_.keep(introduced);
  goal.type = {evaluator_.eval(type)};
  const Value* atom = goal.type.expression;
  const Family& rules = family(atom->tag == Tag::Constant ? atom->constant() : ConstantId::None);
  if (rules.is_comparison) {
    needs_laws_ |= rules.is_extended;
    for (const Hypothesis* one = goal.hypotheses; one != nullptr; one = one->older)
      needs_laws_ |= family(one->family).is_comparison;
  }
  if (rules.deterministic) {
    goal.next = evaluator_.arena().make(Goal{.next = goal.next, .commit = choices_.size()});
  }
  choices_.push_back({goal, &rules, goal.hypotheses, 0, unifier_.checkpoint()});
}

// The first untried rule that may match; `take` marks it as tried. It is also called to look ahead,
// since a choice is dropped with its last rule, so that a tail call keeps none.
const Search::Rule* Search::next_rule(Choice& choice, bool take) {
  const Value* atom = choice.goal.type.expression;
  for (; choice.hypothesis != nullptr; choice.hypothesis = choice.hypothesis->older) {
    const Hypothesis* hypothesis = choice.hypothesis;
    if (atom->tag != Tag::Constant || hypothesis->family != atom->constant()) continue;
    if (take) choice.hypothesis = hypothesis->older;
    return &hypothesis->rule;
  }
  choice.clause = clauses_.next_candidate(*choice.family, choice.clause, atom);
  if (choice.clause == choice.family->clauses.size()) return nullptr;
  return &choice.family->clauses[take ? choice.clause++ : choice.clause];
}

// Unifies the rule's conclusion with the goal, and puts its premises first among the goals.
bool Search::resolve(const Rule& rule, const Goal& goal, bool is_comparison) {
  bool is_locked = false;
  absl::InlinedVector<Proof::Argument, 16> arguments;
  const Goal* goals = goal.next;
  Closure type = evaluator_.expose_for_search({rule.type});
  while (type.expression->tag == Tag::Pi) {
    const Closure domain{type.expression->domain(), type.env};
    Value* argument = evaluator_.key();
    if (domain.expression->tag == Tag::Condition) {
      is_locked = true;
      if (!type.expression->has(Value::kSealed))
        argument = evaluator_.meta(goal.context, {domain.expression->domain(), domain.env});
      arguments.push_back({argument, nullptr});
    } else if (type.expression->has(Value::kDependent)) {
      argument = evaluator_.meta(goal.context, domain);
      arguments.push_back({argument, nullptr});
    } else {
      Proof* premise = evaluator_.arena().make(Proof{});
      goals = evaluator_.arena().make(
          Goal{domain, premise, goal.context, goal.hypotheses, goals, 0, goal.depth + 1});
      arguments.push_back({nullptr, premise});
    }
    type = evaluator_.expose_for_search(evaluator_.next(type, argument));
  }
  if (!unifier_.unify(evaluator_.eval(type), goal.type.expression)) return false;
  // Search asks no oracle. It can tell what a comparison's will say.
  const ConstantId clause =
      rule.head->tag == Tag::Constant ? rule.head->constant() : ConstantId::None;
  if (is_comparison && clause == rule_of_comparison(goal.type.expression->constant())) {
    if (!unifier_.require(goal.type.expression)) return false;
  } else if (is_locked) {
    if (obstacles_.locked == ConstantId::None) obstacles_.locked = clause;
    return false;
  }
  goal.proof->head = rule.head;
  goal.proof->arguments = evaluator_.arena().copy<Proof::Argument>(arguments);
  goals_ = goals;
  return true;
}

const Search::Hypothesis* Search::assume(Value* variable, const Hypothesis* older) {
  Value* type = evaluator_.eval(variable->variable->type);
  Closure target = evaluator_.expose_for_search({type});
  while (target.expression->tag == Tag::Pi) {
    target = evaluator_.expose_for_search(
        evaluator_.next(target, evaluator_.argument_for(target.expression)));
  }
  if (target.expression->tag != Tag::Constant) return older;
  return evaluator_.arena().make(
      Hypothesis{{variable, type, nullptr}, target.expression->constant(), older});
}

const Search::Family& Search::family(ConstantId id) {
  const Family*& known = families_[id];
  if (known == nullptr) known = &clauses_.family(id);
  return *known;
}

Value* Search::assemble(const Proof* proof) {
  guard_stack();
  const std::span<Value*> spine = evaluator_.items(proof->arguments.size());
  std::ranges::transform(proof->arguments, spine.begin(), [&](const Proof::Argument& argument) {
    return argument.value != nullptr ? argument.value : assemble(argument.proof);
  });
  Value* value = evaluator_.respine(proof->head, spine);
  if (proof->introduced.empty()) return value;
  Abstraction abstraction(unifier_, {}, nullptr);
  for (const Value* parameter : proof->introduced) abstraction.add_parameter(parameter->id);
  value = abstraction.keeping_others(value);
  for (std::size_t i = proof->introduced.size(); i-- > 0;) {
    value =
        evaluator_.lambda(value, proof->introduced[i]->is_bare_key() ? Value::kSealed : 0, nullptr);
  }
  return value;
}

}  // namespace lfdb
