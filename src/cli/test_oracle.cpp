#include "cli/check_options.h"
#include "cli/command.h"
#include "cli/output.h"
#include "memo/behaviour.h"

namespace lfdb::cli {
namespace {

Json behaviour_json(const Behaviour& behaviour) {
  Json result = {{"oracle", behaviour.oracle},
                 {"stored", behaviour.stored},
                 {"variants", behaviour.variants},
                 {"undecided", behaviour.undecided},
                 {"counterexample", Json()}};
  if (const std::optional<Misbehaviour>& pair = behaviour.smallest)
    result["counterexample"] = {{"holds", pair->holds.text()},
                                {"fails", pair->fails.text()},
                                {"relation", pair->relation},
                                {"evidence", pair->evidence}};
  return result;
}

void write_behaviour(const Behaviour& behaviour) {
  if (const std::optional<Misbehaviour>& pair = behaviour.smallest) {
    line("the oracle `{}` is NOT well behaved", behaviour.oracle);
    write_wrapped("  it holds of  " + pair->holds.text(), 15, true);
    write_wrapped("  and fails of " + pair->fails.text(), 15, true);
    line("  which is {} of that{}{}", pair->relation, pair->evidence.empty() ? "" : ": ",
         pair->evidence);
    return;
  }
  line("no fault found in the oracle `{}`: {} of {}{}", behaviour.oracle,
       count_of(behaviour.variants, "variant"), count_of(behaviour.stored, "stored judgement"),
       behaviour.undecided == 0 ? "" : fmt::format("; it left {} undecided", behaviour.undecided));
}

Exit run_test_oracle(const Arguments& arguments) {
  BehaviourTest test{arguments.library(), arguments.operands[0], arguments.number("seed", 0)};
  test.most_questions = arguments.number("count", test.most_questions);
  try {
    const Behaviour behaviour = test_behaviour(options_from(arguments), test);
    arguments.json() ? write_json(behaviour_json(behaviour)) : write_behaviour(behaviour);
    return behaviour.smallest ? Exit::Rejected : Exit::Success;
  } catch (const OracleFault& fault) {
    write_failure(fmt::format("`{}` cannot be tested: {}", test.predicate, fault.what()),
                  arguments.json());
    return Exit::Undecided;
  }
}

}  // namespace

Command test_oracle_command() {
  std::vector<Option> options = oracle_options();
  std::erase_if(options, [](const Option& option) { return option.name == "jobs,j"; });
  options.push_back({"seed", "N", "which variants to try (default: 0)"});
  options.push_back(
      {"count", "N",
       fmt::format("how many at most (default: {})", BehaviourTest().most_questions)});
  return {"test-oracle",
          "PREDICATE",
          1,
          1,
          "tests that an oracle is well behaved, on variants of its stored judgements",
          "lfdb test-oracle Even --seed 7",
          options,
          run_test_oracle};
}

}  // namespace lfdb::cli
