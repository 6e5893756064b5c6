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
  const Context::Frame frame(context_);
  for (; terms_[kind].form == Form::Pi; kind = terms_[kind].body()) {
    assume(terms_[kind].domain());  // (K·Pi)
  }
  if (kind != Terms::type()) refuse(Rule::KType, "this is not a kind", kind);
}

void Checker::check_family(Term family, Term kind) {
  const Context::Frame frame(context_);
  for (; terms_[kind].form == Form::Pi; kind = terms_[kind].body()) {
    if (terms_[family].form != Form::Lambda) {
      refuse(Rule::FAbs, "a family of this kind must be an abstraction", family, kind);
    }
    context_.bind(terms_[kind].domain());
    family = terms_[family].body();
  }
  check_type(family);
}

void Checker::check_type(Term family) {
  const Node node = terms_[family];
  if (node.heavy() && derived_.contains(judgement(family, Term::None))) return;
  derive_type(family, node);
  if (node.heavy()) derived_.insert(judgement(family, Term::None));
}

void Checker::derive_type(Term family, const Node& node) {
  guard_stack();
  if (node.form == Form::Pi) {  // (F·Pi)
    const Context::Frame frame(context_);
    assume(node.domain());
    check_type(node.body());
  } else if (is_lock(node.form)) {
    check_lock_type(family);
  } else if (const Term kind = synthesize_kind(family); kind != Terms::type()) {
    refuse(Rule::FAtom, "this family lacks arguments", family, Terms::type(), kind);
  }
}

// Γ ⊢ α ⇒ K
Term Checker::synthesize_kind(Term family) {
  if (family == Terms::integer_type() || family == Terms::rational_type()) return Terms::type();
  const Node node = terms_[family];
  if (node.form != Form::Constant || !is_family(declared(Rule::AConst, family).role)) {
    refuse(Rule::AConst, "this is not a type family", family);
  }
  return apply(Rule::AApp, family, signature_.classifier(node.constant()), 0, node.children());
}

void Checker::check_object(Term object, Term type) {
  const Node node = terms_[object];
  if (node.heavy() && derived_.contains(judgement(object, type))) return;
  derive_object(object, node, type);
  if (node.heavy()) derived_.insert(judgement(object, type));
}

void Checker::derive_object(Term object, const Node& node, Term type) {
  guard_stack();
  const Term exposed = head_normal(signature_, type);
  const Node expected = terms_[exposed];
  if (node.form == Form::Lambda) {  // (O·Abs)
    if (expected.form != Form::Pi) {
      refuse(Rule::OAbs, "an abstraction needs a function type", object, type);
    }
    const Context::Frame frame(context_);
    context_.bind(expected.domain());
    check_object(node.body(), expected.body());
  } else if (is_lock(node.form)) {
    check_lock_object(object, exposed);
  } else {  // (O·Atom)
    const Term found = synthesize(object);
    if (!conversion_.equal(found, type)) refuse(Rule::OAtom, "type mismatch", object, type, found);
    if (expected.form == Form::Pi || is_lock(expected.form)) {
      refuse(Rule::OAtom, "this object is not fully applied and unlocked", object, type);
    }
  }
}

Term Checker::synthesize(Term atomic) {
  const Node node = terms_[atomic];
  if (node.form == Form::Integer) return Terms::integer_type();  // (O·Literal)
  if (node.form == Form::Rational) return Terms::rational_type();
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
  const TermSpan arguments = node.children().subspan(start, length - start);
  if (start > 0) {
    return apply(Rule::OApp, atomic, synthesize_unlock(atomic, start - 1), 0, arguments);
  }
  if (node.form == Form::Variable) {
    if (node.head >= context_.size()) refuse(Rule::OVar, "this variable is not bound", atomic);
    return apply(Rule::OApp, atomic, context_.type_of(node.head), node.head + 1, arguments);
  }
  const Role role = declared(Rule::OConst, atomic).role;
  if (is_family(role) || role == Role::Predicate) {
    refuse(Rule::OConst, "this is not an object", atomic);
  }
  return apply(Rule::OApp, atomic, signature_.classifier(node.constant()), 0, arguments);
}

// (A·App) or (O·App), once for each argument. The paper substitutes at every step; by the
// composition lemma it is the same to collect the arguments and substitute them at once.
Term Checker::apply(Rule rule, Term atomic, Term classifier, std::uint32_t lift,
                    TermSpan arguments) {
  std::size_t substituted = 0;
  const auto close = [&](Term term, std::size_t end) {
    return instantiate(terms_, term, arguments.subspan(substituted, end - substituted), lift);
  };
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (terms_[classifier].form != Form::Pi) {
      classifier = head_normal(signature_, close(classifier, i));
      substituted = i;
      lift = 0;
    }
    const Node pi = terms_[classifier];
    if (pi.form != Form::Pi) refuse(rule, "too many arguments", atomic, Term::None, classifier);
    check_object(arguments[i], close(pi.domain(), i));
    classifier = pi.body();
  }
  return close(classifier, arguments.size());
}

const Constant& Checker::declared(Rule rule, Term term) const {
  const ConstantId id = terms_[term].constant();
  if (index_of(id) >= signature_.size()) refuse(rule, "a constant is not declared", Term::None);
  return signature_[id];
}

// A closed term without unlocks has the same derivation in every context.
Checker::Judgement Checker::judgement(Term term, Term classifier) const {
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
