#include "metatheory/coverage/coverage.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "metatheory/coverage/case_printer.h"
#include "metatheory/coverage/search.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

// `type_of` gives a variable's type in the context before it.
std::vector<std::uint32_t> closure_of(const Terms& terms, TermSpan roots, std::uint32_t count,
                                      absl::FunctionRef<Term(std::uint32_t)> type_of) {
  Mask is_met(count, false);
  const auto visit = [&](Term term, std::uint32_t lift) {
    Occurrences(terms, [&](std::uint32_t index) {
      if (index + lift < count) is_met[index + lift] = true;
    }).visit(term, 0);
  };
  for (const Term root : roots) visit(root, 0);
  std::vector<std::uint32_t> found;
  for (std::uint32_t index = 0; index < count; ++index) {
    const Term type = is_met[index] ? type_of(index) : Term::None;
    if (type != Term::None) visit(type, found.emplace_back(index) + 1);
  }
  std::ranges::reverse(found);
  return found;
}

TermList inputs_of(const Terms& terms, Term atom, const Modes& modes, bool is_total) {
  TermList inputs;
  for (std::size_t i = 0; i < modes.size(); ++i) {
    if (is_total ? !is_output(modes[i]) : modes[i] == kInput)
      inputs.push_back(terms[atom].first[i]);
  }
  return inputs;
}

// The match's values for these variables. One that it leaves open may have any, if there is one;
// if not, there is no leaf, and `note` says why.
std::optional<certifier::Close> leaf_for(Proof& proof, const Clause& clause,
                                         std::span<const std::uint32_t> variables, TermSpan values,
                                         std::string& note) {
  certifier::Close leaf;
  leaf.values.reserve(variables.size());
  for (const std::uint32_t variable : variables) {
    Term& value = leaf.values.emplace_back(values.rbegin()[variable]);
    if (value == Term::None) value = proof.inhabitant(clause.local(variable).type);
    if (value != Term::None) continue;
    note = "\nnote: " + nothing_determines(proof, clause, variable);
    return std::nullopt;
  }
  return leaf;
}

// The usual premise: each output is a new variable, which takes the arguments that the returned
// one does.
std::optional<certifier::Close> free_leaf(const Terms& terms, TermSpan written, TermSpan returned,
                                          const Modes& modes, std::uint32_t depth,
                                          std::span<const std::uint32_t> found,
                                          Unknowns& unknowns) {
  certifier::Close leaf{std::vector(found.size(), Term::None)};
  for (std::size_t i = 0; i < modes.size(); ++i) {
    if (!is_output(modes[i])) continue;
    Node own = terms[written[i]];
    Node other = terms[returned[i]];
    std::uint32_t bound = depth;
    for (; own.form == Form::Lambda && other.form == Form::Lambda; ++bound) {
      own = terms[own.body()];
      other = terms[other.body()];
    }
    const auto place = std::ranges::find(found, own.head - bound);
    if (own.form != Form::Variable || other.form != Form::Variable || own.head < bound ||
        place == found.end() || !std::ranges::equal(own.children(), other.children()) ||
        std::exchange(leaf.values[place - found.begin()], unknowns.long_form(other.head - bound)) !=
            Term::None)
      return std::nullopt;
  }
  if (std::ranges::count(leaf.values, Term::None) > 0) return std::nullopt;
  return leaf;
}

// Where a proof would begin: the argument of the induction, or else an explicit input.
std::vector<std::uint32_t> first_splits(const Modes& modes, const Order* order,
                                        std::uint32_t implicit) {
  std::vector<std::uint32_t> arguments;
  while (order != nullptr && order->kind != Order::Kind::Argument)
    order = order->parts.empty() ? nullptr : &order->parts.front();
  if (order != nullptr) arguments.push_back(order->argument);
  for (std::uint32_t i = implicit; i < modes.size(); ++i) arguments.push_back(i);
  std::erase_if(arguments, [&](std::uint32_t i) { return modes.at(i) != kInput; });
  return arguments;
}

// Empty if the list is whole.
std::string rest_of(const Uncovered& missing) {
  if (missing.more == 0) return missing.is_counted ? "" : "% and perhaps more";
  return fmt::format("% and {}{} more", missing.is_counted ? "" : "at least ", missing.more);
}

}  // namespace

std::vector<std::uint32_t> new_variables(const Clause& clause, const Unknowns& unknowns,
                                         TermSpan terms) {
  return closure_of(unknowns.terms(), terms, clause.size() - clause.outer,
                    [&](std::uint32_t index) {
                      return unknowns[index].exists ? Term::None : clause.local(index).type;
                    });
}

std::vector<std::uint32_t> given_variables(Theory& theory, const Clause& clause,
                                           const Modes& modes) {
  TermList roots = inputs_of(theory.terms(), clause.head, modes, true);
  roots.insert(roots.end(), clause.locks.begin(), clause.locks.end());
  return closure_of(theory.terms(), roots, clause.size() - clause.outer,
                    [&](std::uint32_t index) { return clause.local(index).type; });
}

std::string nothing_determines(Proof& proof, const Clause& clause, std::uint32_t variable) {
  return fmt::format("in {}, nothing determines `{}`, and its type may be empty",
                     proof.wording.title(clause),
                     proof.wording.printer(clause).variable_name(variable));
}

std::vector<const Clause*> cover_inputs(ArgumentBuilder& builder,
                                        std::span<const Clause> hypotheses,
                                        absl::FunctionRef<std::string(const Clause&)> fault_of) {
  Proof& proof = builder.proof;
  Theory& theory = proof.theory;
  Terms& terms = theory.terms();
  const auto& [family, worlds, modes, order, smaller] = builder.part;
  const bool is_total = builder.fact->assertion.directive == Directive::Total;
  Case known = builder.new_case();
  const Term atom = known.pose(modes);
  CoverageProblem problem{inputs_of(terms, atom, modes, is_total)};
  TermList shown(terms[atom].children().begin(), terms[atom].children().end());
  for (std::uint32_t i = 0; i < modes.size(); ++i) {
    if (modes[i] == kInput) continue;
    shown[i] = Term::None;
    problem.outputs.push_back(known.unknowns.family(i));
  }

  const auto pattern_of = [&, &modes = modes](const Clause& clause, std::uint32_t variables,
                                              Term head, const TermList& locks) {
    return Pattern{
        &clause, variables, inputs_of(terms, head, modes, is_total), {locks.begin(), locks.end()}};
  };
  for (const ConstantId id : theory.clauses(family)) {
    const Clause& clause = theory.clause(id);
    problem.patterns.push_back(pattern_of(clause, clause.size(), clause.head, clause.locks));
  }
  std::vector<const Clause*> usable;
  std::string notes;
  for (const Clause& hypothesis : hypotheses) {
    const std::string fault = fault_of(hypothesis);
    if (fault.empty()) usable.push_back(&hypothesis);
    if (!fault.empty())
      notes += fmt::format("\nnote: a hypothesis of `{}` covers nothing: {}",
                           hypothesis.block->name, fault);
  }
  problem.patterns_of = [&](const Case::Instance& instance) {
    std::vector<Pattern> patterns;
    for (const Clause* hypothesis : usable) {
      if (hypothesis->block != instance.block) continue;
      const certifier::Telescope own = certifier::telescope_of(
          theory.signature(), known.unknowns.type_of(instance.variable(hypothesis->entry)));
      patterns.push_back(pattern_of(*hypothesis, own.types.size(), own.end, own.locks));
    }
    return patterns;
  };

  std::vector<const Clause*> entered;
  absl::flat_hash_map<const Clause*, std::uint32_t> places;
  std::vector<certifier::ClauseProof>& proofs = builder.argument.clauses;
  std::string note;
  problem.leaf_for = [&, &modes = modes, &worlds = worlds](const Clause& clause, TermSpan values) {
    if (!is_total) return std::optional(certifier::Close());
    const auto found = places.find(&clause);
    std::vector<std::uint32_t> given;
    if (found == places.end()) given = given_variables(theory, clause, modes);
    std::optional<certifier::Close> leaf = leaf_for(
        proof, clause, found == places.end() ? given : proofs[found->second].given, values, note);
    if (leaf && found == places.end()) {
      places[entered.emplace_back(&clause)] = proofs.size();
      const auto block =
          static_cast<std::uint32_t>(std::ranges::find(worlds, clause.block) - worlds.begin());
      proofs.push_back({clause.constant, block, clause.entry, std::move(given)});
    }
    if (leaf) leaf->clause = places[&clause];
    return leaf;
  };
  problem.describe = [&](const Contrast* contrast) {
    return "- : " + print_case(proof, known, builder.part.family, shown, {}, contrast);
  };
  problem.as_code = [&](const Contrast& contrast) {
    return case_as_code(proof, known, builder.part.family, shown, contrast);
  };
  if (problem.patterns.empty())
    problem.first_splits = first_splits(modes, is_total ? &order : nullptr,
                                        theory.environment().scope.display(family).implicit);

  Uncovered missing = uncovered(builder, known, problem, builder.argument.cases);
  std::vector<std::string>& lines = missing.descriptions;
  if (lines.empty() || proof.skipped == Check::InputCoverage) return entered;
  if (const std::string rest = rest_of(missing); !rest.empty()) {
    lines.push_back(rest);
    missing.code.push_back(rest);
  }
  std::string message = fmt::format("`{}` has no clause for {}", proof.wording.name(family),
                                    lines.size() == 1 ? "this case" : "these cases");
  for (const std::string& line : lines) message += "\n" + line;
  Failure failure(message + notes + note);
  failure.missing = {std::string(theory.signature()[family].name), std::move(missing.code)};
  throw std::move(failure);
}

void cover_outputs(ArgumentBuilder& builder, Case& known, const Clause& clause,
                   const Premise& premise, const Goal& goal, const Modes& modes,
                   certifier::Move& move) {
  Proof& proof = builder.proof;
  Terms& terms = known.terms;
  const TermSpan written = terms[goal.atom].children();
  TermList outputs;
  for (std::size_t i = 0; i < modes.size(); ++i) {
    if (is_output(modes[i])) outputs.push_back(lambdas(terms, goal.depth(), written[i]));
  }
  move.found = new_variables(clause, known.unknowns, outputs);
  const Case::Mark before = known.mark();
  const absl::Cleanup restore = [&] { known.undo(before); };
  const TermList returned = known.add_outputs(goal, modes);
  if (auto leaf =
          free_leaf(terms, written, returned, modes, goal.depth(), move.found, known.unknowns))
    return void(move.cases.emplace_back(std::move(*leaf)));

  // The clause's variables serve twice: as unknowns in the goal, and as the pattern's own. The goal
  // starts with those that exist, so the two agree on those.
  CoverageProblem problem{.depth = 2};
  const Term whole = known.unknowns.type_of(premise.variable);
  for (const std::uint32_t index : free_variables(terms, {&whole, 1})) {
    if (known.unknowns[index].exists) problem.goal.push_back(known.unknowns.long_form(index));
  }
  Pattern& pattern = problem.patterns.emplace_back(Pattern{&clause, clause.size(), problem.goal});
  pattern.arguments.insert(pattern.arguments.end(), outputs.begin(), outputs.end());
  for (std::size_t i = 0; i < modes.size(); ++i) {
    if (is_output(modes[i])) problem.goal.push_back(lambdas(terms, goal.depth(), returned[i]));
  }
  std::string note;
  problem.leaf_for = [&](const Clause&, TermSpan values) {
    return leaf_for(proof, clause, move.found, values, note);
  };
  problem.describe = [&](const Contrast* contrast) {
    return "<- " + print_case(proof, known, premise.family, returned, goal.locals, contrast);
  };

  const Uncovered missing = uncovered(builder, known, problem, move.cases);
  if (missing.descriptions.empty() || proof.skipped == Check::OutputCoverage) return;
  std::string message = fmt::format(
      "a premise of {} does not accept all that `{}` may return\npremise: {}\nit may also return:",
      proof.wording.title(clause), proof.wording.name(premise.family),
      proof.wording.premise(clause, premise));
  for (const std::string& line : missing.descriptions) message += "\n  " + line;
  if (const std::string rest = rest_of(missing); !rest.empty()) message += "\n  " + rest;
  throw Failure(message + note +
                "\nhint: an output should be a new variable; take it apart in a lemma of its own");
}

}  // namespace lfdb::metatheory
