#include <random>

#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "store/database.h"
#include "support/workspace.h"

namespace lfdb::test {
namespace {

// One library in two databases, of which one takes an excerpt whenever it can.
class Twins {
 public:
  Twins() { excerpting_.options.fewest_to_excerpt = 1; }

  // Returns the report of the one that takes excerpts, which must agree with the other's.
  Report check(const std::vector<std::string>& texts) {
    whole_.options.inputs.files.clear();
    for (std::size_t i = 0; i < texts.size(); ++i)
      whole_.options.inputs.files.push_back(whole_.write(fmt::format("{}.elf", i), texts[i]));
    excerpting_.options.inputs = whole_.options.inputs;
    const Report expected = lfdb::check(whole_.options);
    Report report = lfdb::check(excerpting_.options);
    EXPECT_EQ(outcome(report, excerpting_), outcome(expected, whole_))
        << absl::StrJoin(texts, "\n%% next file\n");
    took_excerpt = report.loaded < expected.loaded;
    return report;
  }

  bool took_excerpt = false;

 private:
  // With all that a later check would believe of the snapshot's units.
  static std::string outcome(const Report& report, const Workspace& workspace) {
    std::string text =
        fmt::format("{} {} {}\n", report.checked, report.reused, report.claims_proved);
    for (const Diagnostic& diagnostic : report.diagnostics) text += diagnostic.render(false);
    Database database(workspace.options.database, Database::Access::Read);
    for (Rows rows = database.query("SELECT hex(u.conditions) || hex(u.summary) || "
                                    "hex(t.conditions) || hex(t.journal) FROM placement p"
                                    " JOIN unit u ON u.id = p.unit_id JOIN theory t ON t.unit_id = "
                                    "u.id WHERE p.end_snapshot IS NULL ORDER BY p.rank");
         rows.step();)
      text += Address::of(rows.bytes(0)).hex() + "\n";
    return text;
  }

  Workspace whole_;
  Workspace excerpting_;
};

// `addition` goes into a file that follows the `earlier` ones, and two that it does not need.
struct Edit {
  const char* name;
  std::vector<std::string> earlier;
  const char* addition;
  const char* error;
  bool fits_an_excerpt;
};

std::ostream& operator<<(std::ostream& out, const Edit& edit) { return out << edit.name; }

constexpr const char* kNat = "nat : type. z : nat. ";

class Excerpts : public testing::TestWithParam<Edit> {};

TEST_P(Excerpts, GiveWhatTheWholeLibraryGives) {
  const Edit& edit = GetParam();
  std::vector<std::string> texts = edit.earlier;
  texts.front().insert(0, kNat);
  texts.insert(texts.end(),
               {"idle : type.", "last : type.", "edited : type. ", "after : edited -> type."});
  Twins twins;
  expect_outcome(twins.check(texts), {});
  texts.rbegin()[1] += edit.addition;
  expect_outcome(twins.check(texts), {edit.name, "", edit.error});
  EXPECT_EQ(twins.took_excerpt, edit.fits_an_excerpt);
}

constexpr const char* kTotalOnZ =
    "f : nat -> type. %mode f +N. - : f z. %worlds () (f _). %total {} (f _).";

INSTANTIATE_TEST_SUITE_P(
    Reuse, Excerpts,
    testing::Values(
        Edit{"Definition", {""}, "d : nat = z.", nullptr, true},
        Edit{"UpperCaseConstant", {"", "X : nat."}, "p : nat -> type. c : p X.", nullptr, true},
        Edit{"Shadowed", {"", "z : nat -> nat."}, "d : nat = z.", "type mismatch", false},
        Edit{"LaterFixity",
             {"+ : nat -> nat -> nat.", "%infix left 1 +."},
             "d = z + z.",
             nullptr,
             true},
        Edit{"Repeated", {"t : type.", "t : type."}, "t : type.", nullptr, true},
        Edit{"RepeatedAnonymously", {"_ = z.", "other : type."}, "_ = z.", nullptr, false},
        Edit{"UnnamedConstructor", {"", "s : nat -> nat."}, kTotalOnZ, "no clause for", false},
        Edit{"UnnamedClause", {"p : nat -> type.", "- : p z."}, "%solve d : p _.", nullptr, true},
        Edit{"Lemma",
             {"", "g : nat -> type. %mode g +N.", "- : g N.", "%worlds () (g _).",
              "%total {} (g _)."},
             "f : nat -> type. %mode f +N. - : f N <- g N. %worlds () (f _). %total {} (f _).",
             nullptr,
             true},
        Edit{"Blocks",
             {"%block one : block {x : nat}.", "%block both = (one).",
              "g : nat -> type. %worlds (both) (g _)."},
             "f : type. - : f <- {x} g x. %worlds () (f).",
             nullptr,
             true},
        Edit{"FrozenByAnUnrelatedClaim", {"", kTotalOnZ}, "s : nat -> nat.", "frozen", false},
        Edit{"StillOpen", {""}, "s : nat -> nat.", nullptr, true},
        Edit{"SubordinateThroughAnother",
             {"mid : type. top : type.", "m : nat -> mid.", "%subord (mid top).",
              "%worlds () (top)."},
             "f : type. - : f <- (nat -> top). %worlds () (f).",
             "fits no block",
             false},
        Edit{"Thawed", {kTotalOnZ, "%thaw nat."}, "d : nat = z.", nullptr, false},
        Edit{"Misspelt", {"", "successor : nat -> nat."}, "d = sucessor z.", "`successor`", false},
        Edit{"Lock",
             {"%predicate P = assume. k : %lock P z nat."},
             "d = %unlock k.",
             nullptr,
             false}),
    testing::PrintToStringParamName());

// A statement that may or may not be right where it is put.
std::string random_statement(std::mt19937& random) {
  static const std::vector<std::string> forms = {
      "t@ : type.",
      "t@ : type. c@ : t@.",
      "c@# : t# -> t@.",
      "- : t@.",
      "_ = c@.",
      "d@ = c#.",
      "%abbrev t@ = t#.",
      "%name t@ N#.",
      "%prefix 1 c@#.",
      "%subord (t@ t#).",
      "%freeze t@.",
      "%block b@ : block {x : t#}.",
      "%block b@ = (b#).",
      "f@ : t@ -> type. %mode f@ +X.",
      "- : f@ c@.",
      "- : f@ X.",
      "- : f@ X <- f# c#.",
      "- : f@ X <- {x} f# x.",
      "%worlds () (f@ _).",
      "%worlds (b#) (f@ _).",
      "%total X (f@ X).",
      "%covers f@ +X.",
      "%solve _ : t@.",
      "g@ : t# -> type. %mode g@ +X. - : g@ c#. %worlds () (g@ _). %total X (g@ X).",
      "g@ : t# -> type. %mode g@ +X. - : g@ X <- g# _. %worlds () (g@ _)."};
  const auto digit = [&] { return std::to_string(random() % 4); };
  const std::string& form = forms[random() % forms.size()];
  return absl::StrReplaceAll(form, {{"@", digit()}, {"#", digit()}}) + "\n";
}

TEST(Reuse, ExcerptsAgreeWithTheWholeLibraryUnderRandomEdits) {
  constexpr unsigned kSeeds = 2;
  constexpr int kEdits = 120;
  int excerpts = 0;
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    std::mt19937 random(seed);
    std::vector<std::string> texts = {"t0 : type. t1 : type. t2 : type. t3 : type.\n",
                                      "c0 : t0. c1 : t1.\n", "c2 : t2. c3 : t3.\n"};
    while (texts.size() < 8) texts.push_back(fmt::format("own{} : type.\n", texts.size()));
    Twins twins;
    for (int edit = 0; edit < kEdits && !HasFailure(); ++edit) {
      std::vector<std::string> edited = texts;
      edited[2 + random() % (texts.size() - 2)] += random_statement(random);
      if (twins.check(edited).snapshot) texts = edited;
      excerpts += twins.took_excerpt ? 1 : 0;
    }
  }
  EXPECT_GT(excerpts, kSeeds * kEdits / 20);
}

}  // namespace
}  // namespace lfdb::test
