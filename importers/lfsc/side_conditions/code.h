// The side-condition language, with its names resolved. Its values are terms without definitions.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "term/term.h"

namespace lfdb::lfsc {

struct Program;

struct Code {
  enum class Op : std::uint8_t {
    //           operand      parts
    Value,      // a term
    Local,      // a slot
    Construct,  // a constant   arguments
    Apply,      //              function, arguments
    Call,       //              arguments of `callee`
    Let,        // a slot       value, body
    Do,         //              steps
    Match,      //              scrutinee, cases
    Case,       // first slot   pattern (a Construct of Locals, or a value), body; or the body alone
    Fail,       //
    Add,        //              two numbers
    Multiply,   //              two numbers
    Divide,     //              two numbers
    Negate,     //              a number
    ToRational,  //              an integer
    IfNegative,  //              a number, two branches
    IfZero,      //              a number, two branches
    IfEqual,     //              two values, two branches
    Compare,     //              two symbols, two branches
    Mark,        // a mark       a symbol
    IfMarked,    // a mark       a symbol, two branches
  };

  Op op = Op::Fail;
  std::uint32_t operand = 0;
  // Closed. A family without its arguments stands for all its instances, and none for any type.
  Term type = Term::None;
  std::vector<Code> parts;
  const Program* callee = nullptr;
};

struct Program {
  std::string_view name;
  std::vector<Term> parameters;  // their types, as in `Code::type`; they have the first slots
  Term result = Term::None;
  Code body;
  std::uint32_t slots = 0;
  bool is_function = false;  // its calls are remembered
  // Itself or through a call:
  bool uses_marks = false;
  bool compares = false;
};

}  // namespace lfdb::lfsc
