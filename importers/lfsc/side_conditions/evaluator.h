// Runs side-condition code.
//
// A result depends on the program and its arguments alone: each run starts with no marks, and
// `compare` orders constants by address and variables as they are bound.
#pragma once

#include <vector>

#include <absl/container/flat_hash_map.h>

#include "lfsc/side_conditions/code.h"
#include "term/signature.h"

namespace lfdb::lfsc {

struct OutOfFuel {};

// It holds handles, so it must not outlive the generation of its terms.
class Evaluator {
 public:
  Evaluator(const Signature& signature, std::uint64_t fuel)
      : signature_(signature), terms_(signature.terms()), fuel_(fuel) {}

  // None if the program fails. Throws `OutOfFuel` and `LimitExceeded`.
  Term run(const Program& program, TermSpan arguments);

 private:
  using Op = Code::Op;
  using Results = absl::flat_hash_map<std::pair<const Program*, Term>, Term>;

  // The slots of the program in hand start at `frame`, and end the stack.
  Term evaluate(const Code& code, std::size_t frame) {
    if (code.op == Op::Local) return slots_[frame + code.operand];
    return code.op == Op::Value ? Term{code.operand} : evaluate_compound(code, frame);
  }
  Term evaluate_compound(const Code& start, std::size_t frame);
  // These return the code to go on with, or null on failure.
  const Code* choose_case(const Code& match, std::size_t frame);
  const Code* choose_branch(const Code& conditional, std::size_t frame);
  Term call(const Code& code, std::size_t frame);
  Term build(const Code& code, std::size_t frame);
  Term calculate(const Code& code, std::size_t frame);
  Term calculate_exactly(Op op, Term left, Term right);
  Term integer(std::int64_t value);
  bool is_symbol(Term term) const;
  bool precedes(const Node& left, const Node& right) const;
  Term tuple(TermSpan arguments) { return terms_.make(Form::Variable, 0, arguments); }
  // False once the fuel is gone. That then unwinds like any failure, which is cheaper than a throw.
  bool spend(std::uint64_t steps);

  const Signature& signature_;
  Terms& terms_;
  std::uint64_t fuel_;
  std::uint64_t spent_ = 0;
  std::vector<Term> slots_;
  absl::flat_hash_map<Term, std::uint32_t> marks_;
  Results runs_;
  Results calls_;  // within this run, so that its cost does not depend on other runs
  absl::flat_hash_map<std::int64_t, Term> integers_;
};

}  // namespace lfdb::lfsc
