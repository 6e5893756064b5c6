#include "metatheory/totality.h"

#include <fmt/core.h>

#include "metatheory/coverage/coverage.h"
#include "metatheory/modes.h"
#include "metatheory/termination/termination.h"
#include "metatheory/worlds.h"
#include "term/limits.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

// Whether the clause, once its conclusion has matched, runs to its end.
class Progress {
 public:
  Progress(Proof& proof, const Clause& clause)
      : proof_(proof),
        terms_(proof.theory.terms()),
        clause_(clause),
        is_fixed_(clause.outer, true) {
    is_fixed_.resize(clause.size());
  }

  void check(const Modes& modes) {
    guard_stack();
    for (std::size_t i = 0; i < modes.size(); ++i) {
      if (modes[i] == kInput) fix(terms_[clause_.head].first[i], 0);
    }
    for (const Premise& premise : clause_.premises) {
      const Modes& own =
          proof_.require(premise.family, Directive::Total, &clause_).back().subject->modes;
      const std::size_t needed = locals_needed(premise, own);
      for (std::uint32_t i = 0; i < premise.locals.size(); ++i) {
        if (i < needed) choose_variables_of(premise.locals[i].type, i);
        check_hypothesis(premise, i);
      }
      check_output_coverage(proof_, clause_, premise, own, is_fixed_);
      fix(premise.call, premise.locals.size());
      for (std::size_t i = needed; i < premise.locals.size(); ++i)
        choose_variables_of(premise.locals[i].type, i);
    }
    for (std::uint32_t index = 0; index < clause_.size(); ++index) {
      if (clause_.local(index).is_used) choose(index);
    }
  }

 private:
  void fix(Term term, std::uint32_t depth) {
    Occurrences(terms_, [&](std::uint32_t index) {
      is_fixed_.rbegin()[index] = true;
    }).visit(term, depth);
  }

  // The type of a local may mention an output of its own premise. If the inputs do not use that
  // local, the premise can be proved without its block, and weakened. Returns how many locals then
  // remain.
  std::size_t locals_needed(const Premise& premise, const Modes& modes) {
    const std::size_t all = premise.locals.size();
    std::size_t known = 0;
    while (known < all && is_fixed(premise.locals[known].type, known)) ++known;
    if (known == all || !has_free_outputs(proof_, clause_, premise, modes, is_fixed_)) return all;
    std::size_t used = 0;
    for (std::size_t i = 0; i < modes.size(); ++i) {
      if (modes[i] != kInput) continue;
      for (const std::uint32_t index :
           free_variables(terms_, terms_[premise.call].children().subspan(i, 1)))
        used = std::max(used, index < all ? all - index : 0);
    }
    WorldChecker worlds(proof_, proof_.worlds_of(premise.family));
    for (std::size_t count = known + 1; count-- > used;) {
      if (worlds.is_regular(std::span(premise.locals).first(count), premise.family)) return count;
    }
    return all;
  }

  bool is_fixed(Term term, std::uint32_t depth) const {
    bool result = true;
    Occurrences(terms_, [&](std::uint32_t index) {
      result = result && is_fixed_.rbegin()[index];
    }).visit(term, depth);
    return result;
  }

  // A variable that nothing determines may be given any value, if there is one.
  void choose(std::uint32_t index) {
    if (is_fixed_.rbegin()[index]) return;
    is_fixed_.rbegin()[index] = true;
    if (proof_.is_inhabited(clause_.local(index).type)) return;
    throw Failure(fmt::format("in {}, nothing determines `{}`, and its type may be empty",
                              proof_.wording.title(clause_),
                              proof_.wording.printer(clause_).variable_name(index)));
  }
  void choose_variables_of(Term term, std::uint32_t depth) {
    Occurrences(terms_, [&](std::uint32_t index) { choose(index); }).visit(term, depth);
  }

  // Not needed for the claim to be true, but a hypothesis that may fail is surely a mistake.
  void check_hypothesis(const Premise& premise, std::uint32_t number) {
    if (premise.locals[number].is_used ||
        terms_[premise.locals[number].type].form == Form::Constant)
      return;
    const Clause hypothesis = hypothesis_of(proof_.theory.signature(), clause_, premise, number);
    const Knowns total = proof_.usable(hypothesis.family, Directive::Total);
    if (!hypothesis.premises.empty() && !total.empty())
      Progress(proof_, hypothesis).check(total.back().subject->modes);
  }

  Proof& proof_;
  Terms& terms_;
  const Clause& clause_;
  std::vector<bool> is_fixed_;  // by place in the context
};

void check_clause(Proof& proof, const Clause& clause, const Modes& modes) {
  check_modes(proof, clause, modes, Directive::Total);
  Progress(proof, clause).check(modes);
}

// A block's hypothesis covers a case only if it is as good as a clause. Returns why it is not.
std::string fault_of_hypothesis(Proof& proof, const Clause& hypothesis, const Assertion& claim,
                                const Modes& modes) {
  Proof attempt{proof.theory, proof.wording, proof.fuel, proof.skipped};
  try {
    WorldChecker(attempt, attempt.worlds_of(hypothesis.family)).check(hypothesis);
    check_termination(attempt, hypothesis, claim);
    check_clause(attempt, hypothesis, modes);
    return "";
  } catch (const Failure& failure) {
    return failure.what();
  }
}

}  // namespace

void check_totality(Proof& proof, const Assertion& claim) {
  Theory& theory = proof.theory;
  for (const Assertion::Subject& subject : claim.subjects) {
    proof.worlds_of(subject.family);
    for (const ConstantId id : theory.clauses(subject.family))
      check_termination(proof, theory.clause(id), claim);
  }
  for (const Assertion::Subject& subject : claim.subjects) {
    check_input_coverage(proof, subject.family, subject.modes, [&](const Clause& hypothesis) {
      return fault_of_hypothesis(proof, hypothesis, claim, subject.modes);
    });
  }
  for (const Assertion::Subject& subject : claim.subjects) {
    for (const ConstantId id : theory.clauses(subject.family))
      check_clause(proof, theory.clause(id), subject.modes);
  }
}

}  // namespace lfdb::metatheory
