// `search`: the predicate "σ is inhabited", with proof search for its witnesses.
#pragma once

#include "elab/search/clause_index.h"
#include "elab/unifier.h"
#include "oracle/registry.h"

namespace lfdb {

// What an oracle keeps from one search to the next, so that each pays only for new clauses.
class Searcher {
 public:
  explicit Searcher(const Environment& environment)
      : evaluator(environment.signature),
        clauses(environment.scope, evaluator),
        environment_(environment) {}

  // Every family that a goal could come to have: those of the context and of `goal`, and of their
  // clauses.
  std::vector<ConstantId> families_for(const Judgement& judgement, Term goal);

  Evaluator evaluator;
  ClauseIndex clauses;

 private:
  // Each once, in order of first occurrence.
  struct Families {
    void add(ConstantId id) {
      if (seen.insert(id).second) order.push_back(id);
    }
    std::vector<ConstantId> order;
    absl::flat_hash_set<ConstantId> seen;
  };
  struct Mentions {
    Families families;  // of the body and of so many clauses
    std::size_t clauses = 0;
  };

  void add_families_in(TermSpan roots, Families& families) const;
  const Families& mentioned_by(ConstantId family);

  const Environment& environment_;
  absl::flat_hash_map<ConstantId, Mentions> mentions_;
};

// One search, in a judgement's context.
class SearchInContext {
 public:
  // With `Tag::Meta`, search may instantiate the context's variables.
  SearchInContext(Searcher& searcher, const Judgement& judgement, Tag variables = Tag::Free);

  Value* value_of(Term term) { return evaluator_.eval(evaluator_.embed(term), env_); }
  // The reply's witness is the proof.
  Reply prove(const OracleHost& host, Value* goal, bool uses_hypotheses);
  // False only if a short search shows that there is no proof.
  bool may_prove(Value* goal);

  Unifier unifier;
  Term proved = Term::None;  // the goal, with what the search has found for its metas

 private:
  std::string shown(const Environment& environment, Value* value);

  Evaluator& evaluator_;
  ClauseIndex& clauses_;
  std::vector<Value*> variables_;
  const Env* env_ = nullptr;
};

class SearchOracle final : public BuiltinOracle {
 public:
  SearchOracle(const OracleHost& host, std::span<const ConstantId> /*arguments*/,
               const Address& identity)
      : BuiltinOracle(identity), host_(host), searcher_(host.environment) {}

  bool reads_context() const override { return true; }
  bool finds_witnesses() const override { return true; }
  bool only_finds_witnesses() const override { return true; }
  Basis basis(const Judgement& judgement) override {
    return {.searched = searcher_.families_for(judgement, judgement.type)};
  }
  Reply ask(const Judgement& judgement) override;

 private:
  OracleHost host_;
  Searcher searcher_;
};

}  // namespace lfdb
