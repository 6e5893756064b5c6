#include "elab/elaborator.h"
#include "print/macro_folder.h"
#include "print/term_printer.h"
#include "support/random_terms.h"
#include "term/limits.h"
#include "twelf/importer.h"

namespace lfdb::test {
namespace {

Term read(Environment& environment, const std::string& text, Term type) {
  Arena arena;
  NoWitnesses witnesses;
  return Elaborator(environment, witnesses)
      .object(twelf::parse_term(text, {}, environment.scope, arena, {}), type);
}

TEST(Printer, TextReadsBackAsTheSameTerm) {
  EXPECT_TRUE(rc::check([] {
    RandomCalculus c;
    c.environment.scope.add_note(c.successor, NoteKind::Fixity,
                                 RandomTerms::below(2) == 0 ? "prefix 5" : "postfix 5");
    c.environment.scope.add_note(c.environment.scope.lookup("length").id, NoteKind::Fixity,
                                 RandomTerms::below(2) == 0 ? "infix left 3" : "infix right 7");
    const Term type = c.family();
    const Term object = c.object(type);
    const std::string text = TermPrinter(c.environment, kFaithful).print(object);
    RC_LOG() << text;
    RC_ASSERT(read(c.environment, text, type) == object);
  }));
}

TEST(Printer, ElidesAHeavilySharedTerm) {
  Calculus c;
  const ConstantId pair = c.declare("pair", Role::Object, c.pi(c.nat, c.pi(c.nat, c.nat)));
  Term term = c.z;
  for (int i = 0; i < 100; ++i) term = c.terms.constant(pair, {term, term});
  const std::string text = TermPrinter(c.environment, {}).print(term);
  EXPECT_LT(text.size(), 20'000);
  EXPECT_NE(text.find("…"), std::string::npos);
  EXPECT_THROW(TermPrinter(c.environment, {.complete = true}).print(term), LimitExceeded);
}

TEST(Printer, FoldsMacrosAgain) {
  Calculus c;
  const ConstantId twice =
      c.declare("twice", Role::Definition, c.pi(c.nat, c.nat), c.lam(c.s(c.s(c.var(0)))));
  const Term three = c.s(c.s(c.s(c.z)));
  EXPECT_EQ(MacroFolder(c.environment).fold(three), three);
  c.environment.scope.declare_unnamed(twice, {.style = Style::Macro});
  EXPECT_EQ(MacroFolder(c.environment).fold(three), c.terms.constant(twice, {c.s(c.z)}));
}

}  // namespace
}  // namespace lfdb::test
