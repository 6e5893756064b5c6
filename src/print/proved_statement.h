// What an LFSC `check` proved.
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

bool is_lfsc_check(const Constant& constant);
ProvedStatement proved_statement(const Environment& environment, ConstantId id);

}  // namespace lfdb
