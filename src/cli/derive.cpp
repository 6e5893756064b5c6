#include "cli/opened_library.h"
#include "print/derivation_latex.h"
#include "store/graph.h"
#include "verify/claims.h"
#include "verify/replay.h"

namespace lfdb::cli {
namespace {

constexpr std::uint64_t kDefaultDepth = 40;
constexpr std::uint64_t kGreatestDepth = 10'000;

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
  for (const auto& [claim, is_certificate, cases] :
       may_have_cases ? case_trees(opened.library, id) : std::vector<CaseTree>{}) {
    Json& tree = result["claims"].emplace_back(
        Json{{"text", claim}, {"certified", is_certificate}, {"cases", Json::array()}});
    if (format == "text")
      line("% the cases of {}{}", claim, is_certificate ? "  % as certified" : "");
    for (const auto& [level, text] : cases) {
      if (level > depth) continue;
      tree["cases"].push_back({{"depth", level}, {"text", text}});
      if (format == "text") line("{:{}}{}", "", 2 * level, text);
    }
  }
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
