// lfdb's own oracles. docs/oracles.md says what each decides.
#pragma once

#include "oracle/registry.h"

namespace lfdb {

std::vector<Builtin> standard_builtins();

Builtin search_builtin();
Builtin provable_builtin();
// `linear`, `distinct`, `at-least` and `greater`.
std::vector<Builtin> plain_builtins();
// What the last two say.
Reply decide_order(const Signature& signature, Term subject, bool is_strict);
// The predicates of the paper's case studies.
Builtin fitch_builtin();
Builtin normalizing_builtin();
Builtin normalizing_by_value_builtin();
Builtin light_builtin();
Builtin closed_builtin();
Builtin square_root_builtin();

// A `Builtin::make` for a class with that constructor.
template <typename Class>
std::unique_ptr<Oracle> make_oracle(const OracleHost& host, std::span<const ConstantId> arguments,
                                    Address identity) {
  return std::make_unique<Class>(host, arguments, identity);
}

}  // namespace lfdb
