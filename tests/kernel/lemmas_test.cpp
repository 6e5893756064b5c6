// The paper's lemmas, on random terms.
#include "kernel/eta.h"
#include "support/random_terms.h"
#include "term/substitution.h"

namespace lfdb::test {
namespace {

TEST(Lemmas, SubstitutionsCompose) {
  EXPECT_TRUE(rc::check([] {
    RandomCalculus c;
    c.assume();
    const Term x = c.family();
    const Term m = c.object(x);
    c.random.context.push_back(x);
    const Term y = c.family();
    const Term n = c.object(y);
    c.random.context.push_back(y);
    const Term t = c.object(c.family());

    const Term in_turn = instantiate(c.terms, instantiate(c.terms, t, n), m);
    const Term n_after = instantiate(c.terms, n, m);
    const Term x_first = c.terms[instantiate(c.terms, c.lam(t), m)].body();
    RC_ASSERT(in_turn == instantiate(c.terms, x_first, n_after));
    RC_ASSERT(in_turn == instantiate(c.terms, t, TermList{m, n_after}));
  }));
}

TEST(Lemmas, Transitivity) {
  EXPECT_TRUE(rc::check([] {
    RandomCalculus c;
    c.assume();
    const Term x = c.family();
    const Term m = c.object(x);
    Checker outside = c.checker();
    c.random.context.push_back(x);
    const Term family = c.family();
    const Term object = c.object(family);
    c.checker().check_object(object, family);
    outside.check_type(instantiate(c.terms, family, m));
    outside.check_object(instantiate(c.terms, object, m), instantiate(c.terms, family, m));
  }));
}

TEST(Lemmas, Weakening) {
  EXPECT_TRUE(rc::check([] {
    RandomCalculus c;
    c.assume();
    const Term family = c.family();
    const Term object = c.object(family);
    c.assume();
    c.checker().check_object(shift(c.terms, object, 1), shift(c.terms, family, 1));
  }));
}

TEST(Lemmas, SynthesisIsUnique) {
  EXPECT_TRUE(rc::check([] {
    RandomCalculus c;
    c.assume();
    const Term family = c.family(0);
    const Term atomic = c.object(family);
    RC_ASSERT(c.checker().synthesize(atomic) == family);
    if (const Term other = c.family(1); other != family)
      RC_ASSERT_THROWS_AS(c.checker().check_object(atomic, other), Refusal);
  }));
}

TEST(Lemmas, AnExpandedVariableIsAnIdentity) {
  EXPECT_TRUE(rc::check([] {
    RandomCalculus c;
    const Term family = shift(c.terms, c.assume(), 1);
    const Term expanded = eta_expand(c.signature, c.var(0), family);
    c.checker().check_object(expanded, family);
    const Term object = c.object(c.family());
    RC_ASSERT(instantiate(c.terms, object, {&expanded, 1}, 1) == object);
  }));
}

}  // namespace
}  // namespace lfdb::test
