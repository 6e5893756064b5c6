#include "metatheory/uniqueness.h"

#include <fmt/core.h>

#include "metatheory/coverage/case_printer.h"
#include "metatheory/modes.h"
#include "metatheory/worlds.h"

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
  Case context(theory.ledger(), subject.family, worlds);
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
      const Case::Instance instance = context.add_instance(*block);
      for (const Clause& hypothesis : hypotheses) {
        WorldChecker(proof, worlds).check(hypothesis);
        add(hypothesis,
            fmt::format("a hypothesis of {} `{}`", copy == 0 ? "the block" : "another",
                        block->name),
            context.unknowns.type_of(instance.variable(hypothesis.entry)));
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

std::optional<Case::Outcome> identify(ArgumentBuilder& builder, Case& known, std::uint32_t first,
                                      std::uint32_t second, certifier::Cases& cases) {
  const ConstantId family = known.unknowns.family(first);
  for (const Known& unique : builder.proof.usable(family, Directive::Unique)) {
    const Goal left = known.goal_of(first);
    const Goal right = known.goal_of(second);
    if (known.terms[left.atom].form != Form::Constant ||
        !known.ledger.is_below(family, known.family))
      break;
    const Case::Mark before = known.mark();
    const std::optional<Case::Outcome> outcome = known.identify(left, right, unique.subject->modes);
    const bool is_news = outcome == Case::Outcome::Clash ||
                         (outcome == Case::Outcome::Unified &&
                          known.mark().unknowns.assignments > before.unknowns.assignments);
    known.undo(before);
    if (!is_news) continue;
    try {
      cases.emplace_back(certifier::Identify{builder.appeal(known, first, left, unique), second});
    } catch (const Failure&) {
      continue;  // it is not true in these worlds
    } catch (const Unproved&) {
      continue;
    }
    return known.identify(left, right, unique.subject->modes);
  }
  return std::nullopt;
}

void argue_uniqueness(ArgumentBuilder& builder) {
  Proof& proof = builder.proof;
  const Modes& modes = builder.part.modes;
  certifier::Cases& cases = builder.argument.cases;
  Case known = builder.new_case();
  const std::uint32_t first = known.add_derivation(modes);
  const std::uint32_t second = known.add_derivation(modes, known.unknowns.type_of(first));
  const auto close = [&](const Parts& left, const Parts& right) {
    for (std::uint32_t i = left.count == right.count ? left.count : 0; i-- > 0;) {
      const auto outcome = identify(builder, known, left.first + i, right.first + i, cases);
      if (outcome == Case::Outcome::Clash) return;
      if (outcome) i = left.count;
    }
    cases.emplace_back(certifier::Close());
    const Node a = known.terms[known.unknowns.type_of(first)];
    const Node b = known.terms[known.unknowns.type_of(second)];
    for (std::size_t i = 0; i < modes.size() && proof.skipped != Check::Uniqueness; ++i) {
      if (modes[i] == kUniqueOutput && !known.unknowns.equal(a.first[i], b.first[i]))
        throw Failure(fmt::format("these inputs may have several outputs: {}",
                                  print_case(proof, known, known.family, a.children(), {})));
    }
    if (proof.trace)
      proof.trace(
          {0, print_case(proof, known, known.family, a.children(), {}), "has no other outputs"});
  };
  builder.split(known, first, [&](const Case::Head&, const Parts& left) {
    builder.split(known, second,
                  [&](const Case::Head&, const Parts& right) { close(left, right); });
  });
}

}  // namespace lfdb::metatheory
