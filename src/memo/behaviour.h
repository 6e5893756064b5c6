// Tests that an oracle is well behaved: that what it says holds of its stored judgements, it also
// says of their variants. It stores nothing.
#pragma once

#include <optional>

#include "memo/memo_options.h"
#include "print/declaration_printer.h"

namespace lfdb {

struct BehaviourTest {
  std::string library;
  std::string predicate;
  std::uint64_t seed = 0;
  std::uint64_t most_questions = 300;
};

struct Misbehaviour {
  PrintedJudgement holds;
  PrintedJudgement fails;
  std::string relation;  // of the second to the first
  std::string evidence;
};

struct Behaviour {
  std::string oracle;
  std::size_t stored = 0;     // the judgements that it was asked about again, and that still hold
  std::size_t variants = 0;   // that it was asked about
  std::size_t undecided = 0;  // among those
  std::optional<Misbehaviour> smallest;
};

// Throws `InputError` if there is nothing to test, and `OracleFault`.
Behaviour test_behaviour(const MemoOptions& options, const BehaviourTest& test);

}  // namespace lfdb
