// z3 and cvc5, over the SMT-LIB meanings that `%smt` gives to constants.
#pragma once

#include "oracle/oracle.h"

namespace lfdb {

// Part of the identity: change it when a translation could change.
constexpr std::uint32_t kSmtTranslationRevision = 3;

bool is_known_solver(std::string_view name);

std::unique_ptr<Oracle> make_smt_oracle(std::string_view solver, const OracleSettings& settings,
                                        const OracleHost& host);

}  // namespace lfdb
