#include "check/goal_check.h"

#include <fmt/core.h>

#include "analysis/subterms.h"
#include "elab/search/counting.h"
#include "kernel/conversion.h"
#include "kernel/eta.h"
#include "metatheory/inclusion.h"
#include "print/declaration_printer.h"

namespace lfdb {

GoalCheck::GoalCheck(CheckState& state, FileSession& session)
    : state_(state),
      files_(session),
      session_(session.for_importer()),
      environment_(session_.environment),
      facts_before_(session.claims().theory().now().facts) {
  session.claims().settled().prover().allow_late_claims();
}

GoalOutcome GoalCheck::attempt(std::size_t number, UnitRecord& unit) {
  const auto& [goal, source, span] = files_.goals()[number];
  GoalOutcome outcome{.kind = goal.kind, .name = goal.name, .subjects = goal.claim.families};
  const auto draft = std::make_shared<UnitDraft>(native_language(), source, span);
  Report report = std::exchange(state_.report, {});
  files_.perform(draft, [&, &goal = goal, span = span] {
    session_.statements.run(span, [&] {
      if (goal.kind == ChallengeGoal::Kind::Object) return meet_object(goal, span, outcome);
      if (goal.kind != ChallengeGoal::Kind::Query) return meet_claim(number, span, outcome);
      outcome.subjects = {goal.statement};
      meet_query(goal, span);
    });
  });
  files_.claims().settled();
  draft->finish(state_);
  std::swap(report, state_.report);
  unit = std::move(draft->record);

  const auto is_checked = [](const auto& claim) { return claim.status == Claim::Status::Checked; };
  if (!draft->has_failed && std::ranges::all_of(unit.claims, is_checked)) return outcome;
  outcome.gravity =
      std::max(report.gravity(), report.skipped > 0 ? Gravity::Undecided : Gravity::Warning);
  if (outcome.gravity == Gravity::Warning) outcome.gravity = Gravity::Rejected;
  outcome.reason = !report.diagnostics.empty() ? report.diagnostics.front().message()
                   : report.skipped > 0        ? "it depends on a statement that has an error"
                                               : "claims are not checked here";
  return outcome;
}

void GoalCheck::meet_object(const ChallengeGoal& goal, Span span, GoalOutcome& outcome) {
  const Signature& signature = environment_.signature;
  const Binding binding = environment_.scope.lookup(goal.name);
  if (binding.state == Binding::State::Failed) throw DependsOnFailure();
  if (binding.state != Binding::State::Constant ||
      (signature[binding.id].role != Role::Definition &&
       signature[binding.id].role != Role::Theorem))
    throw Problem(span, fmt::format("`{}` is not defined", goal.name));
  const std::string name = "%met " + goal.name;
  const Elaborated theorem{{name, Role::Theorem, environment_.terms.constant(goal.statement),
                            proof_by(binding.id, signature.body(goal.statement), span)}};
  const Address key = Hasher().text(name).finish();
  outcome.subjects = {session_.declarations.declare({key, key}, theorem, span)};
}

// The constant, under as many of the type's binders as determine its implicit arguments.
Term GoalCheck::proof_by(ConstantId constant, Term type, Span span) {
  const Signature& signature = environment_.signature;
  Terms& terms = environment_.terms;
  if (Conversion(signature).equal(signature.classifier(constant), type))
    return eta_expand(signature, terms.constant(constant), type);
  Arena arena;
  for (std::size_t binders = 0;; ++binders) {
    Syntax* proof = arena.make(Syntax{Syntax::Kind::Constant, span, index_of(constant)});
    Node rest = terms[head_normal(signature, type)];
    for (std::size_t i = 0; i < binders; ++i, rest = terms[head_normal(signature, rest.body())])
      proof = arena.make(Syntax{Syntax::Kind::Lambda, span, 0, "x",
                                arena.make(Syntax{Syntax::Kind::Hole, span}), proof});
    try {
      return elaborator_.object(proof, type);
    } catch (const Problem&) {
      if (rest.form != Form::Pi) break;
    }
  }
  const auto shown = [&](Term term) {
    return TermPrinter(environment_, {.most_nodes = 300}).print(term);
  };
  throw Problem(span, fmt::format("`{}` proves something else\nit proves: {}\nthe goal:  {}",
                                  signature[constant].name, shown(signature.classifier(constant)),
                                  shown(type)));
}

void GoalCheck::meet_query(const ChallengeGoal& goal, Span span) {
  Syntax query{Syntax::Kind::Constant, span, index_of(goal.statement)};
  if (!count_solutions(session_, elaborator_, &query, goal.bounds))
    throw Problem(span, "search left equations unsolved, so a solution may be none",
                  Gravity::Undecided);
  Claim claim = goal.claim;
  claim.status = Claim::Status::Checked;
  session_.directives.claim(std::move(claim), span);
}

void GoalCheck::meet_claim(std::size_t number, Span span, GoalOutcome& outcome) {
  const ChallengeGoal& goal = files_.goals()[number].goal;
  const Assertion& assertion = goal.claim.assertion.value();
  ClaimChecker& checker = files_.claims().settled();
  if (!checker.is_on()) throw Problem(span, "claims are not checked here", Gravity::Undecided);
  outcome.is_certified = is_certified(assertion.directive);
  if (checker.has_broken_freeze() || (checker.has_broken_mode() && !outcome.is_certified))
    throw Problem(span, "a declaration breaks an earlier claim, so no claim can be relied on");
  metatheory::Theory& theory = checker.theory();
  for (const std::string& block : assertion.blocks)
    theory.recall_block(block, checker.facts_before_goal(number));

  if (goal.kind == ChallengeGoal::Kind::Totality) {
    const Assertion::Subject mode = challenges_mode(number, assertion.subjects[0].family, span);
    metatheory::Proof proof = checker.prover().new_proof();
    if (theory.is_damaged(mode.family)) throw DependsOnFailure();
    outcome.data = goal_families_within(mode.family);
    try {
      return metatheory::require_totality(proof, mode.family, mode.modes, assertion.blocks);
    } catch (const metatheory::Failure& failure) {
      throw Problem(span, failure.what());
    }
  }
  require_worlds_first(number, span);
  // These two are about their families' last modes, which the solution may have changed.
  if (assertion.directive == Directive::Total || assertion.directive == Directive::Terminates) {
    Claim modes{"mode",
                {},
                "%mode, as the challenge has it",
                goal.claim.families,
                Assertion{Directive::Mode}};
    for (const Assertion::Subject& subject : assertion.subjects)
      modes.assertion->subjects.push_back(challenges_mode(number, subject.family, span));
    session_.directives.claim(std::move(modes), span);
  }
  session_.directives.claim(goal.claim, span);
}

// Subordination knows what a block's hypotheses add to the constructors.
std::vector<ConstantId> GoalCheck::goal_families_within(ConstantId family) {
  metatheory::Theory& theory = files_.claims().settled().theory();
  const Terms& terms = theory.terms();
  const std::vector<ConstantId> mentioned =
      constants_among(terms, Subterms(terms).list({theory.classifier(family)}));
  std::vector<ConstantId> found;
  for (const auto& placed : files_.goals()) {
    if (placed.goal.kind != ChallengeGoal::Kind::Totality) continue;
    const ConstantId other = placed.goal.claim.families.front();
    if (std::ranges::any_of(mentioned, [&](ConstantId id) {
          return environment_.signature[id].role == Role::Family && theory.is_below(other, id);
        }))
      found.push_back(other);
  }
  return found;
}

// Otherwise the claim would be tried in worlds of the solution's choice.
void GoalCheck::require_worlds_first(std::size_t number, Span span) const {
  const Claim& claim = files_.goals()[number].goal.claim;
  if (claim.directive == "mode" || claim.directive == "worlds") return;
  for (const auto& later : std::span(files_.goals()).subspan(number + 1)) {
    const std::vector<ConstantId>& families = later.goal.claim.families;
    if (later.goal.claim.directive == "worlds" &&
        std::ranges::find_first_of(families, claim.families) != families.end())
      throw Problem(span, "the challenge must have this family's `%worlds` before this goal",
                    Gravity::Limit);
  }
}

Assertion::Subject GoalCheck::challenges_mode(std::size_t number, ConstantId family, Span span) {
  ClaimChecker& checker = files_.claims().settled();
  const metatheory::Knowns modes = checker.theory().known(family, Directive::Mode);
  const auto last = std::find_if(modes.rbegin(), modes.rend(), [&](const metatheory::Known& known) {
    return known.serial < checker.facts_before_goal(number) || known.serial >= facts_before_;
  });
  if (last == modes.rend()) {
    throw Problem(span,
                  fmt::format("the challenge must give `{}` a `%mode` before this goal",
                              environment_.signature[family].name),
                  Gravity::Limit);
  }
  return *last->subject;
}

}  // namespace lfdb
