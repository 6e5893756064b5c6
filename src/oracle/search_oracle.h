// `search`: the predicate "σ is inhabited", with proof search for its witnesses.
#pragma once

#include "elab/evaluator.h"
#include "oracle/registry.h"

namespace lfdb {

class SearchOracle final : public BuiltinOracle {
 public:
  SearchOracle(const OracleHost& host, std::span<const ConstantId> /*arguments*/,
               const Address& identity)
      : BuiltinOracle(identity), host_(host), evaluator_(host.environment.signature) {}

  bool reads_context() const override { return true; }
  bool finds_witnesses() const override { return true; }
  bool only_finds_witnesses() const override { return true; }
  // Every family that a goal could come to have: those of the question, and of their clauses.
  Basis basis(const Judgement& judgement) override;
  Reply ask(const Judgement& judgement) override;

 private:
  OracleHost host_;
  Evaluator evaluator_;
};

}  // namespace lfdb
