#include "metatheory/termination/termination.h"

#include <fmt/core.h>

#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

std::string print_arguments(TermPrinter printer, const Terms& terms, Term atom,
                            const Order& order) {
  return print_order(order, [&](std::uint32_t number) {
    const std::string text = printer.print(terms[atom].first[number]);
    return order.kind == Order::Kind::Argument || text.find(' ') == std::string::npos
               ? text
               : "(" + text + ")";
  });
}

void assume_reductions(Proof& proof, Sizes& sizes, const Premise& premise) {
  for (const Known& known : proof.usable(premise.family, Directive::Reduces))
    sizes.assume(premise, known);
}

// A comparison that fails for want of an unchecked claim has not been shown to be false.
void require_checked_reductions(Proof& proof, const Clause& clause) {
  for (const Premise& premise : clause.premises) {
    const Knowns all = proof.theory.known(premise.family, Directive::Reduces);
    if (all.size() > proof.usable(premise.family, Directive::Reduces).size())
      throw Unproved(fmt::format("it needs a `%reduces` of `{}`, which is not checked",
                                 proof.wording.name(premise.family)));
  }
}

}  // namespace

void check_hypotheses(Proof& proof, const Clause& clause, const Premise& premise,
                      const Assertion* claim) {
  guard_stack();
  Theory& theory = proof.theory;
  for (std::size_t i = 0; i < premise.locals.size(); ++i) {
    const Local& local = premise.locals[i];
    const ConstantId family = family_of(theory.terms(), local.type);
    const Knowns reductions = proof.usable(family, Directive::Reduces);
    const bool may_call = claim != nullptr && theory.terms()[local.type].form != Form::Constant;
    if (local.is_used || (reductions.empty() && !may_call)) continue;
    const Clause hypothesis = hypothesis_of(theory.signature(), clause, premise, i);
    for (const Known& known : reductions)
      check_reduction(proof, hypothesis, *known.subject, known.fact->assertion.relation);
    if (claim == nullptr || hypothesis.premises.empty()) continue;
    const bool is_own =
        std::ranges::count(claim->subjects, family, &Assertion::Subject::family) > 0;
    const std::optional<Known> order = is_own ? std::nullopt : theory.order_of(family);
    // Only a call of its family can run it, and that call needs an order.
    if (is_own || order)
      check_termination(proof, hypothesis, is_own ? *claim : order->fact->assertion);
  }
}

Descents check_termination(Proof& proof, const Clause& clause, const Assertion& claim) {
  Descents descents;
  if (proof.skipped == Check::Termination || clause.premises.empty()) return descents;
  const auto subject_for = [&](ConstantId family) {
    return std::ranges::find(claim.subjects, family, &Assertion::Subject::family);
  };
  const auto caller = subject_for(clause.family);
  std::optional<Sizes> sizes;
  const Premise* assumed = clause.premises.data();
  for (const Premise& premise : clause.premises) {
    proof.require_unlocked(clause, premise);
    check_hypotheses(proof, clause, premise, &claim);
    const auto callee = subject_for(premise.family);
    if (callee == claim.subjects.end()) {
      proof.require(premise.family, Directive::Terminates, &clause);
      continue;
    }
    if (!sizes) sizes.emplace(proof, clause, std::nullopt, true);
    for (; assumed != &premise; ++assumed) assume_reductions(proof, *sizes, *assumed);
    const Relation relation = callee < caller ? Relation::AtMost : Relation::Less;
    if (sizes->holds({premise.locals, premise.call}, callee->order, relation, {{}, clause.head},
                     caller->order)) {
      for (const SizeFact& fact : sizes->take_used()) descents.emplace_back(premise.variable, fact);
      continue;
    }
    require_checked_reductions(proof, clause);
    const Wording& wording = proof.wording;
    const Terms& terms = proof.theory.terms();
    const auto name = [&](std::uint32_t number) { return caller->name(number); };
    throw Failure(fmt::format(
        "{} makes a recursive call that is not {}\ncall:      {}\nfrom:      {}\norder:     "
        "{}\nnot shown: {} {} {}",
        wording.title(clause), relation == Relation::Less ? "smaller" : "smaller or equal",
        wording.premise(clause, premise), wording.head(clause), print_order(caller->order, name),
        print_arguments(wording.printer(clause, &premise), terms, premise.call, callee->order),
        relation_symbol(relation),
        print_arguments(wording.printer(clause), terms, clause.head, caller->order)));
  }
  return descents;
}

std::vector<SizeFact> check_reduction(Proof& proof, const Clause& clause,
                                      const Assertion::Subject& subject, Relation relation,
                                      std::optional<ConstantId> measure) {
  if (proof.skipped == Check::Reduction) return {};
  Sizes sizes(proof, clause, measure, false);
  for (const Premise& premise : clause.premises) {
    proof.require_unlocked(clause, premise);
    check_hypotheses(proof, clause, premise, nullptr);
    assume_reductions(proof, sizes, premise);
  }
  const Call head{{}, clause.head};
  if (sizes.holds(head, subject.smaller, relation, head, subject.order)) return sizes.take_used();
  require_checked_reductions(proof, clause);
  const auto side = [&](const Order& order) {
    return print_arguments(proof.wording.printer(clause), proof.theory.terms(), clause.head, order);
  };
  throw Failure(
      fmt::format("{} does not have the size that is claimed\nconclusion: {}\nnot shown:  {} {} {}",
                  proof.wording.title(clause), proof.wording.head(clause), side(subject.smaller),
                  relation_symbol(relation), side(subject.order)));
}

// While it is being tested, it is the hypothesis of its own induction.
bool holds_in_measure(Proof& proof, const Fact& reduction, ConstantId measure) {
  const std::pair key(&reduction, measure);
  if (const auto [place, is_new] = proof.remeasured.try_emplace(key, true); !is_new)
    return place->second;
  if (reduction.status != Claim::Status::Checked) return proof.remeasured[key] = false;
  try {
    for (const Assertion::Subject& subject : reduction.assertion.subjects) {
      for (const ConstantId id : proof.theory.clauses(subject.family))
        check_reduction(proof, proof.theory.clause(id), subject, reduction.assertion.relation,
                        measure);
    }
  } catch (const Failure&) {
    return proof.remeasured[key] = false;
  }
  return true;
}

void argue_reduction(ArgumentBuilder& builder) {
  Proof& proof = builder.proof;
  const Assertion& claim = builder.fact->assertion;
  const Assertion::Subject& subject =
      claim.subjects.at(&builder.part - builder.statement.parts.data());
  const std::vector<Clause> hypotheses =
      proof.theory.hypotheses(builder.part.worlds, subject.family);
  Case known = builder.new_case();
  builder.split(known, known.add_derivation({}), [&](const Case::Head& head, const Parts& parts) {
    const Clause& clause =
        head.block == nullptr
            ? proof.theory.clause(ConstantId{head.number})
            : *std::ranges::find_if(hypotheses, [&](const Clause& hypothesis) {
                return hypothesis.block == head.block && hypothesis.entry == head.number;
              });
    certifier::Close leaf;
    std::string reason = proof.trace ? "has the size" : "";
    for (const SizeFact& fact :
         check_reduction(proof, clause, subject, claim.relation, builder.statement.measure)) {
      const std::uint32_t variable = parts.first + parts.count - 1 - fact.premise;
      leaf.sizes.push_back(
          builder.appeal(known, variable, known.goal_of(variable), fact.known, fact.measure));
      if (proof.trace)
        reason += fmt::format(", by a `%reduces` of `{}`",
                              proof.wording.name(fact.known.subject->family));
    }
    builder.argument.cases.emplace_back(std::move(leaf));
    if (proof.trace)
      proof.trace({0, proof.wording.head(clause), proof.wording.title(clause) + " " + reason});
  });
}

}  // namespace lfdb::metatheory
