// Which oracle answers for a predicate: the one bound from outside, or else its default.
#pragma once

#include "import/language.h"
#include "memo/memo_options.h"
#include "store/earlier_work.h"

namespace lfdb {

struct BoundOracle {
  std::shared_ptr<Oracle> oracle;
  std::string name;
  // None if its program is missing. Offline, such an oracle is taken to be as it last was.
  std::optional<Address> identity;
  bool whole_context = false;
  std::vector<ConstantId> arguments;  // of a built-in
};

class Bindings {
 public:
  Bindings(const MemoOptions& options, Environment& environment, EarlierWork& earlier);

  // Null if the predicate is unbound. Throws `BadBinding`.
  const BoundOracle* find(ConstantId predicate, Observer& observer);
  void describe(std::string_view predicate, Hasher& hasher);
  // Throws `BadBinding` unless the arguments suit the built-in.
  void validate(const DefaultOracle& oracle) { builtin(oracle, false); }
  Frontend& frontend(const Language& language);

 private:
  const BoundOracle* side_condition(ConstantId predicate);
  const BoundOracle& program(const OracleSettings& settings);
  const BoundOracle& builtin(const DefaultOracle& oracle, bool whole_context);

  const MemoOptions& options_;
  EarlierWork& earlier_;
  OracleHost host_;
  std::vector<std::pair<const Language*, std::unique_ptr<Frontend>>> frontends_;
  std::map<std::string, BoundOracle> made_;
};

}  // namespace lfdb
