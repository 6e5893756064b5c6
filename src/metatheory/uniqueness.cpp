#include "metatheory/uniqueness.h"

#include <fmt/core.h>

#include "metatheory/coverage/case.h"
#include "metatheory/coverage/case_printer.h"
#include "metatheory/modes.h"

namespace lfdb::metatheory {
namespace {

// A clause or a hypothesis, at unknowns of its own.
struct Rival {
  std::string title;
  TermList inputs;  // none in the place of any other argument
};

}  // namespace

void check_uniqueness(Proof& proof, const Assertion::Subject& subject) {
  Theory& theory = proof.theory;
  const Worlds& worlds = proof.worlds_of(subject.family);
  if (proof.skipped == Check::Uniqueness) return;
  Case context(proof, subject.family, worlds);
  std::vector<Rival> rivals;
  const auto add = [&](const Clause& clause, std::string title, Term type) {
    check_modes(proof, clause, subject.modes, Directive::Unique);
    for (const Premise& premise : clause.premises) proof.require_unlocked(clause, premise);
    TermList spine;
    const TermSpan arguments =
        theory.terms()[context.open(type, {}, clause.constant, spine)].children();
    Rival& rival = rivals.emplace_back(Rival{std::move(title)});
    for (std::size_t i = 0; i < arguments.size(); ++i)
      rival.inputs.push_back(subject.modes[i] == kInput ? arguments[i] : Term::None);
  };
  for (const ConstantId id : theory.clauses(subject.family))
    add(theory.clause(id), proof.wording.title(theory.clause(id)), theory.classifier(id));
  // Two instances of each block show every way in which its hypotheses can meet.
  for (const Block* block : worlds) {
    const auto hypotheses = theory.hypotheses({block}, subject.family);
    for (int copy = 0; copy < 2 && !hypotheses.empty(); ++copy) {
      const std::uint32_t first = context.add_instance(*block).first;
      for (const auto& [own, hypothesis] : hypotheses) {
        WorldChecker(proof, worlds).check(hypothesis);
        add(hypothesis,
            fmt::format("a hypothesis of {} `{}`", copy == 0 ? "the block" : "another",
                        block->name),
            context.unknowns.type_of(first + hypothesis.outer));
      }
    }
  }
  context.instances.clear();
  const auto given = [](TermList inputs) {
    inputs.erase(std::remove(inputs.begin(), inputs.end(), Term::None), inputs.end());
    return inputs;
  };
  for (std::size_t i = 0; i < rivals.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Case::Mark before = context.mark();
      if (context.unknowns.unify(given(rivals[j].inputs), given(rivals[i].inputs)) !=
          Unknowns::Outcome::Clash) {
        throw Failure(fmt::format(
            "{} and {} may accept the same inputs\nboth match: {}", rivals[j].title,
            rivals[i].title, print_case(proof, context, subject.family, rivals[j].inputs, {})));
      }
      context.undo(before);
    }
  }
}

}  // namespace lfdb::metatheory
