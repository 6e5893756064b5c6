// Datalog with stratified negation, comparisons and counting. docs/queries.md gives the syntax.
//
// Text is parsed into a `Program`, analysis.h checks and orders it, demand.h narrows it to its
// goal, and script.h writes SQL for it. Nothing here touches a database.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace lfdb::datalog {

// Byte offsets in the program's text.
struct Place {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

class Error : public std::runtime_error {
 public:
  Error(Place where, const std::string& message) : std::runtime_error(message), place(where) {}
  Place place;
};

struct Operand {
  enum class Kind : std::uint8_t { Variable, Wildcard, Integer, String };

  Kind kind = Kind::Variable;
  std::string text;
  std::int64_t number = 0;
  Place place;

  bool is_variable() const { return kind == Kind::Variable; }
  bool is_constant() const { return kind >= Kind::Integer; }
  bool is_variable(const std::string& name) const { return is_variable() && text == name; }
};

using Variables = std::set<std::string>;

struct Literal {
  enum class Kind : std::uint8_t {
    //            name        arguments
    Atom,        // a relation
    Negation,    // a relation
    Comparison,  // an operator  left, right
    Count,       //              the result, then the tuple that is counted
  };

  Kind kind = Kind::Atom;
  std::string name;
  std::vector<Operand> arguments;
  Place place;
  std::vector<Literal> body;  // of a count
  Variables shared;           // by a count with the rest of its rule

  bool names_relation() const { return kind <= Kind::Negation; }
};

struct Rule {
  Literal head;
  std::vector<Literal> body;
};

// A goal is the rule for this relation, whose columns are the goal's variables.
constexpr const char* kGoal = "?";

using Program = std::vector<Rule>;

// The names of the columns of the relations that the database provides.
using BaseRelations = std::map<std::string, std::vector<std::string>>;

// Calls `visit` on each literal, those inside counts too.
void for_each_literal(auto& body, auto visit) {
  for (auto& literal : body) {
    visit(literal);
    for (auto& inner : literal.body) visit(inner);
  }
}

// Throws `Error`.
Program parse(std::string_view text);

}  // namespace lfdb::datalog
