#include "oracle/search_oracle.h"

#include <fmt/core.h>

#include "analysis/subterms.h"
#include "elab/readback.h"
#include "elab/search/search.h"
#include "oracle/builtins.h"

namespace lfdb {

std::vector<ConstantId> Searcher::families_for(const Judgement& judgement, Term goal) {
  std::vector<Term> roots = judgement.context;
  roots.push_back(goal);
  Families reached;
  add_families_in(roots, reached);
  for (std::size_t done = 0; done < reached.order.size(); ++done) {
    for (const ConstantId id : mentioned_by(reached.order[done]).order) reached.add(id);
  }
  std::erase_if(reached.order, [&](ConstantId id) {
    return environment_.signature[id].role == Role::FamilyAbbreviation;
  });
  return std::move(reached.order);
}

void Searcher::add_families_in(TermSpan roots, Families& families) const {
  Subterms subterms(environment_.terms);
  for (const ConstantId id : constants_among(environment_.terms, subterms.list(roots))) {
    if (is_family(environment_.signature[id].role)) families.add(id);
  }
}

const Searcher::Families& Searcher::mentioned_by(ConstantId family) {
  const Signature& signature = environment_.signature;
  Mentions& mentions = mentions_[family];
  const std::span<const ConstantId> all = environment_.scope.clauses(family);
  std::vector<Term> roots;
  if (mentions.clauses == 0 && signature[family].role != Role::Family)
    roots.push_back(signature.body(family));
  for (const ConstantId clause : all.subspan(mentions.clauses))
    roots.push_back(signature.classifier(clause));
  add_families_in(roots, mentions.families);
  mentions.clauses = all.size();
  return mentions.families;
}

SearchInContext::SearchInContext(Searcher& searcher, const Judgement& judgement)
    : unifier(searcher.evaluator), evaluator_(searcher.evaluator), clauses_(searcher.clauses) {
  evaluator_.reset();
  for (const Term type : judgement.context) {
    variables_.push_back(evaluator_.variable(Tag::Free, {.type = {value_of(type)}}));
    env_ = evaluator_.extend(env_, variables_.back());
  }
}

Reply SearchInContext::prove(const OracleHost& host, Value* goal, bool uses_hypotheses) {
  Search search(clauses_, unifier, goal, host.fuel,
                uses_hypotheses ? Values(variables_) : Values());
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
  SearchInContext search(searcher_, judgement);
  return search.prove(host_, search.value_of(judgement.type), true);
}

Builtin search_builtin() { return {"search", 2, "", make_oracle<SearchOracle>}; }

}  // namespace lfdb
