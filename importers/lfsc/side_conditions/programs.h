// The programs of an environment, and the oracles that they are.
//
// A program is a predicate with a `Code` note of two lines. The first has the address of each
// constant and program that it names, the latter with a digest of its own note. The second is the
// source, without comments. So the note fixes the program and all it calls, and needs no scope.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "lfsc/side_conditions/compiler.h"
#include "lfsc/side_conditions/evaluator.h"
#include "oracle/oracle.h"

namespace lfdb::lfsc {

class Programs {
 public:
  Programs(Environment& environment, std::uint64_t fuel) : environment_(environment), fuel_(fuel) {}

  // Null unless the predicate is a program. It lasts until the store of terms is emptied.
  const Program* find(ConstantId predicate);
  // Has `read` drive a compiler into `program`, and returns the first line of its note.
  std::string compile(Cursor& cursor, Program& program, const Resolve& resolve,
                      const std::function<void(Compiler&)>& read);
  // None if it fails. Throws `Problem`, at `span`, if it is out of fuel.
  Term run(const Program& program, TermSpan arguments, Span span);
  // The same for a program that is not kept.
  Term run_once(const Program& program, Span span);

  // It holds of a tuple `[u] u A1 … An R` if the program gives R on A1 … An.
  std::unique_ptr<Oracle> oracle(ConstantId predicate);

 private:
  void notice_new_terms();
  void load(const std::string& note, Program& program);

  Environment& environment_;
  std::uint64_t fuel_;
  std::uint32_t generation_ = 0;
  absl::flat_hash_map<ConstantId, std::unique_ptr<Program>> loaded_;
  std::optional<Evaluator> evaluator_;
};

// The tuple of these objects, which have these types, and its own type.
std::pair<Term, Term> tuple_of(Terms& terms, TermSpan objects, TermSpan types);

}  // namespace lfdb::lfsc
