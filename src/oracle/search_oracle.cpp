#include "oracle/search_oracle.h"

#include <fmt/core.h>

#include "analysis/subterms.h"
#include "elab/readback.h"
#include "elab/search/search.h"
#include "oracle/builtins.h"

namespace lfdb {

Basis SearchOracle::basis(const Judgement& judgement) {
  const Environment& environment = host_.environment;
  Basis basis;
  absl::flat_hash_set<ConstantId> seen;
  Subterms subterms(environment.terms);
  std::vector<Term> pending = judgement.context;
  pending.push_back(judgement.type);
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

Reply SearchOracle::ask(const Judgement& judgement) {
  if (!judgement.wants_witness()) return {Outcome::Holds, "the subject inhabits the type"};
  evaluator_.reset();
  Unifier unifier(evaluator_);
  std::vector<Value*> variables;
  const Env* env = nullptr;
  for (const Term type : judgement.context) {
    variables.push_back(
        evaluator_.variable(Tag::Free, {.type = {evaluator_.eval(evaluator_.embed(type), env)}}));
    env = evaluator_.extend(env, variables.back());
  }
  Value* goal = evaluator_.eval(evaluator_.embed(judgement.type), env);
  Search search(host_.environment.scope, unifier, goal, host_.fuel, variables);
  const Search::Result result = search.next();
  if (result == Search::Result::NoMoreProofs) return {Outcome::Fails, "no clause leads to a proof"};
  if (result == Search::Result::OutOfFuel) {
    return {Outcome::Unknown, fmt::format("out of fuel ({} steps) or of memory", host_.fuel)};
  }
  Readback readback(unifier);
  for (const Value* variable : variables) readback.include(variable);
  const Readback::Draft proof = readback.term(search.proof(), goal);
  if (unifier.first_waiting() != nullptr || readback.context().size() != variables.size()) {
    return {Outcome::Unknown, "the first proof leaves a variable undetermined"};
  }
  return {Outcome::Holds, "found by proof search", readback.finish(proof)};
}

Builtin search_builtin() { return {"search", 2, "", make_oracle<SearchOracle>}; }

}  // namespace lfdb
