#include "cli/opened_library.h"
#include "print/derivation_latex.h"
#include "store/graph.h"
#include "verify/claims.h"
#include "verify/replay.h"

namespace lfdb::cli {
namespace {

constexpr std::uint64_t kDefaultDepth = 40;
constexpr std::uint64_t kGreatestDepth = 10'000;

void add_tree(const CaseTree& tree, std::uint64_t depth, bool is_text, Json& result) {
  Json steps = Json::array();
  Json cases = Json::array();
  if (is_text)
    line("% the cases of {}{}", tree.claim, is_certified(tree.directive) ? "  % as certified" : "");
  for (const auto& [level, subject, remark, as_case] : tree.lines) {
    if (as_case && as_case->first <= depth)
      cases.push_back({{"depth", as_case->first}, {"text", subject + "  % " + as_case->second}});
    if (level > depth) continue;
    steps.push_back({{"depth", level}, {"text", subject}, {"remark", remark}});
    if (is_text) line("{:{}}{}  % {}", "", 2 * level, subject, remark);
  }
  if (tree.directive == Directive::Total || tree.directive == Directive::Covers)
    result["claims"].push_back({{"text", tree.claim}, {"cases", cases}});
  if (is_certified(tree.directive))
    result["certificates"].push_back({{"text", tree.claim}, {"steps", steps}});
}

Exit run_derive(const Arguments& arguments) {
  const std::string format = arguments.format({"text", "json", "latex"});
  OpenedLibrary opened(arguments);
  const ConstantId id = opened.library.find(arguments.operands[0]);
  const Constant& constant = opened.library.environment().signature[id];
  const std::uint64_t depth = std::min(arguments.number("depth", kDefaultDepth), kGreatestDepth);
  Json result = {{"name", constant.name},
                 {"rule", is_family(constant.role) ? "S·Kind" : "S·Type"},
                 {"premises", Json::array()}};
  LatexDerivations latex;
  for (const auto& [name, derivation] : replay(opened.library, id, depth)) {
    if (format == "json") {
      result["premises"].emplace_back(derivation_json(derivation))["part"] = name;
    } else if (format == "latex") {
      latex.add(name, derivation);
    } else {
      line("% {}\n{}", name, derivation_text(derivation));
    }
  }
  const bool may_have_cases =
      constant.role == Role::Family && format != "latex" && !claims_on(opened.library, id).empty();
  for (const CaseTree& tree :
       may_have_cases ? case_trees(opened.library, id) : std::vector<CaseTree>{})
    add_tree(tree, depth, format == "text", result);
  if (format == "json") write_json(result);
  if (format == "latex") write_raw(latex.finish());
  return Exit::Success;
}

}  // namespace

Command derive_command() {
  return {
      "derive",
      "NAME",
      1,
      1,
      "shows the kernel's derivation of a declaration, rule by rule, and its claims' certificates",
      "lfdb derive main-theorem --depth 4 --format latex",
      {{"depth", "N", fmt::format("cut the tree below this level (default: {})", kDefaultDepth)},
       {"format", "text|json|latex", "latex is a document, or a part of one with bussproofs"}},
      run_derive};
}

}  // namespace lfdb::cli
