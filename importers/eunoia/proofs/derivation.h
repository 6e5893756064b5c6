// A proof as a list of steps that have been checked, and the theorem of LF that it comes to.
#pragma once

#include "eunoia/signature/rules.h"

namespace lfdb::eunoia {

// What a step needs to know of a rule.
struct Rule {
  ConstantId id;
  Facts::Condition& condition;
  ConstantId trust;  // the predicate of its lock, or none
  Gathering gathering;
  // Patterns, in the condition's code.
  std::vector<Code::Label> premises;
  std::vector<Code::Label> arguments;
  Code::Label assumption = 0;
  std::size_t steps = 0;
};

struct Step {
  enum class Kind : std::uint8_t {
    Hypothesis,   // `assume`
    Supposition,  // `assume-push`
    Inference,    // `step`
    Discharge,    // `step-pop`
  };

  Kind kind;
  std::uint32_t depth;  // how many scopes are open after it
  Term formula;
  std::uint32_t first = 0;  // its first premise in `Derivation::premises`, or its hypothesis
  std::uint32_t count = 0;
  Term fact = Term::None;    // of its rule's condition
  Term unlock = Term::None;  // if the rule is trusted
  const Rule* rule = nullptr;
};

struct Derivation {
  std::vector<Term> hypotheses;
  std::vector<Step> steps;  // with no scope left open; the last is the conclusion
  std::vector<std::uint32_t> premises;
  std::vector<Term> sort_facts;
};

// Its proof has only the steps that the conclusion needs, and an obligation has the others. All
// the facts are in one lock, since a verdict for each step would cost more than the step.
Declaration theorem_of(const Vocabulary& vocabulary, const Derivation& derivation);
// For a file that has no proof: the theorem that its facts of sorts hold, if it has any.
void declare_sort_facts(Declarer& declarer);

}  // namespace lfdb::eunoia
