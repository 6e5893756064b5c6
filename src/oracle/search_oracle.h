// `search`: the predicate "σ is inhabited", with proof search for its witnesses.
#pragma once

#include "elab/evaluator.h"
#include "elab/unifier.h"
#include "oracle/registry.h"

namespace lfdb {

// Every family that a goal could come to have: those of the context and of `goal`, and of their
// clauses.
Basis basis_of_search(const Environment& environment, const Judgement& judgement, Term goal);

// One search, with a judgement's context as its hypotheses.
class SearchInContext {
 public:
  SearchInContext(Evaluator& evaluator, const Judgement& judgement);

  Value* value_of(Term term) { return evaluator_.eval(evaluator_.embed(term), env_); }
  // The reply's witness is the proof.
  Reply prove(const OracleHost& host, Value* goal);

  Unifier unifier;
  Term proved = Term::None;  // the goal, with what the search has found for its metas

 private:
  Evaluator& evaluator_;
  std::vector<Value*> variables_;
  const Env* env_ = nullptr;
};

class SearchOracle final : public BuiltinOracle {
 public:
  SearchOracle(const OracleHost& host, std::span<const ConstantId> /*arguments*/,
               const Address& identity)
      : BuiltinOracle(identity), host_(host), evaluator_(host.environment.signature) {}

  bool reads_context() const override { return true; }
  bool finds_witnesses() const override { return true; }
  bool only_finds_witnesses() const override { return true; }
  Basis basis(const Judgement& judgement) override {
    return basis_of_search(host_.environment, judgement, judgement.type);
  }
  Reply ask(const Judgement& judgement) override;

 private:
  OracleHost host_;
  Evaluator evaluator_;
};

}  // namespace lfdb
