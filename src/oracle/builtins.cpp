#include "oracle/builtins.h"

namespace lfdb {
namespace {

template <Outcome kOutcome>
class ConstantOracle final : public BuiltinOracle {
 public:
  ConstantOracle(const OracleHost& /*host*/, std::span<const ConstantId> /*arguments*/,
                 const Address& identity)
      : BuiltinOracle(identity) {}

  bool is_instant() const override { return true; }

  // It can always say that there is none.
  bool finds_witnesses() const override { return !is_positive(kOutcome); }
  Reply ask(const Judgement& /*judgement*/) override { return {kOutcome}; }
};

}  // namespace

std::vector<Builtin> standard_builtins() {
  std::vector<Builtin> all = {{"assume", 1, "", make_oracle<ConstantOracle<Outcome::Assumed>>},
                              {"never", 1, "", make_oracle<ConstantOracle<Outcome::Fails>>},
                              search_builtin(),
                              provable_builtin(),
                              fitch_builtin(),
                              normalizing_builtin(),
                              normalizing_by_value_builtin(),
                              light_builtin(),
                              closed_builtin(),
                              square_root_builtin()};
  std::ranges::move(plain_builtins(), std::back_inserter(all));
  return all;
}

}  // namespace lfdb
