// Patterns and expressions, compiled so that a parameter is a place in a frame and a value is a
// handle.
#pragma once

#include "eunoia/calculus/symbols.h"

namespace lfdb::eunoia {

// A term for each place; none until a parameter is matched or a shared part is evaluated.
using Frame = absl::InlinedVector<Term, 20>;

class Code {
 public:
  using Label = std::uint32_t;
  static constexpr std::uint32_t kUnshared = UINT32_MAX;

  struct Instruction {
    enum class Kind : std::uint8_t { Value, Parameter, Build, Operate, Call, Stuck };

    Kind kind;
    Word word = Word::None;     // of an operator
    std::uint32_t operand = 0;  // the value, the place, or the constant to build with or to call
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    std::uint32_t shared_at = kUnshared;  // the place for its result, if it occurs twice
  };

  // `itself` is the program that the code belongs to, if any.
  explicit Code(Symbols& symbols, ConstantId itself = ConstantId::None)
      : symbols_(symbols), itself_(itself) {}

  // Parameters get their places in order of first occurrence. Throws `Undecided` if the term is
  // foreign.
  Label compile(Term term);

  const Instruction& operator[](Label label) const { return instructions_[label]; }
  std::span<const Label> operands(const Instruction& instruction) const {
    return {operands_.data() + instruction.first, instruction.count};
  }
  std::size_t frame_size() const { return places_; }

 private:
  Instruction translate(Term term);
  Instruction with_operands(Instruction instruction, TermSpan parts);

  Symbols& symbols_;
  ConstantId itself_;
  std::vector<Instruction> instructions_;
  std::vector<Label> operands_;
  absl::flat_hash_map<Term, Label> labels_;
  std::uint32_t places_ = 0;
};

// Throws `Undecided` if the term is foreign.
void require_eunoia(Symbols& symbols, Term term);

}  // namespace lfdb::eunoia
