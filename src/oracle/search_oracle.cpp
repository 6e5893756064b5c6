#include "oracle/search_oracle.h"

#include <fmt/core.h>

#include "analysis/subterms.h"
#include "elab/readback.h"
#include "elab/search/search.h"
#include "oracle/builtins.h"

namespace lfdb {

Basis basis_of_search(const Environment& environment, const Judgement& judgement, Term goal) {
  Basis basis;
  absl::flat_hash_set<ConstantId> seen;
  Subterms subterms(environment.terms);
  std::vector<Term> pending = judgement.context;
  pending.push_back(goal);
  while (!pending.empty()) {
    const TermSpan listed = subterms.list(std::exchange(pending, {}));
    for (const ConstantId id : constants_among(environment.terms, listed)) {
      const Role role = environment.signature[id].role;
      if (!is_family(role) || !seen.insert(id).second) continue;
      if (role != Role::Family) pending.push_back(environment.signature.body(id));
      if (role != Role::FamilyAbbreviation) basis.clauses_of.push_back(id);
      for (const ConstantId clause : environment.scope.clauses(id)) {
        pending.push_back(environment.signature.classifier(clause));
      }
    }
  }
  return basis;
}

SearchInContext::SearchInContext(Evaluator& evaluator, const Judgement& judgement)
    : unifier(evaluator), evaluator_(evaluator) {
  evaluator.reset();
  for (const Term type : judgement.context) {
    variables_.push_back(evaluator.variable(Tag::Free, {.type = {value_of(type)}}));
    env_ = evaluator.extend(env_, variables_.back());
  }
}

Reply SearchInContext::prove(const OracleHost& host, Value* goal) {
  ClauseIndex clauses(host.environment.scope, evaluator_);
  Search search(clauses, unifier, goal, host.fuel, variables_);
  const Search::Result result = search.next();
  if (result == Search::Result::NoMoreProofs) return {Outcome::Fails, "no clause leads to a proof"};
  if (result == Search::Result::OutOfFuel)
    return {Outcome::Unknown, fmt::format("out of fuel ({} steps) or of memory", host.fuel)};
  Readback readback(unifier);
  for (const Value* variable : variables_) readback.include(variable);
  const Readback::Draft proof = readback.term(search.proof(), goal);
  const Readback::Draft type = readback.classifier(goal);
  if (unifier.first_waiting() != nullptr || readback.context().size() != variables_.size())
    return {Outcome::Unknown, "the first proof leaves a variable undetermined"};
  proved = readback.finish(type);
  return {Outcome::Holds, "found by proof search", readback.finish(proof)};
}

Reply SearchOracle::ask(const Judgement& judgement) {
  if (!judgement.wants_witness()) return {Outcome::Holds, "the subject inhabits the type"};
  SearchInContext search(evaluator_, judgement);
  return search.prove(host_, search.value_of(judgement.type));
}

Builtin search_builtin() { return {"search", 2, "", make_oracle<SearchOracle>}; }

}  // namespace lfdb
