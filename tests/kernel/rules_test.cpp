// The rules that CLLF_P shares with LF, each accepting and refusing.
#include "kernel/eta.h"
#include "support/calculus.h"
#include "term/substitution.h"

namespace lfdb::test {
namespace {

using Rules = KernelTest;

TEST_F(Rules, SEmptyHasNoConstants) {
  Environment empty;
  EXPECT_NO_THROW(check_declaration(empty.signature, {"a", Role::Family, type}, *this));
  EXPECT_THROW(check_declaration(empty.signature,
                                 {"a", Role::Object, empty.terms.constant(ConstantId{0})}, *this),
               Refusal);
}

TEST_F(Rules, SKind) {
  EXPECT_EQ(kind_refusal(pi(nat, type)), std::nullopt);
  EXPECT_EQ(refusal(Role::Family, type, nat), Rule::SKind);
  EXPECT_THROW(signature.add("nat", Role::Family, {signature[terms[nat].constant()].address}),
               std::invalid_argument);
}

TEST_F(Rules, SType) {
  EXPECT_EQ(type_refusal(vec(z)), std::nullopt);
  EXPECT_EQ(refusal(Role::Theorem, nat), Rule::SType);
  EXPECT_EQ(refusal(Role::Predicate, nat), Rule::SType);
}

TEST_F(Rules, CEmptyAndCType) {
  Checker checker(signature, *this);
  EXPECT_THROW(checker.synthesize(var(0)), Refusal);
  EXPECT_THROW(checker.assume(vec(var(0))), Refusal);
  checker.assume(nat);
  checker.assume(vec(var(0)));
  EXPECT_EQ(checker.synthesize(var(0)), vec(var(1)));
}

TEST_F(Rules, KType) {
  EXPECT_TRUE(derived_by(Rule::KType, kind_refusal(type)));
  EXPECT_EQ(kind_refusal(nat), Rule::KType);
}

TEST_F(Rules, KPi) {
  EXPECT_TRUE(derived_by(Rule::KPi, kind_refusal(pi(nat, pi(vec(var(0)), type)))));
  EXPECT_EQ(kind_refusal(pi(type, type)), Rule::AConst);
  EXPECT_EQ(kind_refusal(lock(z, type)), Rule::KType);
}

TEST_F(Rules, AConst) {
  EXPECT_TRUE(derived_by(Rule::AConst, type_refusal(nat)));
  EXPECT_EQ(type_refusal(z), Rule::AConst);
  EXPECT_EQ(type_refusal(terms.constant(p)), Rule::AConst);
  EXPECT_EQ(type_refusal(terms.constant(ConstantId{99})), Rule::AConst);
}

TEST_F(Rules, AApp) {
  EXPECT_TRUE(derived_by(Rule::AApp, type_refusal(vec(s(z)))));
  EXPECT_EQ(type_refusal(terms.constant(vector, {z, z})), Rule::AApp);
  EXPECT_EQ(type_refusal(vec(nil(z))), Rule::OAtom);
}

TEST_F(Rules, FAtom) {
  EXPECT_TRUE(derived_by(Rule::FAtom, type_refusal(vec(z))));
  EXPECT_EQ(type_refusal(terms.constant(vector)), Rule::FAtom);
}

TEST_F(Rules, FPi) {
  EXPECT_TRUE(derived_by(Rule::FPi, type_refusal(pi(nat, vec(var(0))))));
  EXPECT_EQ(type_refusal(pi(nat, type)), Rule::AConst);
  EXPECT_EQ(type_refusal(pi(vec(var(0)), nat)), Rule::OVar);
}

TEST_F(Rules, OConst) {
  EXPECT_TRUE(derived_by(Rule::OConst, object_refusal(z, nat)));
  EXPECT_EQ(object_refusal(nat, nat), Rule::OConst);
  EXPECT_EQ(object_refusal(terms.constant(p), nat), Rule::OConst);
}

TEST_F(Rules, OVar) {
  EXPECT_TRUE(derived_by(Rule::OVar,
                         object_refusal(lam(lam(var(0))), pi(nat, pi(vec(var(0)), vec(var(1)))))));
  EXPECT_EQ(object_refusal(lam(var(1)), pi(nat, nat)), Rule::OVar);
}

TEST_F(Rules, OAppSubstitutesHereditarily) {
  const Term higher = pi(pi(nat, nat), vec(var(0, {z})));
  EXPECT_TRUE(
      derived_by(Rule::OApp, object_refusal(postulate(higher, {lam(s(var(0)))}), vec(s(z)))));
  EXPECT_EQ(object_refusal(postulate(higher, {lam(s(var(0)))}), vec(z)), Rule::OAtom);
  EXPECT_EQ(object_refusal(terms.constant(successor, {z, z}), nat), Rule::OApp);
}

TEST_F(Rules, OAtom) {
  EXPECT_TRUE(derived_by(Rule::OAtom, object_refusal(nil(z), vec(z))));
  EXPECT_EQ(object_refusal(nil(z), vec(s(z))), Rule::OAtom);
  EXPECT_EQ(object_refusal(pi(nat, nat), nat), Rule::OAtom);
}

TEST_F(Rules, OAbs) {
  EXPECT_TRUE(derived_by(Rule::OAbs, object_refusal(lam(nil(var(0))), pi(nat, vec(var(0))))));
  EXPECT_EQ(object_refusal(lam(z), nat), Rule::OAbs);
}

TEST_F(Rules, AFunctionMustBeEtaLong) {
  const Term function = pi(pi(nat, nat), pi(nat, nat));
  EXPECT_EQ(object_refusal(lam(var(0)), function), Rule::OAtom);
  EXPECT_EQ(eta_expand(signature, var(0), pi(nat, nat)), lam(var(1, {var(0)})));
  EXPECT_EQ(object_refusal(lam(lam(var(1, {var(0)}))), function), std::nullopt);
}

TEST_F(Rules, DefinitionsUnfoldAndTheoremsDoNot) {
  const Term one = terms.constant(declare("one", Role::Definition, nat, s(z)));
  const Term hidden = terms.constant(declare("hidden", Role::Theorem, nat, s(z)));
  EXPECT_EQ(object_refusal(nil(one), vec(s(z))), std::nullopt);
  EXPECT_EQ(object_refusal(nil(hidden), vec(s(z))), Rule::OAtom);
  EXPECT_EQ(refusal(Role::Theorem, vec(z), z), Rule::OAtom);
}

TEST_F(Rules, ADefinitionMayIgnoreItsArgument) {
  const ConstantId zero = declare("zero", Role::Definition, pi(nat, nat), lam(z));
  EXPECT_EQ(object_refusal(nil(terms.constant(zero, {z})), vec(terms.constant(zero, {s(z)}))),
            std::nullopt);
}

TEST_F(Rules, FAbs) {
  const Term maps = lam(pi(vec(var(0)), nat));
  EXPECT_TRUE(derived_by(Rule::FAbs, refusal(Role::FamilyDefinition, pi(nat, type), maps)));
  EXPECT_EQ(refusal(Role::FamilyDefinition, pi(nat, type), nat), Rule::FAbs);
  const ConstantId defined = declare("maps", Role::FamilyDefinition, pi(nat, type), maps);
  EXPECT_EQ(object_refusal(lam(z), terms.constant(defined, {z})), std::nullopt);
}

TEST_F(Rules, OLiteral) {
  EXPECT_TRUE(derived_by(
      Rule::OLiteral, object_refusal(terms.literal(Form::Integer, "-7"), Terms::integer_type())));
  EXPECT_EQ(object_refusal(terms.literal(Form::Rational, "7/1"), Terms::integer_type()),
            Rule::OAtom);
  EXPECT_EQ(terms.literal(Form::Rational, "2/4"), terms.literal(Form::Rational, "1/2"));
  EXPECT_THROW(terms.literal(Form::Rational, "1/0"), std::invalid_argument);
}

TEST_F(Rules, ObligationsAreChecked) {
  EXPECT_NO_THROW(
      check_declaration(signature, {"d", Role::Object, nat, Term::None, {{z, nat}}}, *this));
  EXPECT_THROW(
      check_declaration(signature, {"d", Role::Object, nat, Term::None, {{z, vec(z)}}}, *this),
      Refusal);
}

// As trees, these have 2^200 nodes.
TEST_F(Rules, NoStepCostsTheSizeOfATree) {
  const ConstantId pair = declare("pair", Role::Object, pi(nat, pi(nat, nat)));
  const auto doubled = [&](Term term) {
    for (int i = 0; i < 200; ++i) term = terms.constant(pair, {term, term});
    return term;
  };
  const Term zero = terms.constant(declare("zero", Role::Definition, nat, z));
  const ConstantId large =
      declare("large", Role::Definition, pi(nat, vec(doubled(var(0)))), lam(nil(doubled(var(0)))));
  EXPECT_EQ(object_refusal(terms.constant(large, {zero}), vec(doubled(z))), std::nullopt);
  EXPECT_EQ(object_refusal(terms.constant(large, {zero}), vec(doubled(s(z)))), Rule::OAtom);
  EXPECT_EQ(instantiate(terms, doubled(var(0)), z), doubled(z));
}

}  // namespace
}  // namespace lfdb::test
