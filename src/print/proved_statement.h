// What a solver's proof shows.
#pragma once

#include "import/scope.h"

namespace lfdb {

struct ProvedStatement {
  std::string name;
  std::string conclusion;
  std::size_t hypotheses = 0;  // premises of an indexed family
  std::size_t variables = 0;   // the other premises

  // "`check-1` proves holds false, from 2 hypotheses"
  std::string text() const;
};

ProvedStatement proved_statement(const Environment& environment, ConstantId id);

}  // namespace lfdb
