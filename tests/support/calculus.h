// A small signature built term by term, with no elaborator, and a predicate that keeps a log.
#pragma once

#include <optional>
#include <vector>

#include <gtest/gtest.h>

#include "import/scope.h"
#include "kernel/checker.h"
#include "kernel/declaration.h"
#include "term/content_address.h"

namespace lfdb::test {

class Calculus : public Predicates {
 public:
  Answer ask(const Question& question) override {
    asked.push_back(question.subject);
    return {truth, static_cast<Receipt>(asked.size())};
  }

  ConstantId declare(std::string_view name, Role role, Term classifier, Term body = Term::None) {
    const Declaration declaration{name, role, classifier, body};
    check_declaration(signature, declaration, *this);
    const Address content = TermAddresses(signature).of_constant(name, role, declaration.meaning());
    const ConstantId id =
        signature.add(name, role, {content, signature.occurrences(content)}, declaration.meaning());
    environment.scope.declare(id, signature[id], {}, ConstantId::None);
    return id;
  }
  Term postulate(Term classifier, std::initializer_list<Term> spine = {}) {
    return terms.constant(declare("c", Role::Object, classifier), spine);
  }

  Term var(std::uint32_t index, std::initializer_list<Term> spine = {}) {
    return terms.variable(index, spine);
  }
  Term pi(Term domain, Term body) { return terms.pi(domain, body); }
  Term lam(Term body) { return terms.lambda(body); }
  Term s(Term n) { return terms.constant(successor, {n}); }
  Term vec(Term n) { return terms.constant(vector, {n}); }
  Term nil(Term n) { return terms.constant(filled, {n}); }
  // On P, with a subject of type nat.
  Term lock(Term subject, Term body) { return terms.lock(p, subject, nat, body); }
  Term unlock(Term subject) { return terms.unlock(p, subject, nat); }
  Term lock_some(Term body) { return terms.witness_lock(p, nat, body); }
  Term unlock_with(Term witness) { return terms.witness_unlock(p, witness, nat); }

  Environment environment;
  Terms& terms = environment.terms;
  Signature& signature = environment.signature;
  Truth truth = Truth::Holds;
  std::vector<Term> asked;

  const Term type = Terms::type();
  const ConstantId p = declare("P", Role::Predicate, type);
  const ConstantId q = declare("Q", Role::Predicate, type);
  const Term nat = terms.constant(declare("nat", Role::Family, type));
  const Term z = terms.constant(declare("z", Role::Object, nat));
  const ConstantId successor = declare("s", Role::Object, pi(nat, nat));
  const ConstantId vector = declare("vec", Role::Family, pi(nat, type));
  const ConstantId filled = declare("nil", Role::Object, pi(nat, vec(var(0))));
};

class KernelTest : public testing::Test, public Calculus {
 protected:
  // The rule that refuses the declaration, if any does.
  std::optional<Rule> refusal(Role role, Term classifier, Term body = Term::None) {
    asked.clear();
    trace = {};
    try {
      check_declaration(signature, {"d", role, classifier, body}, *this, &trace);
      return std::nullopt;
    } catch (const Refusal& refused) {
      return refused.rule;
    }
  }
  std::optional<Rule> kind_refusal(Term kind) { return refusal(Role::Family, kind); }
  std::optional<Rule> type_refusal(Term family) { return refusal(Role::Object, family); }
  std::optional<Rule> object_refusal(Term object, Term family) {
    return refusal(Role::Definition, family, object);
  }

  // Whether there was no refusal, and the derivation has a step by this rule.
  testing::AssertionResult derived_by(Rule rule, std::optional<Rule> refused) const {
    if (refused) return testing::AssertionFailure() << "refused by " << rule_name(*refused);
    for (std::vector<Trace::StepId> left = trace.open_steps(); !left.empty();) {
      const Trace::Step& step = trace[left.back()];
      if (step.rule == rule) return testing::AssertionSuccess();
      left.pop_back();
      left.insert(left.end(), step.premises.begin(), step.premises.end());
    }
    return testing::AssertionFailure() << "no step by " << rule_name(rule);
  }

  Trace trace;
};

}  // namespace lfdb::test
