// Which oracle answers for a predicate: the one bound from outside, or else its default.
#pragma once

#include "check/observer.h"
#include "check/options.h"
#include "lfsc/programs.h"
#include "store/earlier_work.h"

namespace lfdb {

struct BoundOracle {
  std::unique_ptr<Oracle> oracle;
  std::string name;
  // None if its program is missing. Offline, such an oracle is taken to be as it last was.
  std::optional<Address> identity;
  bool whole_context = false;
};

class Bindings {
 public:
  Bindings(const CheckOptions& options, Environment& environment, EarlierWork& earlier);

  // Null if the predicate is unbound. Throws `BadBinding`.
  const BoundOracle* find(ConstantId predicate, Observer& observer);
  void describe(std::string_view predicate, Hasher& hasher);
  // Throws `BadBinding` unless the arguments suit the built-in.
  void validate(const DefaultOracle& oracle) { builtin(oracle, false); }
  lfsc::Programs& programs() { return programs_; }

 private:
  const BoundOracle& side_condition(ConstantId predicate);
  const BoundOracle& program(const OracleSettings& settings);
  const BoundOracle& builtin(const DefaultOracle& oracle, bool whole_context);

  const CheckOptions& options_;
  EarlierWork& earlier_;
  OracleHost host_;
  lfsc::Programs programs_;
  std::map<std::string, BoundOracle> made_;
};

}  // namespace lfdb
