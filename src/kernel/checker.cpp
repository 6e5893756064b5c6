// The rules that CLLF_P shares with canonical LF.
#include "kernel/checker.h"

#include "term/definitions.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {

void Checker::assume(Term type) {
  check_type(type);
  context_.bind(type);
}

void Checker::check_kind(Term kind) {
  guard_stack();
  const std::size_t premises = mark();
  const Node node = terms_[kind];
  if (node.form == Form::Pi) {
    const Context::Frame frame(context_);
    assume(node.domain());
    check_kind(node.body());
  } else if (kind != Terms::type()) {
    refuse(Rule::KType, "this is not a kind", kind);
  }
  conclude(premises, node.form == Form::Pi ? Rule::KPi : Rule::KType, kind);
}

void Checker::check_family(Term family, Term kind) {
  if (terms_[kind].form != Form::Pi) return check_type(family);
  if (terms_[family].form != Form::Lambda) {
    refuse(Rule::FAbs, "a family of this kind must be an abstraction", family, kind);
  }
  guard_stack();
  const std::size_t premises = mark();
  {
    const Context::Frame frame(context_);
    context_.bind(terms_[kind].domain());
    check_family(terms_[family].body(), terms_[kind].body());
  }
  conclude(premises, Rule::FAbs, family, kind);
}

void Checker::check_type(Term family) {
  const Node node = terms_[family];
  if (node.heavy() && is_derived(family, Term::None)) return;
  const std::size_t premises = mark();
  conclude(premises, derive_type(family, node), family);
  if (node.heavy()) remember(family, Term::None);
}

Rule Checker::derive_type(Term family, const Node& node) {
  guard_stack();
  if (node.form == Form::Pi) {
    const Context::Frame frame(context_);
    assume(node.domain());
    check_type(node.body());
    return Rule::FPi;
  }
  if (is_lock(node.form)) {
    check_lock_type(family);
    return Rule::FLock;
  }
  if (const Term kind = synthesize_kind(family); kind != Terms::type()) {
    refuse(Rule::FAtom, "this family lacks arguments", family, Terms::type(), kind);
  }
  return Rule::FAtom;
}

// Γ ⊢ α ⇒ K
Term Checker::synthesize_kind(Term family) {
  if (family == Terms::integer_type() || family == Terms::rational_type()) return Terms::type();
  const Node node = terms_[family];
  if (node.form != Form::Constant || !is_family(declared(Rule::AConst, family).role)) {
    refuse(Rule::AConst, "this is not a type family", family);
  }
  return apply(Rule::AApp, family, node.arity, 0, signature_.classifier(node.constant()));
}

void Checker::check_object(Term object, Term type) {
  const Node node = terms_[object];
  // Implicit arguments repeat small closed terms many times over.
  const bool is_remembered = node.heavy() || (node.loose == 0 && node.weight > 2);
  if (is_remembered && is_derived(object, type)) return;
  const std::size_t premises = mark();
  conclude(premises, derive_object(object, node, type), object, type);
  if (is_remembered) remember(object, type);
}

Rule Checker::derive_object(Term object, const Node& node, Term type) {
  guard_stack();
  const Term exposed = head_normal(signature_, type);
  const Node expected = terms_[exposed];
  if (node.form == Form::Lambda) {
    if (expected.form != Form::Pi) {
      refuse(Rule::OAbs, "an abstraction needs a function type", object, type);
    }
    const Context::Frame frame(context_);
    context_.bind(expected.domain());
    check_object(node.body(), expected.body());
    return Rule::OAbs;
  }
  if (is_lock(node.form)) {
    check_lock_object(object, exposed);
    return Rule::OLock;
  }
  const Term found = synthesize(object);
  if (!conversion_.equal(found, type)) refuse(Rule::OAtom, "type mismatch", object, type, found);
  if (expected.form == Form::Pi || is_lock(expected.form)) {
    refuse(Rule::OAtom, "this object is not fully applied and unlocked", object, type);
  }
  return Rule::OAtom;
}

Term Checker::synthesize(Term atomic) {
  const Node node = terms_[atomic];
  if (is_literal(node.form)) {
    const Term type = Terms::type_of_literal(node.form);
    conclude(mark(), Rule::OLiteral, atomic, type);
    return type;
  }
  if (node.form != Form::Constant && node.form != Form::Variable) {
    refuse(Rule::OAtom, "this is not an object", atomic);
  }
  return synthesize_prefix(atomic, node.arity);
}

// Γ ⊢ A ⇒ σ, where A is `atomic` with the first `length` items of its spine.
Term Checker::synthesize_prefix(Term atomic, std::uint32_t length) {
  const Node node = terms_[atomic];
  std::uint32_t start = node.has_unlock ? length : 0;
  while (start > 0 && !is_unlock(terms_[node.first[start - 1]].form)) --start;
  if (start > 0)
    return apply(Rule::OApp, atomic, length, start, synthesize_unlock(atomic, start - 1));
  if (node.form == Form::Variable) {
    if (node.head < context_.size())
      return apply(Rule::OApp, atomic, length, 0, context_.type_of(node.head));
    if (free_ == nullptr) refuse(Rule::OVar, "this variable is not bound", atomic);
    return apply(Rule::OApp, atomic, length, 0, free_->type_of(node.head - context_.size()));
  }
  const Role role = declared(Rule::OConst, atomic).role;
  if (is_family(role) || role == Role::Predicate) {
    refuse(Rule::OConst, "this is not an object", atomic);
  }
  return apply(Rule::OApp, atomic, length, 0, signature_.classifier(node.constant()));
}

// (A·App) or (O·App), for each item of the spine from `start` to `end`. `classifier` is that of
// what comes before them; a variable's is not shifted yet. The paper substitutes at every step; by
// the composition lemma it is the same to collect the arguments and substitute them at once.
Term Checker::apply(Rule rule, Term atomic, std::uint32_t end, std::uint32_t start,
                    Term classifier) {
  const Node node = terms_[atomic];
  std::uint32_t lift =
      node.form == Form::Variable && start == 0 ? std::min(node.head + 1, context_.size()) : 0;
  std::uint32_t substituted = start;
  const auto close = [&](Term term, std::uint32_t upto) {
    return instantiate(terms_, term, node.children().subspan(substituted, upto - substituted),
                       lift);
  };
  if (trace_ != nullptr && start == 0) {
    const Rule constant = rule == Rule::AApp ? Rule::AConst : Rule::OConst;
    conclude(mark(), lift > 0 ? Rule::OVar : constant, prefix(atomic, 0), close(classifier, 0));
  }
  for (std::uint32_t i = start; i < end; ++i) {
    if (terms_[classifier].form != Form::Pi) {
      classifier = head_normal(signature_, close(classifier, i));
      substituted = i;
      lift = 0;
    }
    const Node pi = terms_[classifier];
    if (pi.form != Form::Pi) refuse(rule, "too many arguments", atomic, Term::None, classifier);
    check_object(node.first[i], close(pi.domain(), i));
    classifier = pi.body();
    if (trace_ != nullptr)
      conclude(mark() - 2, rule, prefix(atomic, i + 1), close(classifier, i + 1));
  }
  return close(classifier, end);
}

Term Checker::prefix(Term atomic, std::size_t length) {
  const Node node = terms_[atomic];
  return terms_.make(node.form, node.head, node.children().first(length));
}

bool Checker::is_derived(Term term, Term classifier) {
  const JudgementKey key = judgement(term, classifier);
  if (!derived_.find(term, {classifier, std::get<2>(key)})) return false;
  if (trace_ != nullptr) trace_->repeat(key);
  return true;
}

void Checker::remember(Term term, Term classifier) {
  derived_.insert(term, {classifier, std::get<2>(judgement(term, classifier))}, true);
}

const Constant& Checker::declared(Rule rule, Term term) const {
  const ConstantId id = terms_[term].constant();
  if (index_of(id) >= signature_.size()) refuse(rule, "a constant is not declared", Term::None);
  return signature_[id];
}

// A closed term without unlocks has the same derivation in every context.
JudgementKey Checker::judgement(Term term, Term classifier) const {
  const Node node = terms_[term];
  return {term, classifier, node.loose == 0 && !node.has_unlock ? 0 : context_.key()};
}

Refusal Checker::refusal(Rule rule, const char* message, Term term) const {
  Refusal result(rule, message);
  result.context.assign(context_.types().begin(), context_.types().end());
  result.term = term;
  return result;
}

void Checker::refuse(Rule rule, const char* message, Term term, Term expected, Term found) const {
  Refusal result = refusal(rule, message, term);
  result.expected = expected;
  result.found = found;
  throw std::move(result);
}

}  // namespace lfdb
