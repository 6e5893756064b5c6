// A running z3 or cvc5.
#pragma once

#include "oracle/program/process.h"
#include "oracle/smt/problem.h"

namespace lfdb {

class SmtSolver {
 public:
  enum class Status : std::uint8_t { Satisfiable, Unsatisfiable, Unknown };
  struct Result {
    Status status;
    std::vector<std::string> values;  // of the terms asked for, if satisfiable
  };

  SmtSolver(std::string_view name, const OracleSettings& settings);

  std::optional<Address> identity() { return conversation_.identity(); }
  // `script` declares and asserts. Throws `OracleFault`, or `Untranslatable` if it is refused.
  Result check(const std::string& script, std::span<const std::string> terms);

 private:
  std::string run(const std::string& commands);

  Conversation conversation_;
  std::string preamble_;
  bool fresh_ = true;
};

}  // namespace lfdb
