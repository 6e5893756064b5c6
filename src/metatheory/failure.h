// How a proof can end, other than well.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "source/problem.h"
#include "term/term.h"

namespace lfdb::metatheory {

struct Fact;

// The claim is false, or these methods cannot show it. The message may have several lines.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  // For pointing into the source of a clause: a variable, and the premise that has it, counted in
  // order of execution. With no premise it is in the conclusion.
  std::string variable;
  std::optional<std::size_t> premise;
  std::optional<std::uint32_t> hole;  // if it is a `_`, its place in the clause's context
  // If it failed only for want of a claim on this family.
  ConstantId lacking = ConstantId::None;
  MissingCases missing;
  const Fact* broken = nullptr;  // the earlier claim that this would make false, if any
};

// The claim stays unchecked: it meets something that is not handled, or calls on a claim that does.
class Unproved : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The search for cases was stopped, so the claim is undecided.
class OutOfFuel : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace lfdb::metatheory
