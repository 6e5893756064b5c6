// What a statement finds out about those before it.
#pragma once

#include "source/name_map.h"
#include "term/term.h"

namespace lfdb {

struct Observation {
  // The numbers are stored.
  enum class Kind : std::uint8_t {
    Name,        // what this name is bound to
    Predicate,   // the same, among predicates
    Binding,     // the oracle that the command line or lfdb.ini gives a predicate of this name
    Presence,    // whether the constant with this address is declared
    Clauses,     // that family's clauses, and whether it is deterministic
    Default,     // that predicate's default oracle, or its program
    Mapping,     // that constant's meaning in SMT-LIB
    NoMapping,   // the same, of a constant that had none
    Notation,    // its fixity and implicit arguments
    Naming,      // the names that it prefers for its variables
    ClauseList,  // as `Clauses`, but hashed as a list; only verdicts have it
  };

  Kind kind;
  std::string_view subject;

  friend bool operator==(const Observation&, const Observation&) = default;
  template <typename State>
  friend State AbslHashValue(State state, const Observation& observation) {
    return State::combine(std::move(state), observation.kind, hashable(observation.subject));
  }
};

// Hears each question that is put to a `Scope`. This one ignores them.
class Observer {
 public:
  virtual ~Observer() = default;
  // `meaning` is the constant that the name stands for, if any.
  virtual void on_name(Observation /*observation*/, ConstantId /*meaning*/ = ConstantId::None) {}
  virtual void on_constant(Observation::Kind /*kind*/, ConstantId /*id*/) {}
  // A question that no `Observation` can express.
  virtual void on_other() {}
};

}  // namespace lfdb
