// The rules for locks, of both kinds.
//
// The Nested·Unlock rules are read from the unlock's side. Instead of abstracting each guarded
// U[A] out of a lock's body, the checker records the lock as a guard, and when it meets U[A] it
// checks A as if it stood outside that guard.
#include "kernel/checker.h"
#include "kernel/eta.h"
#include "term/definitions.h"
#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb {

// (F·Lock)
void Checker::check_lock_type(Term family) {
  check_annotation(Rule::FLock, family);
  const Context::Frame frame(context_);
  enter_lock(terms_[family], true);
  check_type(terms_[family].body());
}

// (O·Lock)
void Checker::check_lock_object(Term object, Term type) {
  check_annotation(Rule::OLock, object);
  const Node lock = terms_[object];
  const Node expected = terms_[type];
  if (lock.form != expected.form || !same_condition(lock, expected)) {
    refuse(Rule::OLock, "this lock is not the one that its type has", object, type);
  }
  const Context::Frame frame(context_);
  enter_lock(lock, false);
  check_object(lock.body(), expected.body());
}

// P is a predicate, Γ ⊢ σ type, and Γ ⊢ N ⇐ σ if there is a subject.
void Checker::check_annotation(Rule rule, Term lock_or_unlock) {
  const Node node = terms_[lock_or_unlock];
  if (declared(rule, lock_or_unlock).role != Role::Predicate) {
    refuse(rule, "a lock needs a predicate", lock_or_unlock);
  }
  check_type(node.domain());
  if (node.form != Form::WitnessLock) check_object(node.subject(), node.domain());
}

void Checker::enter_lock(const Node& lock, bool in_family) {
  if (lock.form == Form::Lock) {
    context_.add_guard(terms_.unlock(lock.constant(), lock.subject(), lock.domain()), false,
                       in_family);
    return;
  }
  context_.bind(lock.domain());
  const Term type = shift(terms_, lock.domain(), 1);
  const Term witness = eta_expand(signature_, terms_.variable(0), type);
  context_.add_guard(terms_.witness_unlock(lock.constant(), witness, type), true, in_family);
}

// Γ ⊢ U[A] ⇒ ρ, for the unlock at `position` in the spine of `atomic`.
Term Checker::synthesize_unlock(Term atomic, std::uint32_t position) {
  guard_stack();
  const std::size_t premises = mark();
  check_annotation(Rule::OUnlock, terms_[atomic].first[position]);
  const Unlocked unlocked = choose_unlock_rule(atomic, position);
  if (trace_ != nullptr) {
    conclude(premises, unlocked.rule, prefix(atomic, position + 1), unlocked.type,
             unlocked.receipt);
  }
  return unlocked.type;
}

Checker::Unlocked Checker::choose_unlock_rule(Term atomic, std::uint32_t position) {
  const std::uint32_t guard = find_guard(atomic, position);
  if (guard == Context::kNoGuard) return unlock_by_verdict(atomic, position);
  if (guard == context_.innermost_guard()) return unlock_by_guard(atomic, position, guard);

  // Outside the guard, A loses the locks in between, and may need a verdict in their place. If it
  // cannot have one, Nested·Unlock does not apply, but (O·Unlock) still may.
  const std::size_t used = receipts_.size();
  const std::size_t premises = mark();
  try {
    return unlock_by_guard(atomic, position, guard);
  } catch (const Refusal& nested) {
    if (!nested.answer) throw;
    receipts_.resize(used);
    derived_.clear();
    if (trace_ != nullptr) trace_->discard(premises);
    try {
      return unlock_by_verdict(atomic, position);
    } catch (const Refusal& plain) {
      if (!plain.answer || nested.answer->truth == Truth::Fails) throw;
    }
    throw;  // Undecided, since one of the two rules is.
  }
}

// (F·Nested·Unlock) and (O·Nested·Unlock)
Checker::Unlocked Checker::unlock_by_guard(Term atomic, std::uint32_t position,
                                           std::uint32_t guard) {
  const Context::Frame frame(context_);
  if (guard != context_.innermost_guard()) context_.hide_guards_inside(guard);
  const Rule rule = context_.guard(guard).in_family ? Rule::FNestedUnlock : Rule::ONestedUnlock;
  return {rule, release(rule, atomic, position), kNoReceipt};
}

// (O·Unlock)
Checker::Unlocked Checker::unlock_by_verdict(Term atomic, std::uint32_t position) {
  const Term type = release(Rule::OUnlock, atomic, position);
  const Term unlock = terms_[atomic].first[position];
  const Node node = terms_[unlock];
  Answer answer = predicates_.ask({node.constant(), context_.types(), node.subject(), node.domain(),
                                   node.form == Form::WitnessUnlock});
  if (answer.truth != Truth::Holds) {
    Refusal result = refusal(Rule::OUnlock, "the predicate is not known to hold", unlock);
    result.answer = std::move(answer);
    throw std::move(result);
  }
  receipts_.push_back(answer.receipt);
  return {Rule::OUnlock, type, answer.receipt};
}

// The premise Γ ⊢ A ⇒ L[ρ] that all unlock rules share. Returns ρ, at the witness if there is one.
Term Checker::release(Rule rule, Term atomic, std::uint32_t position) {
  const Term found = synthesize_prefix(atomic, position);
  const Node lock = terms_[head_normal(signature_, found)];
  const Node unlock = terms_[terms_[atomic].first[position]];
  const Form opened = unlock.form == Form::Unlock ? Form::Lock : Form::WitnessLock;
  if (lock.form != opened || !same_condition(lock, unlock)) {
    refuse(rule, "this unlock does not fit the type of what it opens", atomic, Term::None, found);
  }
  return opened == Form::Lock ? lock.body() : instantiate(terms_, lock.body(), unlock.subject());
}

// The innermost lock that matches the unlock at `position`, provided that what is unlocked
// mentions no variable bound at or inside that lock.
std::uint32_t Checker::find_guard(Term atomic, std::uint32_t position) {
  const Node unlock = terms_[terms_[atomic].first[position]];
  for (std::uint32_t number = context_.innermost_guard(); number != Context::kNoGuard;
       number = context_.guard(number).around) {
    const Guard guard = context_.guard(number);
    const Node permitted = terms_[guard.unlock];
    if (permitted.form != unlock.form || permitted.head != unlock.head) continue;
    const Term here = shift(terms_, guard.unlock, context_.size() - guard.inner);
    if (!same_condition(terms_[here], unlock)) continue;
    const Term opened = prefix(atomic, position);
    const std::uint32_t inside = context_.size() - guard.outer;
    const bool outside =
        inside == 0 || std::ranges::all_of(free_variables(terms_, TermSpan(&opened, 1)),
                                           [&](std::uint32_t index) { return index >= inside; });
    return outside ? number : Context::kNoGuard;
  }
  return Context::kNoGuard;
}

// The same P and σ, and the same N unless `a` binds it.
bool Checker::same_condition(const Node& a, const Node& b) {
  return a.head == b.head && conversion_.equal(a.domain(), b.domain()) &&
         (a.form == Form::WitnessLock || conversion_.equal(a.subject(), b.subject()));
}

}  // namespace lfdb
