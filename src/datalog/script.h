// A program as SQL. Each relation is a temporary table, filled by semi-naive iteration.
#pragma once

#include <variant>

#include "datalog/program.h"

namespace lfdb::datalog {

// No text of the program's is part of `sql`, but for the names of relations and variables.
struct Statement {
  std::string sql;
  std::vector<std::variant<std::int64_t, std::string>> parameters;
};

struct Script {
  struct Stratum {
    std::vector<Statement> first;
    // Then these two, in turn, until `grow` adds no row.
    std::vector<Statement> advance;
    std::vector<Statement> grow;
  };

  std::vector<std::string> definitions;
  std::vector<Stratum> strata;
  std::vector<std::string> variables;  // of the goal
  std::string answer;  // a column for each of those, or one column if there are none

  // For people to read.
  std::string text() const;
};

// The base relation NAME is the view base_NAME. Throws `Error`.
Script compile(std::string_view program, std::string_view prelude, const BaseRelations& base);

}  // namespace lfdb::datalog
