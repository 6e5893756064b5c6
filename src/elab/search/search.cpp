#include "elab/search/search.h"

#include "elab/abstraction.h"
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
  const Hypothesis* assumed = nullptr;
  for (Value* variable : hypotheses) assumed = assume(variable, assumed);
  goals_ = evaluator_.arena().make(Goal{{goal}, root_, nullptr, assumed, nullptr, 0});
}

Search::Result Search::next() {
  for (;;) {
    if (!failed_) {
      if (goals_ == nullptr) {
        failed_ = true;
        return Result::Proved;
      }
      if (goals_->type.expression == nullptr) {
        choices_.resize(std::min(choices_.size(), goals_->commit));
        goals_ = goals_->next;
        continue;
      }
      open(*goals_);
    }
    if (choices_.empty()) return Result::NoMoreProofs;
    if (fuel_ == 0 || evaluator_.arena().bytes_in_use() > kMostSearchMemory)
      return Result::OutOfFuel;
    --fuel_;
    Choice& choice = choices_.back();
    unifier_.rollback(choice.checkpoint);
    const Rule* rule = next_rule(choice, true);
    const Goal goal = choice.goal;
    if (next_rule(choice, false) == nullptr) choices_.pop_back();
    failed_ = rule == nullptr || !resolve(*rule, goal);
  }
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
  if (rules.deterministic) {
    goal.next = evaluator_.arena().make(Goal{.next = goal.next, .commit = choices_.size()});
  }
  choices_.push_back({goal, &rules, goal.hypotheses, 0, unifier_.checkpoint()});
}

// The first untried rule that may match; `take` marks it as tried. `next` also calls it to look
// ahead, and drops the choice before trying the last rule, so that a tail call keeps none.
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
bool Search::resolve(const Rule& rule, const Goal& goal) {
  absl::InlinedVector<Proof::Argument, 16> arguments;
  const Goal* goals = goal.next;
  Closure type = evaluator_.expose_for_search({rule.type});
  while (type.expression->tag == Tag::Pi) {
    const Closure domain{type.expression->domain(), type.env};
    if (domain.expression->tag == Tag::Condition) return false;  // search asks no oracle
    Value* argument = evaluator_.key();
    if (type.expression->has(Value::kDependent)) {
      argument = evaluator_.meta(goal.context, domain);
      arguments.push_back({argument, nullptr});
    } else {
      Proof* premise = evaluator_.arena().make(Proof{});
      goals =
          evaluator_.arena().make(Goal{domain, premise, goal.context, goal.hypotheses, goals, 0});
      arguments.push_back({nullptr, premise});
    }
    type = evaluator_.expose_for_search(evaluator_.next(type, argument));
  }
  if (!unifier_.unify(evaluator_.eval(type), goal.type.expression)) return false;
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
