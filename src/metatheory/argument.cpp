#include "metatheory/argument.h"

#include <fmt/core.h>

#include "certifier/worlds.h"
#include "metatheory/termination/termination.h"
#include "metatheory/uniqueness.h"
#include "metatheory/worlds.h"
#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

// Stands for the statement in hand, which gets its number after the lemmas that it needs.
constexpr std::uint32_t kItself = UINT32_MAX;

void add_blocks(Worlds& worlds, const Worlds& more) {
  for (const Block* block : more) {
    if (std::ranges::count(worlds, block) == 0) worlds.push_back(block);
  }
}

// The locals of each premise make a block, whose `some` variables are the clause's.
void infer_blocks(Proof& proof, ConstantId family, const Clause& clause) {
  guard_stack();
  Terms& terms = proof.theory.terms();
  for (const Premise& premise : clause.premises) {
    if (premise.locals.empty()) continue;
    Term kind = Terms::type();
    for (std::size_t i = premise.locals.size(); i-- > 0;) {
      kind = terms.pi(premise.locals[i].type, kind);
      infer_blocks(proof, family, hypothesis_of(proof.theory.signature(), clause, premise, i));
    }
    for (std::size_t i = clause.size(); i-- > 0;) kind = terms.pi(clause.context[i].type, kind);
    proof.inferred_blocks.emplace_back(
        family, Block{"of a premise", {}, clause.size(), [kind] { return kind; }});
  }
}

// The contexts in which the family's clauses call others, if no `%worlds` says.
Worlds inferred_worlds(Proof& proof, ConstantId family) {
  Worlds worlds;
  if (!proof.usable(family, Directive::Worlds).empty()) return worlds;
  if (std::ranges::count(proof.inferred_blocks, family, &std::pair<ConstantId, Block>::first) ==
      0) {
    for (const ConstantId id : proof.theory.clauses(family))
      infer_blocks(proof, family, proof.theory.clause(id));
  }
  for (const auto& [owner, block] : proof.inferred_blocks) {
    if (owner == family) worlds.push_back(&block);
  }
  return worlds;
}

}  // namespace

void ArgumentBuilder::split(Case& known, std::uint32_t variable,
                            absl::FunctionRef<void(const Case::Head&, const Parts&)> visit) {
  argument.cases.emplace_back(certifier::Split{variable});
  const std::vector<Case::Head> heads = known.heads(variable).value();
  for (const Case::Head& head : heads) {
    const Case::Mark before = known.mark();
    Parts parts{known.unknowns.size(), 0};
    if (known.refine(variable, head) != Case::Outcome::Clash) {
      if (head.block != nullptr) parts.first += known.instances.back().size;
      for (const Term item : known.terms[known.unknowns[variable].value].children())
        parts.count += known.terms[item].form == Form::Unlock ? 0 : 1;
      visit(head, parts);
    }
    known.undo(before);
  }
}

certifier::Appeal ArgumentBuilder::appeal(Case& where, std::uint32_t variable, const Goal& goal,
                                          const Known& known, std::optional<ConstantId> measure) {
  const Fact& lemma = *known.fact;
  const auto number = static_cast<std::uint32_t>(known.subject - lemma.assertion.subjects.data());
  const bool is_own = &lemma == fact && (!measure || measure == statement.measure);
  std::optional<certifier::Appeal> found;
  if (is_own) {
    found = appeal_to(kItself, number, statement.parts[number].worlds, where, goal);
  } else if (!measure) {
    found =
        appeal_to(*lemma.theorem, number,
                  proof.theory.ledger().theorem(*lemma.theorem).parts[number].worlds, where, goal);
  }
  if (!found && lemma.assertion.directive != Directive::Total) {
    const Variation& variation = vary(lemma, measure);
    found = appeal_to(*variation.theorem, number, variation.worlds[number], where, goal);
  }
  if (!found) {
    throw Unproved(fmt::format("it needs the `%{}` of `{}` in a context that is not of its worlds",
                               directive_name(lemma.assertion.directive),
                               proof.wording.name(known.subject->family)));
  }
  found->variable = variable;
  return std::move(*found);
}

std::optional<certifier::Appeal> ArgumentBuilder::appeal_to(std::uint32_t theorem,
                                                            std::uint32_t number,
                                                            const Worlds& worlds, Case& where,
                                                            const Goal& goal) {
  const ConstantId family = family_of(where.terms, goal.atom);
  Goal substituted = goal;
  for (std::uint32_t i = 0; i < goal.depth(); ++i)
    substituted.locals[i] = where.unknowns.substitute(goal.locals[i], i);
  std::optional<certifier::Fit> fit = find_fit(proof, substituted, family, worlds);
  if (!fit) return std::nullopt;

  std::vector<certifier::Use>& uses = argument.uses;
  const auto place = static_cast<std::uint32_t>(
      std::ranges::find_if(
          uses,
          [&](const certifier::Use& use) { return use.theorem == theorem && use.part == number; }) -
      uses.begin());
  if (place == uses.size()) {
    certifier::Use use{theorem, number};
    for (const Block* block : part.worlds) {
      std::optional<certifier::Fit> inclusion = certifier::Fit();
      if (std::ranges::count(worlds, block) == 0) {
        Case empty = new_case();
        inclusion = find_fit(proof, certifier::pose_block(empty, *block), family, worlds);
      }
      if (!inclusion) return std::nullopt;
      use.inclusion.push_back(std::move(*inclusion));
    }
    uses.push_back(std::move(use));
  }
  return certifier::Appeal{0, place, std::move(*fit)};
}

const Variation& ArgumentBuilder::vary(const Fact& original, std::optional<ConstantId> measure) {
  certifier::Statement varied = proof.theory.ledger().theorem(*original.theorem);
  varied.measure = measure;
  Worlds added = part.worlds;
  add_blocks(added, inferred_worlds(proof, part.family));
  for (const certifier::Statement::Part& own : varied.parts)
    add_blocks(added, inferred_worlds(proof, own.family));
  std::vector<Worlds> worlds;
  for (certifier::Statement::Part& own : varied.parts) {
    add_blocks(own.worlds, added);
    worlds.push_back(own.worlds);
  }
  for (const Variation& earlier : proof.variations) {
    if (earlier.fact != &original || earlier.measure != measure) continue;
    if (!earlier.theorem && !earlier.failure)
      throw Unproved("its clauses leave the worlds that it would be proved in");
    if (earlier.worlds != worlds) continue;
    if (earlier.failure) std::rethrow_exception(earlier.failure);
    return earlier;
  }

  Variation& variation = proof.variations.emplace_back(Variation{&original, measure, worlds});
  std::vector<certifier::Certificate::Lemma>& lemmas = proof.certificate.lemmas;
  const auto next = [&] { return static_cast<std::uint32_t>(proof.theorem + 1 + lemmas.size()); };
  try {
    std::vector<certifier::Argument> arguments = argue_parts(
        proof, original, varied,
        original.assertion.directive == Directive::Unique ? argue_uniqueness : argue_reduction,
        next);
    variation.theorem = next();
    lemmas.push_back({std::move(varied), std::move(arguments)});
    return variation;
  } catch (const Failure& failure) {
    variation.failure = std::make_exception_ptr(Failure(fmt::format(
        "{}\nnote: the `%{}` of `{}` is proved again here, in the {} of `{}`", failure.what(),
        directive_name(original.assertion.directive), proof.wording.name(varied.parts[0].family),
        measure ? "measure" : "worlds", proof.wording.name(measure.value_or(part.family)))));
  } catch (const Unproved&) {
    variation.failure = std::current_exception();
  }
  std::rethrow_exception(variation.failure);
}

std::vector<certifier::Argument> argue_parts(Proof& proof, const Fact& fact,
                                             const certifier::Statement& statement,
                                             absl::FunctionRef<void(ArgumentBuilder&)> argue,
                                             absl::FunctionRef<std::uint32_t()> number) {
  guard_stack();
  std::vector<certifier::Argument> arguments;
  for (std::size_t i = 0; i < statement.parts.size(); ++i) {
    ArgumentBuilder builder(proof, &fact, statement, i);
    argue(builder);
    arguments.push_back(std::move(builder.argument));
  }
  for (certifier::Argument& argument : arguments) {
    for (certifier::Use& use : argument.uses) {
      if (use.theorem == kItself) use.theorem = number();
    }
  }
  return arguments;
}

}  // namespace lfdb::metatheory
