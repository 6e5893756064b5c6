#include <map>
#include <random>
#include <set>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>
#include <fmt/format.h>

#include "metatheory/wording.h"
#include "support/workspace.h"

namespace lfdb::test {
namespace {

// What is proved must be true. Programs are generated, and for each whose claims are all proved,
// proof search tries every small input. The search shares no code with the metatheory.

using metatheory::Check;
using Waived = std::optional<certifier::Rule>;

constexpr const char* kSyntax = R"(
  t : type. z : t. s : t -> t. lam : (t -> t) -> t. n : type. 0 : n. 1+ : n -> n.
  size : t -> n -> type. - : size z 0. - : size (s X) (1+ N) <- size X N.
  - : size (lam M) (1+ N) <- {x} size x 0 -> size (M x) N.
  less : n -> n -> type. - : less 0 (1+ N). - : less (1+ M) (1+ N) <- less M N.
  larger : t -> t -> type. - : larger X Y <- size X M <- size Y N <- less N M.
  void : type. %predicate P = assume.
)";
constexpr std::array kInputs = {"z",
                                "(s z)",
                                "(s (s z))",
                                "(s (s (s z)))",
                                "(lam [x] z)",
                                "(lam [x] x)",
                                "(lam [x] s x)",
                                "(lam [x] s (s x))",
                                "(s (lam [x] x))",
                                "(lam [x] lam [y] x)",
                                "(lam [x] s (lam [y] y))"};

// A text with claims, and queries of its truth. Each is on one line, and `#` keeps its names apart.
struct Experiment {
  std::string text;
  std::string searchable;  // the same, as proof search can run it
  std::string must_end;    // even to run out of fuel refutes the claims
  std::string must_fail;   // only a solution does
};

// Two functions on `t`: `g` gives a subterm, and `f` recurs through it. Each part is
// usually right, and otherwise takes a form that may or may not be a mistake.
class Functions {
 public:
  explicit Functions(std::mt19937& random) : random_(random), claims_unique_(random() % 2 == 0) {
    add("g# : t -> t -> type. %mode g# +X -Y.");
    add("- : g# z z.", {"", "- : g# z (s z).", "- : g# z Y.", "- : g# z z. - : g# z z."});
    add("- : g# (s X) Y <- g# X Y.", {"- : g# (s X) X.", "- : g# (s X) (s (s X)).",
                                      "- : g# (s X) (s Y) <- g# X Y.", "- : g# (s z) z."});
    add("- : g# (lam M) (lam M).",
        {"", "- : g# (lam M) (M z).", "- : g# (lam M) (M (lam M)).", "- : g# (lam [x] M) M."});
    add("%block g#-block : block {x:t} {u:g# x x}.", {"%block g#-block : block {x:t}."});
    add("%worlds (g#-block) (g# _ _). %total X (g# X _). %reduces Y <= X (g# X Y).");
    add(claims_unique_ ? "%unique g# +X -1Y." : "");
    add("f# : t -> t -> type. %mode f# +X -Y.");
    add("- : f# z z.", {"", "- : f# z (s z).", "- : f# z Y.", "- : f# X X."});
    add("- : f# (s X)");
    add("(s Y)", {"Y", "W", "Z", "z"});
    add("<- g# X W", {"<- g# (s X) W", "<- g# W X", "<- g# X (s W)", "<- f# X W"});
    add("<- f# W Y.", {"<- f# (s X) Y.", "<- f# (s W) Y.", "<- f# X (s Y).", "<- f# X Y.",
                       "<- f# W Y <- f# X Y."});
    add("", {"- : f# (s X) z.", "- : f# (s (s X)) X.", "- : f# (lam M) z."});
    add("- : f# (lam M) (lam R) <- {x}");
    add("g# x x -> f# x z ->",
        {"g# x x ->", "f# x z ->", "", "g# x x -> f# x x ->", "g# x (s x) -> f# x z ->"});
    add("f# (M x) (R x).",
        {"f# (M (s x)) (R x).", "f# (M (lam M)) (R x).", "f# (M x) (R z).", "f# (lam M) (R x)."});
    add("%block f#-block : block {x:t} {u:g# x x} {v:f# x z}.",
        {"%block f#-block : block {x:t} {u:g# x x}.",
         "%block f#-block : some {Y:t} block {x:t} {u:g# x x} {v:f# x Y}."});
    add("%worlds (f#-block) (f# _ _).", {"%worlds () (f# _ _)."});
    add("%total X (f# X _).");
    add(claims_unique_ ? "%unique f# +X -1Y." : "");
    add("", {"- : f# X Y <- f# X Y.", "- : g# X (s X)."});
  }

  // A search that does not end, as on an output that is not ground, is an error too.
  Experiment experiment() const {
    Experiment result{text_, text_, "run# : t -> type. - : run# X <- f# X Y <- size Y N. ",
                      "wrong# : t -> type. - : wrong# X <- g# X Y <- larger Y X. "};
    if (claims_unique_) result.must_fail += "- : wrong# X <- f# X Y <- f# X Z <- larger Y Z. ";
    for (const char* input : kInputs) {
      result.must_end += fmt::format("%query 1 1 run# {}. ", input);
      result.must_fail += fmt::format("%query 0 1 wrong# {}. ", input);
    }
    return result;
  }

 private:
  void add(const char* usual, const std::vector<const char*>& others = {}) {
    text_ += !others.empty() && random_() % 8 == 0 ? others[random_() % others.size()] : usual;
    text_ += ' ';
  }

  std::mt19937& random_;
  bool claims_unique_;
  std::string text_;
};

Experiment two_functions(std::mt19937& random) { return Functions(random).experiment(); }

// That an instance of a family is empty. Its constructors have empty types, functions, locks and an
// opaque theorem, which search sees through.
Experiment emptiness(std::mt19937& random) {
  const auto any = [&](std::initializer_list<const char*> choices) {
    return std::data(choices)[random() % choices.size()];
  };
  std::string family =
      fmt::format("%opaque o# : t -> t = [x] {}. p# : t -> type. ", any({"x", "z", "s x"}));
  for (int i = 0; i < 2; ++i) {
    family +=
        any({"- : p# z. ", "- : p# (s X) <- p# X. ", "- : p# (o# z). ", "- : p# (s (o# X)). ",
             "- : p# X <- void. ", "- : %lock P z p# (s z). ", "- : p# (lam [x] X). ",
             "- : p# (lam F) <- {x} p# x -> p# (F x). ", "- : p# (s z) <- (void -> void). ",
             "- : p# (lam [x] x) <- (t -> void). ", "- : p# (lam [x] s (F x)) <- {x} p# (F x). "});
  }
  const char* index =
      any({"z", "(s z)", "(s (s z))", "(lam [x] x)", "(lam [x] z)", "(lam [x] s x)", "(o# z)"});
  const char* hypothesis = any({"", "", "p# (s (s z))", "p# (lam [x] x)", "void"});
  const bool has_block = *hypothesis != '\0';
  return {fmt::format("{}no# : p# {} -> q# -> type. %mode no# +D -Q. %block b# : block {{h : {}}}. "
                      "%worlds ({}) (no# _ _). %total {{}} (no# _ _).",
                      "q# : type. " + family, index, has_block ? hypothesis : "n",
                      has_block ? "b#" : ""),
          absl::StrReplaceAll(family, {{"%opaque", "%abbrev"}, {"%lock P z", ""}}), "",
          fmt::format("%query 0 1 {}{} p# {}.", hypothesis, has_block ? " ->" : "", index)};
}

// The errors, by their line among these.
std::multimap<std::size_t, Diagnostic> errors_in(const std::vector<std::string>& lines,
                                                 const std::function<void(CheckOptions&)>& adjust) {
  Workspace workspace;
  adjust(workspace.options);
  std::string text = kSyntax;
  const std::size_t first = 1 + std::ranges::count(text, '\n');
  for (const std::string& line : lines) text += line + '\n';
  std::multimap<std::size_t, Diagnostic> errors;
  for (const Diagnostic& diagnostic : workspace.check("a.elf", text).diagnostics)
    errors.emplace(diagnostic.line - first, diagnostic);
  return errors;
}

struct Trial {
  std::size_t proved = 0;
  std::set<std::string> untrue;  // of those
};

Trial try_claims(Experiment (*generate)(std::mt19937&), int count, Check skipped,
                 Waived waived = {}) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
  const auto numbered = [](const std::string& text, std::size_t number) {
    return absl::StrReplaceAll(text, {{"#", std::to_string(number)}});
  };
  std::vector<Experiment> experiments;
  std::vector<std::string> lines;
  for (int i = 0; i < count; ++i)
    lines.push_back(numbered(experiments.emplace_back(generate(random)).text, i));
  const auto refused = errors_in(lines, [&](CheckOptions& options) {
    options.skipped_check = skipped;
    options.waived_rule = waived;
  });
  lines.clear();
  for (std::size_t i = 0; i < experiments.size(); ++i) {
    if (refused.contains(i)) continue;
    lines.push_back(numbered(experiments[i].searchable + experiments[i].must_end, i));
    lines.push_back(numbered(experiments[i].must_fail, i));
  }
  Trial trial{lines.size() / 2};
  const auto only_search = [](CheckOptions& options) {
    options.proves_claims = false;
    options.inputs.run_queries = true;
    options.fuel = 400;
  };
  for (const auto& [line, error] : errors_in(lines, only_search)) {
    if (line % 2 == 0 || error.gravity != Gravity::Undecided)
      trial.untrue.insert(lines.at(line / 2 * 2) + error.render(false));
  }
  return trial;
}

TEST(ProvedClaims, AreTrueOfEverySmallInput) {
  for (const auto generate : {two_functions, emptiness}) {
    const Trial trial = try_claims(generate, 600, Check::None);
    EXPECT_GT(trial.proved, 100);
    EXPECT_EQ(trial.untrue, std::set<std::string>{});
  }
}

TEST(ProvedClaims, AreTrueWithAnyCheckOfTheProverOff) {
  for (const Check check :
       {Check::Mode, Check::World, Check::Termination, Check::Reduction, Check::InputCoverage,
        Check::OutputCoverage, Check::Uniqueness, Check::Freezing}) {
    EXPECT_EQ(try_claims(two_functions, 100, check).untrue, std::set<std::string>{})
        << static_cast<int>(check);
  }
  EXPECT_EQ(try_claims(emptiness, 200, Check::InputCoverage).untrue, std::set<std::string>{});
}

TEST(ProvedClaims, WouldNotBeWithARuleOfTheCertifierOffAsWell) {
  using certifier::Rule;
  for (const auto& [check, rule] : {std::pair(Check::World, Rule::World),
                                    {Check::Termination, Rule::Descend},
                                    {Check::Reduction, Rule::Shrink},
                                    {Check::InputCoverage, Rule::Enter},
                                    {Check::OutputCoverage, Rule::Receive},
                                    {Check::Uniqueness, Rule::Agree},
                                    {Check::Freezing, Rule::Freeze}}) {
    EXPECT_FALSE(try_claims(two_functions, 100, check, rule).untrue.empty())
        << metatheory::rule_name(rule);
  }
  EXPECT_FALSE(try_claims(emptiness, 100, Check::InputCoverage, Rule::Enter).untrue.empty());
}

}  // namespace
}  // namespace lfdb::test
