// How a judgement is written for an oracle that reads text. It depends on the judgement and on its
// constants' fixity and implicit arguments, and on nothing else that is in scope.
#pragma once

#include "analysis/judgement.h"
#include "print/term_printer.h"

namespace lfdb {

class OracleNotation {
 public:
  OracleNotation(const Environment& environment, const Judgement& judgement);
  OracleNotation(const OracleNotation&) = delete;
  OracleNotation& operator=(const OracleNotation&) = delete;

  const std::vector<ConstantId>& constants() const { return constants_; }
  // They abbreviate nothing, and last as long as this does.
  PrintOptions options() const;
  // What the oracle means by a name in a witness: a constant that it was sent under that name, or
  // else the newest that it would be sent under it, or else whatever is in scope.
  Binding meaning_of(std::string_view name, Namespace space) const;

 private:
  const Environment& environment_;
  std::vector<ConstantId> constants_;
  absl::flat_hash_map<ConstantId, std::string> names_;
  absl::flat_hash_set<std::string> taken_;
};

}  // namespace lfdb
