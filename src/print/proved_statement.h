// What a solver's proof shows.
#pragma once

#include "import/scope.h"

namespace lfdb {

struct ProvedStatement {
  struct Hypothesis {
    std::string name;
    std::string statement;
  };

  std::string name;
  std::string conclusion;
  std::size_t hypotheses = 0;  // premises of an indexed family
  std::size_t variables = 0;   // the other premises
  // The hypotheses that the proof uses, if that was asked for. Of a refutation, an unsat core.
  std::optional<std::vector<Hypothesis>> core;

  // "`check-1` proves holds false, from 2 hypotheses"
  std::string text() const;
};

ProvedStatement proved_statement(const Environment& environment, ConstantId id);
// The same, with its core.
ProvedStatement proved_statement(const Environment& environment, ConstantId id, Term proof,
                                 const BinderNames& names);

}  // namespace lfdb
