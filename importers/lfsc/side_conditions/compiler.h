// Parses and type-checks side-condition code.
//
// These types only catch mistakes early: the kernel checks each result that a proof uses.
#pragma once

#include <functional>
#include <span>

#include "lfsc/reader/lexer.h"
#include "lfsc/reader/names.h"
#include "lfsc/side_conditions/code.h"

namespace lfdb::lfsc {

// All of it throws `Problem`.
class Compiler {
 public:
  // Null if there is no such program.
  using FindProgram = std::function<const Program*(std::string_view name)>;

  Compiler(Environment& environment, Cursor& cursor, Program& program, Resolve resolve,
           FindProgram find_program);

  // Reads `NAME ((x T)…) T BODY`.
  void definition();
  // For a side condition: adds a parameter, whose type may be open or none.
  void parameter(const Word& name, Term type);
  // Reads the expression that is its body.
  void body();
  // Throws unless a term of this type, written at `position`, could be the result.
  void require_result(Term type, std::uint32_t position) const;

 private:
  struct Local {
    std::uint32_t word;
    Term type;
  };
  using Op = Code::Op;

  Code expression();
  Code expression(Term type);
  Code symbol();
  Code number();
  Code compound(const Word& head);
  Code arithmetic(Op op);
  Code conditional(Op op, std::uint32_t mark);
  Code let();
  Code sequence();
  Code match();
  Code match_case();
  Code pattern();
  Code call(const Program& callee);
  Code application();
  void add_arguments(Code& code, Term classifier, std::uint32_t start);
  Code identifier();
  Term type();

  // None unless the name is bound in the code.
  std::optional<std::uint32_t> slot_of(const Word& name) const;
  ConstantId constant(std::uint32_t position) const;
  std::uint32_t bind(const Word& name, Term type);
  Term closed(Term type) const;
  // Returns a type that covers both.
  Term require(Term expected, Term found, std::uint32_t position) const;
  Problem problem(std::uint32_t position, const std::string& message) const;

  Environment& environment_;
  Terms& terms_;
  Cursor& cursor_;
  Program& program_;
  Resolve resolve_;
  FindProgram find_program_;
  std::vector<Local> locals_;
};

// Whether code that starts with the word is built in, whatever is declared.
bool is_operation(std::string_view word);

}  // namespace lfdb::lfsc
