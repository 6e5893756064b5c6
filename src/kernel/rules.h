// The rules of the paper's figures, and how the kernel reports on them.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "kernel/predicates.h"

namespace lfdb {

enum class Rule : std::uint8_t {
  SKind,
  SType,
  KType,
  KPi,
  AConst,
  AApp,
  FAtom,
  FPi,
  FLock,
  OConst,
  OVar,
  OApp,
  OUnlock,
  OAtom,
  OAbs,
  OLock,
  FNestedUnlock,
  ONestedUnlock,
  // Beyond the paper: the parameters of a defined family, and literals.
  FAbs,
  OLiteral,
};

std::string_view rule_name(Rule rule);
// Whether its conclusion has ⇒.
bool synthesizes(Rule rule);

// A premise of `rule` does not hold. The terms live in `context`.
class Refusal : public std::runtime_error {
 public:
  Refusal(Rule failed, const std::string& message) : std::runtime_error(message), rule(failed) {}

  Rule rule;
  std::vector<Term> context;
  Term term = Term::None;
  Term expected = Term::None;
  Term found = Term::None;
  // Set if the premise is a predicate. Then `term` is the unlock.
  std::optional<Answer> answer;
};

}  // namespace lfdb
