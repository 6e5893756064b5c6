#include <random>
#include <set>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>
#include <fmt/format.h>

#include "support/workspace.h"

namespace lfdb::test {
namespace {

// What is proved must be true. Programs are generated, and for each whose claims are all proved,
// proof search tries every small input. The search shares no code with the metatheory.

using metatheory::Check;

constexpr const char* kSyntax = R"(
  t : type. z : t. s : t -> t. lam : (t -> t) -> t. n : type. 0 : n. 1+ : n -> n.
  size : t -> n -> type. - : size z 0. - : size (s X) (1+ N) <- size X N.
  - : size (lam M) (1+ N) <- {x} size x 0 -> size (M x) N.
  less : n -> n -> type. - : less 0 (1+ N). - : less (1+ M) (1+ N) <- less M N.
  larger : t -> t -> type. - : larger X Y <- size X M <- size Y N <- less N M.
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

// Two functions on `t`, on one line: `g` gives a subterm, and `f` recurs through it. Each part is
// usually right, and otherwise takes a form that may or may not be a mistake.
class Program {
 public:
  Program(std::mt19937& random, int number)
      : random_(random), number_(number), claims_unique_(random() % 2 == 0) {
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

  std::string text;

  // On one line. A search that does not end, as on an output that is not ground, is an error too.
  std::string experiments() const {
    std::string all =
        "run# : t -> type. - : run# X <- f# X Y <- size Y N. "
        "all# : t -> type. - : all# X <- run# X <- less 0 0. "
        "wrong# : t -> type. - : wrong# X <- g# X Y <- larger Y X. ";
    if (claims_unique_) all += "- : wrong# X <- f# X Y <- f# X Z <- larger Y Z. ";
    for (const char* input : kInputs)
      all +=
          fmt::format("%query 1 1 run# {0}. %query 0 * all# {0}. %query 0 * wrong# {0}. ", input);
    return numbered(all);
  }

 private:
  void add(const char* usual, const std::vector<const char*>& others = {}) {
    text += numbered(!others.empty() && random_() % 8 == 0 ? others[random_() % others.size()]
                                                           : usual) +
            " ";
  }
  std::string numbered(const std::string& part) const {
    return absl::StrReplaceAll(part, {{"#", std::to_string(number_)}});
  }

  std::mt19937& random_;
  int number_;
  bool claims_unique_;
};

// Which of the lines get an error.
std::set<std::size_t> refused_lines(const std::vector<std::string>& lines,
                                    const std::function<void(CheckOptions&)>& adjust) {
  Workspace workspace;
  adjust(workspace.options);
  const std::string syntax = kSyntax;
  std::set<std::size_t> refused;
  for (const Diagnostic& diagnostic :
       workspace.check("a.elf", fmt::format("{}{}", syntax, fmt::join(lines, "\n"))).diagnostics)
    refused.insert(diagnostic.line - 1 - std::ranges::count(syntax, '\n'));
  return refused;
}

struct Trial {
  std::size_t proved = 0;
  std::vector<std::string> untrue;  // of those
};

Trial try_programs(int count, Check skipped) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
  std::vector<Program> programs;
  std::vector<std::string> lines;
  for (int i = 0; i < count; ++i) lines.push_back(programs.emplace_back(random, i).text);
  const std::set<std::size_t> refused =
      refused_lines(lines, [&](CheckOptions& options) { options.skipped_check = skipped; });
  lines.clear();
  for (std::size_t i = 0; i < programs.size(); ++i) {
    if (!refused.contains(i)) lines.push_back(programs[i].text + programs[i].experiments());
  }
  Trial trial{lines.size()};
  const auto only_search = [](CheckOptions& options) {
    options.proves_claims = false;
    options.inputs.run_queries = true;
    options.fuel = 400;
  };
  for (const std::size_t line : refused_lines(lines, only_search))
    trial.untrue.push_back(lines.at(line));
  return trial;
}

TEST(ProvedClaims, AreTrueOfEverySmallInput) {
  const Trial trial = try_programs(600, Check::None);
  EXPECT_GT(trial.proved, 100);
  EXPECT_EQ(trial.untrue, std::vector<std::string>{});
}

TEST(ProvedClaims, WouldNotBeWithoutEachOfTheChecks) {
  for (const Check check :
       {Check::Mode, Check::World, Check::Termination, Check::Reduction, Check::InputCoverage,
        Check::OutputCoverage, Check::Uniqueness, Check::Freezing}) {
    EXPECT_FALSE(try_programs(100, check).untrue.empty()) << static_cast<int>(check);
  }
}

}  // namespace
}  // namespace lfdb::test
