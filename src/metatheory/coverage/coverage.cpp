#include "metatheory/coverage/coverage.h"

#include <fmt/core.h>

#include "metatheory/coverage/case_printer.h"
#include "metatheory/coverage/search.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

Pattern inputs_of(const Terms& terms, std::size_t variables, Term head, const TermList& locks,
                  const Modes& modes) {
  Pattern pattern{static_cast<std::uint32_t>(variables), {}, locks};
  for (std::size_t i = 0; i < modes.size(); ++i) {
    if (modes[i] == kInput) pattern.arguments.push_back(terms[head].first[i]);
  }
  return pattern;
}

}  // namespace

void check_input_coverage(Proof& proof, ConstantId family, const Modes& modes,
                          const std::function<std::string(const Clause&)>& fault_of) {
  const Worlds& worlds = proof.worlds_of(family);
  if (proof.skipped == Check::InputCoverage) return;
  Theory& theory = proof.theory;
  Terms& terms = theory.terms();
  Case start(proof, family, worlds);
  CoverageProblem problem;
  TermList arguments;
  start.open(theory.classifier(family), {}, family, arguments);
  for (std::size_t i = 0; i < modes.size(); ++i) {
    if (modes[i] == kInput) {
      start.goal.push_back(arguments[i]);
    } else {
      arguments[i] = Term::None;
      problem.outputs.push_back(start.unknowns.family(i));
    }
  }

  for (const ConstantId id : theory.clauses(family)) {
    const Clause& clause = theory.clause(id);
    problem.patterns.push_back(inputs_of(terms, clause.size(), clause.head, clause.locks, modes));
  }
  std::vector<std::pair<const Block*, std::uint32_t>> usable;
  std::string notes;
  for (const auto& [block, hypothesis] : theory.hypotheses(worlds, family)) {
    const std::string fault = fault_of(hypothesis);
    if (fault.empty()) {
      usable.emplace_back(block, hypothesis.outer);
    } else {
      notes += fmt::format("\nnote: a hypothesis of `{}` covers nothing: {}", block->name, fault);
    }
  }
  problem.patterns_of = [&](const Case::Instance& instance) {
    std::vector<Pattern> patterns;
    for (const auto& [block, entry] : usable) {
      if (block != instance.block) continue;
      const Telescope own =
          telescope_of(theory.signature(), start.unknowns.type_of(instance.first + entry));
      patterns.push_back(inputs_of(terms, own.locals.size(), own.end, own.locks, modes));
    }
    return patterns;
  };
  problem.describe = [&] { return "- : " + print_case(proof, start, family, arguments, {}); };

  const std::vector<std::string> missing = uncovered(proof, start, problem);
  if (missing.empty()) return;
  std::string message = fmt::format("`{}` has no clause for {}", proof.wording.name(family),
                                    missing.size() == 1 ? "this case" : "these cases");
  for (const std::string& line : missing) message += "\n" + line;
  Failure failure(message + notes);
  failure.missing = {std::string(theory.signature()[family].name), missing};
  throw std::move(failure);
}

bool has_free_outputs(Proof& proof, const Clause& clause, const Premise& premise,
                      const Modes& modes, const std::vector<bool>& is_fixed) {
  const Terms& terms = proof.theory.terms();
  const Unknowns none(proof.theory.signature());
  const auto depth = static_cast<std::uint32_t>(premise.locals.size());
  Unknowns::Arguments seen;
  Unknowns::Arguments arguments;
  for (std::size_t i = 0; i < modes.size(); ++i) {
    if (!is_output(modes[i])) continue;
    Node node = terms[terms[premise.call].first[i]];
    std::uint32_t bound = depth;
    for (; node.form == Form::Lambda; node = terms[node.body()]) ++bound;
    if (node.form != Form::Variable || node.head < bound ||
        !none.is_pattern(node.children(), bound, bound, arguments))
      return false;
    const std::uint32_t index = node.head - bound;
    if (is_fixed.rbegin()[index] || std::ranges::count(seen, index) > 0) return false;
    seen.push_back(index);
    for (std::uint32_t unused = 0; unused < bound; ++unused) {
      if (std::ranges::count(arguments, unused) > 0) continue;
      if (unused < bound - depth ||
          proof.theory.is_below(
              family_of(terms, premise.locals.rbegin()[unused - (bound - depth)].type),
              family_of(terms, clause.local(index).type))) {
        return false;
      }
    }
  }
  return true;
}

void check_output_coverage(Proof& proof, const Clause& clause, const Premise& premise,
                           const Modes& modes, const std::vector<bool>& is_fixed) {
  if (proof.skipped == Check::OutputCoverage ||
      has_free_outputs(proof, clause, premise, modes, is_fixed))
    return;
  Terms& terms = proof.theory.terms();
  const std::size_t depth = premise.locals.size();
  // The clause's variables serve twice: as unknowns in the goal, and as the pattern's own. The goal
  // starts with the fixed ones, so the two agree on those.
  Case start(proof, premise.family, proof.worlds_of(premise.family, &clause));
  start.unknowns.add_context(clause, false);
  TermList domains;
  TermList parts;
  for (const Local& local : premise.locals) {
    parts.push_back(lambdas(terms, domains.size(), local.type));
    domains.push_back(local.type);
  }
  parts.push_back(lambdas(terms, depth, premise.call));
  const std::vector<std::uint32_t> in_call = free_variables(terms, {&parts.back(), 1});
  for (const std::uint32_t index : free_variables(terms, parts)) {
    if (std::ranges::count(in_call, index) == 0) start.unknowns.mark_foreign(index);
    if (is_fixed.rbegin()[index]) start.goal.push_back(start.unknowns.long_form(index));
  }
  Pattern pattern{clause.size(), start.goal};

  TermList arguments;
  Term kind = proof.theory.classifier(premise.family);
  for (std::uint32_t i = 0; i < modes.size(); ++i, kind = terms[kind].body()) {
    Term argument = terms[premise.call].first[i];
    if (is_output(modes[i])) {
      pattern.arguments.push_back(lambdas(terms, depth, argument));
      argument = start.add_unknown(domains, instantiate(terms, terms[kind].domain(), arguments),
                                   {premise.family, i});
      start.goal.push_back(lambdas(terms, depth, argument));
    }
    arguments.push_back(argument);
  }
  CoverageProblem problem{{std::move(pattern)}};
  problem.describe = [&] {
    return "<- " + print_case(proof, start, premise.family, arguments, domains);
  };

  const std::vector<std::string> missing = uncovered(proof, start, problem);
  if (missing.empty()) return;
  std::string message = fmt::format(
      "a premise of {} does not accept all that `{}` may return\npremise: {}\nit may also return:",
      proof.wording.title(clause), proof.wording.name(premise.family),
      proof.wording.premise(clause, premise));
  for (const std::string& line : missing) message += "\n  " + line;
  throw Failure(message +
                "\nhint: an output should be a new variable; take it apart in a lemma of its own");
}

}  // namespace lfdb::metatheory
