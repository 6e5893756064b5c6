#include "print/term_printer.h"
#include "store/library.h"
#include "support/random_terms.h"
#include "support/workspace.h"

namespace lfdb::test {
namespace {

Address address_of(Workspace& workspace, const std::string& text, const std::string& name) {
  const Report report = workspace.check("a.lfp", text);
  if (!report.snapshot) throw std::logic_error(report.diagnostics.at(0).render(false));
  Database database(workspace.options.database, Database::Access::Read);
  const Library library(database, accepted_library(database, "main"));
  return library.environment().signature[library.find(name)].address;
}

TEST(Addresses, AreBlindToBinderNames) {
  Workspace workspace;
  const std::string signature =
      "%predicate P = assume. nat : type. z : nat. s : nat -> nat. vec : nat -> type. nil : {n} "
      "vec n. "
      "length : {n} vec n -> nat. fix : (nat -> nat) -> nat. locked : {n:nat} %lock P n nat. "
      "sought : %lock P {n} vec n -> nat. boxed : {n:nat} (%lock P n nat) -> nat. ";
  EXPECT_TRUE(rc::check([&] {
    RandomCalculus c;
    const Term domain = c.assume();
    const Term type = c.pi(domain, c.family());
    c.random.context.clear();
    const Term object = c.object(type);
    const BinderNames names = {{object, "renamed"}, {type, "other"}};
    const auto text = [&](const BinderNames* hints) {
      TermPrinter printer(c.environment, kFaithful, hints);
      const std::string classifier = printer.print(type);
      return signature + "d : " + classifier + " = " + printer.print(object) + ".";
    };
    RC_ASSERT(text(nullptr) != text(&names));
    RC_ASSERT(address_of(workspace, text(nullptr), "d") ==
              address_of(workspace, text(&names), "d"));
  }));
}

TEST(Addresses, CoverWhatTheyMustAndNoMore) {
  Workspace workspace;
  const auto last = [&](const std::string& text) {
    return address_of(workspace, "o : type. a : o. b : o. p : o -> type. " + text, "c");
  };
  EXPECT_NE(last("c : o = a."), last("c : o = b."));
  EXPECT_NE(last("c : o = a."), last("%opaque c : o = a."));
  EXPECT_NE(last("c : o."), last("c : o. c : o."));
  EXPECT_NE(address_of(workspace, "o : type. a : o.", "a"),
            address_of(workspace, "o : type. b : o.", "b"));
  EXPECT_EQ(last("%opaque c : o = a."), last("%opaque c : o = b."));
  EXPECT_EQ(last("c : p X."), last("\n\nc : {y} p y. %prefix 3 c."));
}

}  // namespace
}  // namespace lfdb::test
