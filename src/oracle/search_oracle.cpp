#include "oracle/search_oracle.h"

#include <fmt/core.h>

#include "analysis/subterms.h"
#include "elab/readback.h"
#include "elab/search/search.h"
#include "oracle/builtins.h"
#include "print/term_printer.h"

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

SearchInContext::SearchInContext(Searcher& searcher, const Judgement& judgement, Tag variables)
    : unifier(searcher.evaluator), evaluator_(searcher.evaluator), clauses_(searcher.clauses) {
  evaluator_.reset();
  for (const Term type : judgement.context) {
    variables_.push_back(evaluator_.variable(variables, {.type = {value_of(type)}}));
    env_ = evaluator_.extend(env_, variables_.back());
  }
}

// What search has not yet determined is `_`.
std::string SearchInContext::shown(const Environment& environment, Value* value) {
  Readback readback(unifier);
  for (const Value* variable : variables_) readback.include(variable);
  const Readback::Draft draft = readback.term(value, nullptr);
  TermPrinter printer(environment, {.most_nodes = 100});
  for (const auto& [head, type] : readback.context())
    printer.bind(head->tag == Tag::Meta ? "_" : "", type);
  return printer.print(readback.finish(draft));
}

bool SearchInContext::may_prove(Value* goal) {
  constexpr std::uint64_t kFuel = 10'000;
  return Search(clauses_, unifier, goal, kFuel).next() != Search::Result::NoMoreProofs;
}

Reply SearchInContext::prove(const OracleHost& host, Value* goal, bool uses_hypotheses) {
  const Values hypotheses = uses_hypotheses ? Values(variables_) : Values();
  const Unifier::Checkpoint start = unifier.checkpoint();
  Search search(clauses_, unifier, goal, host.fuel, hypotheses);
  const Search::Result result = search.next();
  if (result == Search::Result::NoMoreProofs) {
    const auto [dead_end, depth, locked] = search.obstacles();
    unifier.rollback(start);
    Search again(clauses_, unifier, goal, dead_end, hypotheses);
    const bool stops = again.next() != Search::Result::NoMoreProofs;
    std::string evidence = fmt::format(
        "no clause proves `{}`", shown(host.environment, stops ? again.goal_in_hand() : goal));
    if (locked != ConstantId::None)
      evidence += fmt::format("; search passed over `{}`, since it has a lock",
                              host.environment.signature[locked].name);
    return {Outcome::Fails, evidence};
  }
  if (result == Search::Result::Stuck ||
      (result == Search::Result::Proved && unifier.computed() != nullptr))
    return {Outcome::Unknown, "a proof would need constraint solving, which lfdb lacks"};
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
