#include "metatheory/progress.h"

#include <fmt/core.h>

#include "metatheory/coverage/coverage.h"
#include "metatheory/modes.h"
#include "metatheory/worlds.h"
#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

class Progress {
 public:
  // Without `descents` it only checks, and appeals to no theorem.
  Progress(ArgumentBuilder& builder, const Clause& clause, const Descents* descents,
           certifier::ClauseProof& result)
      : builder_(builder),
        proof_(builder.proof),
        terms_(proof_.theory.terms()),
        clause_(clause),
        descents_(descents),
        result_(result),
        known_(builder.new_case()) {}

  void run() {
    guard_stack();
    if (descents_ == nullptr) {
      add_context(known_.unknowns, clause_, false);
    } else {
      certifier::Telescope own{.locks = clause_.locks};
      for (std::uint32_t i = clause_.outer; i < clause_.size(); ++i)
        own.types.push_back(clause_.context[i].type);
      known_.enter(own, clause_.constant, clause_.block);
    }
    admit(result_.given);
    if (proof_.trace)
      proof_.trace({0, proof_.wording.head(clause_), proof_.wording.title(clause_)});
    result_.moves.reserve(clause_.premises.size());
    call_premises();
    for (std::uint32_t index = clause_.size() - clause_.outer; index-- > 0;) {
      if (clause_.local(index).is_used && !known_.unknowns[index].exists)
        choose(terms_.variable(index));
    }
  }

 private:
  void admit(std::span<const std::uint32_t> variables) {
    for (const std::uint32_t variable : variables) known_.unknowns.mark_existing(variable);
  }

  // In order of execution, except that one whose locals lack a value waits, if a later one is
  // ready.
  void call_premises() {
    absl::InlinedVector<const Premise*, 8> waiting;
    for (const Premise& premise : clause_.premises) {
      waiting.push_back(&premise);
      for (auto* next = waiting.begin(); next != waiting.end();) {
        if (!call(**next, next == waiting.begin() ? Turn::First : Turn::Early)) {
          ++next;
          continue;
        }
        waiting.erase(next);
        next = waiting.begin();
      }
    }
    for (const Premise* premise : waiting) call(*premise, Turn::Forced);
  }

  enum class Turn : std::uint8_t { First, Early, Forced };

  bool has_inputs(const Goal& goal, const Modes& modes) const {
    const Node atom = terms_[goal.atom];
    for (std::uint32_t i = 0; i < atom.arity; ++i) {
      if (!is_output(modes[i]) && !known_.is_known(atom.first[i], goal.kept, goal.depth()))
        return false;
    }
    return true;
  }

  bool has_size_facts(const Premise& premise) const {
    return descents_ == nullptr || std::ranges::all_of(*descents_, [&](const auto& descent) {
             return descent.first != premise.variable || derived_.contains(descent.second.premise);
           });
  }

  // False if it has to wait.
  bool call(const Premise& premise, Turn turn) {
    const Knowns totals = proof_.require(premise.family, Directive::Total, &clause_);
    const Known& total = *std::ranges::find(totals, totals.back().fact, &Known::fact);
    const Modes& modes = total.subject->modes;
    proof_.require_unlocked(clause_, premise);
    Goal goal{.atom = premise.call};
    for (const Local& local : premise.locals) goal.locals.push_back(local.type);
    if (!keep_locals(goal, modes)) {
      if (turn != Turn::Forced) return false;
      goal.kept.assign(goal.depth(), true);
      for (std::uint32_t i = 0; i < goal.depth(); ++i) choose(lambdas(terms_, i, goal.locals[i]));
    }
    if (turn == Turn::Early && !(has_inputs(goal, modes) && has_size_facts(premise))) return false;
    for (std::uint32_t i = 0; i < goal.depth(); ++i) check_hypothesis(premise, i);

    certifier::Move move{.kept = goal.kept};
    if (descents_ != nullptr) {
      move.call = builder_.appeal(known_, premise.variable, goal, total);
      for (const auto& [user, fact] : *descents_) {
        if (user != premise.variable) continue;
        move.sizes.push_back(builder_.appeal(known_, fact.premise, derived_.at(fact.premise),
                                             fact.known, fact.measure));
      }
    }
    if (proof_.trace) trace(premise, total, move);
    cover_outputs(builder_, known_, clause_, premise, goal, modes, move);
    admit(move.found);
    result_.moves.push_back(std::move(move));
    if (descents_ != nullptr && !descents_->empty()) derived_[premise.variable] = std::move(goal);
    return true;
  }

  // The type of a local may mention what has no value yet. If the inputs do not use that local, the
  // premise can be proved without it, or without its block, and weakened.
  bool keep_locals(Goal& goal, const Modes& modes) {
    goal.kept.assign(goal.depth(), true);
    for (std::uint32_t i = 0; i < goal.depth(); ++i)
      goal.kept[i] = known_.is_known(goal.locals[i], goal.kept, i);
    if (std::ranges::count(goal.kept, false) == 0) return true;
    const ConstantId family = family_of(terms_, goal.atom);
    for (std::uint32_t count = goal.depth(); has_inputs(goal, modes); goal.kept[--count] = false) {
      if (find_fit(proof_, goal, family, proof_.worlds_of(family))) return true;
    }
    return false;
  }

  // A variable that nothing determines may be given any value, if there is one.
  void choose(Term term) {
    certifier::Move move{.found = new_variables(clause_, known_.unknowns, {&term, 1})};
    certifier::Close leaf;
    for (const std::uint32_t variable : move.found) {
      if (leaf.values.emplace_back(proof_.inhabitant(clause_.local(variable).type)) == Term::None)
        throw Failure(nothing_determines(proof_, clause_, variable));
    }
    if (move.found.empty()) return;
    move.cases.emplace_back(std::move(leaf));
    admit(result_.moves.emplace_back(std::move(move)).found);
  }

  // Not needed for the claim to be true, but a hypothesis that may fail is surely a mistake.
  void check_hypothesis(const Premise& premise, std::uint32_t number) {
    if (premise.locals[number].is_used ||
        terms_[premise.locals[number].type].form == Form::Constant)
      return;
    const Clause hypothesis = hypothesis_of(proof_.theory.signature(), clause_, premise, number);
    const Knowns total = proof_.usable(hypothesis.family, Directive::Total);
    if (hypothesis.premises.empty() || total.empty()) return;
    Proof aside = proof_.aside();
    const Fact& fact = *total.back().fact;
    ArgumentBuilder other(aside, &fact, proof_.theory.ledger().theorem(*fact.theorem),
                          total.back().subject - fact.assertion.subjects.data());
    certifier::ClauseProof unused{.given =
                                      given_variables(proof_.theory, hypothesis, other.part.modes)};
    Progress(other, hypothesis, nullptr, unused).run();
  }

  void trace(const Premise& premise, const Known& total, const certifier::Move& move) {
    const Wording& wording = proof_.wording;
    std::string reason = total.fact == builder_.fact
                             ? "by induction"
                             : fmt::format("by the `%total` of `{}`", wording.name(premise.family));
    for (const certifier::Appeal& size : move.sizes)
      reason += fmt::format(", with a `%reduces` of `{}`",
                            wording.name(known_.unknowns.family(size.variable)));
    proof_.trace({1, "<- " + wording.premise(clause_, premise), reason});
  }

  ArgumentBuilder& builder_;
  Proof& proof_;
  Terms& terms_;
  const Clause& clause_;
  const Descents* descents_;
  certifier::ClauseProof& result_;
  Case known_;
  absl::flat_hash_map<std::uint32_t, Goal> derived_;  // the premises so far, if any size is needed
};

}  // namespace

void argue_progress(ArgumentBuilder& builder, const Clause& clause, const Descents& descents,
                    certifier::ClauseProof& result) {
  check_modes(builder.proof, clause, builder.part.modes, Directive::Total);
  Progress(builder, clause, &descents, result).run();
}

void check_progress(const ArgumentBuilder& builder, const Clause& clause,
                    const Descents& descents) {
  Proof aside = builder.proof.aside();
  ArgumentBuilder other(aside, builder.fact, builder.statement,
                        &builder.part - builder.statement.parts.data());
  certifier::ClauseProof unused{.given = given_variables(aside.theory, clause, other.part.modes)};
  argue_progress(other, clause, descents, unused);
}

}  // namespace lfdb::metatheory
