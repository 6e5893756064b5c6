// What makes a program meaningful: known relations, safe rules, and strata.
#pragma once

#include "datalog/program.h"

namespace lfdb::datalog {

// The program with the prelude, checked. Its own relations hide the prelude's and the database's,
// whose names become "prelude:NAME" and "base:NAME". Throws `Error`.
Program link(Program program, Program prelude, const BaseRelations& base);

constexpr std::string_view kBase = "base:";
inline bool is_base(const Literal& atom) { return atom.name.starts_with(kBase); }

inline bool is_known(const Operand& operand, const Variables& bound) {
  return operand.is_constant() || (operand.is_variable() && bound.contains(operand.text));
}
// Adds the variables that have values once the literal has been evaluated.
void note_bound(const Literal& literal, Variables& bound);

enum class Aim : std::uint8_t {
  Join,    // follow the variables that have values
  Demand,  // learn all that the database can tell before calling a rule
};

// Puts each test as early as it can be evaluated, and adds to `bound`. Throws `Error` if one never
// can.
std::vector<Literal> order(std::vector<Literal> body, Variables& bound, Aim aim);

// The relations that the goal needs. Each stratum is mutually recursive, and needs no later one.
using Strata = std::vector<std::vector<std::string>>;
// Throws `Error` if a relation depends on itself through a negation or a count.
Strata stratify(const Program& program, const std::vector<std::string>& roots);

}  // namespace lfdb::datalog
