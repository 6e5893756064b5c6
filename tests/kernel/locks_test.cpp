// The rules for the locks of CLLF_P and of CLLF_P?, each accepting and refusing.
#include "kernel/eta.h"
#include "support/calculus.h"
#include "term/substitution.h"

namespace lfdb::test {
namespace {

class Locks : public KernelTest {
 protected:
  Term opened(Term subject) { return terms.constant(locked, {subject, unlock(subject)}); }
  Term found(Term witness) { return terms.constant(sought, {unlock_with(witness)}); }

  const ConstantId locked = declare("locked", Role::Object, pi(nat, lock(var(0), nat)));
  const ConstantId sought = declare("sought", Role::Object, lock_some(vec(var(0))));
  const ConstantId length = declare("length", Role::Object, pi(nat, pi(vec(var(0)), nat)));
};

TEST_F(Locks, FLock) {
  truth = Truth::Fails;
  EXPECT_TRUE(derived_by(Rule::FLock, type_refusal(lock(z, nat))));
  EXPECT_EQ(type_refusal(lock(nil(z), nat)), Rule::OAtom);
  EXPECT_EQ(type_refusal(lock(z, z)), Rule::AConst);
  EXPECT_EQ(type_refusal(terms.lock(successor, z, nat, nat)), Rule::FLock);
}

TEST_F(Locks, OLock) {
  truth = Truth::Fails;
  EXPECT_TRUE(derived_by(Rule::OLock, object_refusal(lock(z, z), lock(z, nat))));
  EXPECT_EQ(object_refusal(lock(s(z), z), lock(z, nat)), Rule::OLock);
  EXPECT_EQ(object_refusal(terms.lock(q, z, nat, z), lock(z, nat)), Rule::OLock);
  EXPECT_EQ(object_refusal(lock(z, z), nat), Rule::OLock);
  EXPECT_EQ(object_refusal(z, lock(z, nat)), Rule::OAtom);
}

TEST_F(Locks, OUnlockAsksThePredicate) {
  EXPECT_TRUE(derived_by(Rule::OUnlock, object_refusal(opened(s(z)), nat)));
  EXPECT_EQ(asked, std::vector{s(z)});
  for (const Truth answer : {Truth::Fails, Truth::Unknown}) {
    truth = answer;
    EXPECT_EQ(object_refusal(opened(z), nat), Rule::OUnlock);
  }
}

TEST_F(Locks, OUnlockMustFitItsLock) {
  for (const Term key : {unlock(s(z)), terms.unlock(q, z, nat), unlock_with(z)}) {
    EXPECT_EQ(object_refusal(terms.constant(locked, {z, key}), nat), Rule::OUnlock);
    EXPECT_TRUE(asked.empty());
  }
  EXPECT_EQ(object_refusal(terms.constant(successor, {z, unlock(z)}), nat), Rule::OUnlock);
}

TEST_F(Locks, FNestedUnlock) {
  truth = Truth::Fails;
  EXPECT_TRUE(derived_by(Rule::FNestedUnlock, type_refusal(lock(z, vec(opened(z))))));
  EXPECT_EQ(type_refusal(lock(s(z), vec(opened(z)))), Rule::OUnlock);
  EXPECT_EQ(type_refusal(terms.lock(q, z, nat, vec(opened(z)))), Rule::OUnlock);
}

TEST_F(Locks, ONestedUnlock) {
  truth = Truth::Fails;
  EXPECT_TRUE(derived_by(Rule::ONestedUnlock, object_refusal(lock(z, s(opened(z))), lock(z, nat))));
  EXPECT_EQ(object_refusal(lock(z, opened(s(z))), lock(z, nat)), Rule::OUnlock);
}

TEST_F(Locks, AGuardDoesNotCoverAVariableBoundInsideIt) {
  truth = Truth::Fails;
  const Term body = var(0, {unlock(z)});
  EXPECT_EQ(object_refusal(lam(lock(z, body)), pi(lock(z, nat), lock(z, nat))), std::nullopt);
  EXPECT_EQ(object_refusal(lock(z, lam(body)), lock(z, pi(lock(z, nat), nat))), Rule::OUnlock);
}

TEST_F(Locks, AGuardEndsWithItsLock) {
  truth = Truth::Fails;
  const Term both = postulate(pi(lock(z, nat), pi(nat, nat)), {lock(z, opened(z)), opened(z)});
  EXPECT_EQ(object_refusal(both, nat), Rule::OUnlock);
}

TEST_F(Locks, ALockedObjectMustBeEtaLong) {
  truth = Truth::Fails;
  const Term identity = pi(lock(z, nat), lock(z, nat));
  EXPECT_EQ(object_refusal(lam(var(0)), identity), Rule::OAtom);
  EXPECT_EQ(eta_expand(signature, var(0), lock(z, nat)), lock(z, var(0, {unlock(z)})));
  EXPECT_EQ(object_refusal(lam(lock(z, var(0, {unlock(z)}))), identity), std::nullopt);
}

TEST_F(Locks, SubstitutionCancelsAnUnlockAgainstALock) {
  EXPECT_EQ(instantiate(terms, s(var(0, {unlock(z)})), lock(z, s(z))), s(s(z)));
  EXPECT_EQ(instantiate(terms, var(0, {unlock_with(s(z))}), lock_some(nil(var(0)))), nil(s(z)));
  EXPECT_THROW(instantiate(terms, var(0, {unlock(z)}), lam(z)), UndefinedSubstitution);
}

TEST_F(Locks, WitnessFLock) {
  EXPECT_TRUE(derived_by(Rule::FLock, type_refusal(lock_some(vec(var(0))))));
  EXPECT_EQ(type_refusal(terms.witness_lock(p, vec(z), vec(var(0)))), Rule::OAtom);
}

TEST_F(Locks, WitnessOLock) {
  EXPECT_TRUE(
      derived_by(Rule::OLock, object_refusal(lock_some(nil(var(0))), lock_some(vec(var(0))))));
  EXPECT_EQ(object_refusal(lock_some(nil(z)), lock_some(vec(var(0)))), Rule::OAtom);
  EXPECT_EQ(object_refusal(lock_some(z), lock(z, nat)), Rule::OLock);
}

TEST_F(Locks, WitnessOUnlock) {
  EXPECT_TRUE(derived_by(Rule::OUnlock, object_refusal(found(s(z)), vec(s(z)))));
  EXPECT_EQ(asked, std::vector{s(z)});
  EXPECT_EQ(object_refusal(found(z), vec(s(z))), Rule::OAtom);
  EXPECT_EQ(object_refusal(found(nil(z)), vec(z)), Rule::OAtom);
  EXPECT_TRUE(asked.empty());
  truth = Truth::Fails;
  EXPECT_EQ(object_refusal(found(z), vec(z)), Rule::OUnlock);
}

TEST_F(Locks, WitnessFNestedUnlock) {
  truth = Truth::Fails;
  const auto family = [&](Term witness) {
    return lock_some(vec(terms.constant(length, {witness, found(witness)})));
  };
  EXPECT_TRUE(derived_by(Rule::FNestedUnlock, type_refusal(family(var(0)))));
  EXPECT_EQ(type_refusal(family(z)), Rule::OUnlock);
}

TEST_F(Locks, WitnessONestedUnlock) {
  truth = Truth::Fails;
  const Term expanded = eta_expand(signature, terms.constant(sought), lock_some(vec(var(0))));
  EXPECT_EQ(expanded, lock_some(found(var(0))));
  EXPECT_TRUE(derived_by(Rule::ONestedUnlock, object_refusal(expanded, lock_some(vec(var(0))))));
  EXPECT_EQ(object_refusal(lock_some(found(s(var(0)))), lock_some(vec(s(var(0))))), Rule::OUnlock);
}

}  // namespace
}  // namespace lfdb::test
