#include <map>
#include <random>

#include <rapidcheck.h>

#include "support/calculus.h"
#include "term/definitions.h"
#include "term/term_table.h"

namespace lfdb::test {
namespace {

// A few children have thousands of parents, so the slots near them overflow and the table grows.
TEST(Terms, HaveOneHandleForEachStructure) {
  Terms terms;
  std::map<std::tuple<std::uint32_t, Term, Term>, Term> model;
  std::vector<Term> made = {terms.variable(0)};
  std::mt19937 random(1);
  const auto child = [&] {
    const std::size_t among = random() % 2 == 0 ? 8 : SIZE_MAX;
    return made[random() % std::min(among, made.size())];
  };
  for (int step = 0; step < 50'000; ++step) {
    const std::tuple key{static_cast<std::uint32_t>(random() % 200), child(), child()};
    const auto& [head, left, right] = key;
    const std::size_t before = terms.size();
    const Term term = terms.variable(head, {left, right});
    const auto [known, is_new] = model.try_emplace(key, term);
    ASSERT_EQ(term, is_new ? Term{static_cast<std::uint32_t>(before)} : known->second);
    if (is_new) made.push_back(term);
  }
  for (const auto& [key, term] : model)
    ASSERT_EQ(terms.variable(std::get<0>(key), {std::get<1>(key), std::get<2>(key)}), term);
}

TEST(Terms, SpellEachIntegerInOneWay) {
  Terms terms;
  for (const auto& [written, canonical] : std::map<std::string, std::string>{
           {"0", "0"}, {"00", "0"}, {"-0", "0"}, {"007", "7"}, {"-07", "-7"}, {"-70", "-70"}})
    EXPECT_EQ(terms.numeral(terms.literal(Form::Integer, written)), canonical);
}

TEST(TermTable, AgreesWithAMapBeforeAndAfterItsArray) {
  EXPECT_TRUE(rc::check([] {
    Terms terms;
    TermTable<std::uint32_t, std::uint32_t> table(terms);
    std::map<std::pair<Term, std::uint32_t>, std::uint32_t> model;
    for (std::uint32_t i = 0; i < 200; ++i) terms.variable(i);
    for (std::uint32_t step = 0; step < 100; ++step) {
      const std::uint32_t index = *rc::gen::resize(100, rc::gen::inRange(0U, 12U));
      const Term term = terms.variable(index < 10 ? index : 200 + step);
      const std::uint32_t rest = *rc::gen::resize(100, rc::gen::inRange(0U, 3U));
      const auto known = model.find({term, rest});
      RC_ASSERT(table.find(term, rest) ==
                (known == model.end() ? std::nullopt : std::optional(known->second)));
      table.insert(term, rest, step);
      model.try_emplace({term, rest}, step);
    }
  }));
}

using Aliases = KernelTest;

TEST_F(Aliases, LeadToTheFirstThatIsMoreThanAName) {
  const ConstantId identity = declare("id", Role::Definition, pi(nat, nat), lam(var(0)));
  const ConstantId two = declare("two", Role::Definition, nat, s(s(z)));
  ConstantId last = two;
  for (int i = 0; i < 100; ++i) {
    const Term before = terms.constant(last);
    last = declare("d", Role::Definition, nat,
                   i % 2 == 0 ? before : terms.constant(identity, {before}));
  }
  EXPECT_EQ(signature.short_body(last), terms.constant(two));
  EXPECT_EQ(head_normal(signature, terms.constant(last)), s(s(z)));
  EXPECT_EQ(refusal(Role::Theorem, vec(terms.constant(last)), nil(s(s(z)))), std::nullopt);
  EXPECT_EQ(refusal(Role::Theorem, vec(terms.constant(last)), nil(s(z))), Rule::OAtom);
}

TEST_F(Aliases, KeepTheOrderOfTheirArguments) {
  const Term binary = pi(nat, pi(nat, nat));
  const ConstantId pair = declare("pair", Role::Object, binary);
  ConstantId last = pair;
  for (int i = 0; i < 7; ++i)
    last =
        declare("flip", Role::Definition, binary, lam(lam(terms.constant(last, {var(0), var(1)}))));
  EXPECT_EQ(head_normal(signature, terms.constant(last, {z, s(z)})),
            terms.constant(pair, {s(z), z}));
}

}  // namespace
}  // namespace lfdb::test
