#include "check/solve.h"

#include "cli/check_output.h"
#include "cli/opened_library.h"

namespace lfdb::cli {
namespace {

Exit run_solve(const Arguments& arguments) {
  OpenedLibrary opened(arguments);
  Environment& environment = opened.library.environment();
  const Source goal("<goal>", repair_utf8(arguments.operands[0]));
  Solutions solutions;
  try {
    solutions = solve(environment, goal.text(),
                      std::max<std::uint64_t>(arguments.number("solutions", 1), 1),
                      arguments.number("fuel", Search::kDefaultFuel));
  } catch (const Problem& problem) {
    return write_problem(problem, goal, environment, arguments.json());
  }
  Json found = Json::array();
  for (const auto& [values, proof] : solutions.found) {
    Json& item = found.emplace_back(Json{{"values", Json::object()}, {"proof", proof}});
    for (const auto& [name, value] : values) item["values"][name] = value;
    if (!solutions.proof_name.empty()) item["values"][solutions.proof_name] = proof;
    if (arguments.json()) continue;
    if (found.size() > 1) line("");
    for (const auto& [name, value] : values) line("{} = {}", name, value);
    line("{} {}", solutions.proof_name.empty() ? "proof:" : solutions.proof_name + " =", proof);
  }
  if (arguments.json()) {
    write_json({{"solutions", found}, {"out_of_fuel", solutions.out_of_fuel}});
  } else if (solutions.out_of_fuel || found.empty()) {
    line("{}", solutions.out_of_fuel ? "out of fuel; --fuel raises the limit" : "no proof");
  }
  if (solutions.out_of_fuel) return Exit::Undecided;
  return found.empty() ? Exit::Rejected : Exit::Success;
}

}  // namespace

Command solve_command() {
  return {"solve",
          "[NAME :] TYPE",
          1,
          1,
          "searches the library's clauses for a proof, which the kernel then checks",
          "lfdb solve 'plus (s z) (s z) N'",
          {{"solutions", "N", "how many to look for (default: 1)"},
           {"fuel", "STEPS", "how many clauses to try in all"}},
          run_solve};
}

}  // namespace lfdb::cli
