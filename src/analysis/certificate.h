// The evidence of `provable F`: a proof of F at the subject, or at its components if it is a tuple.
//
// The kernel checks it, so nothing that found it is trusted. It uses no hypothesis, so it stays
// a proof under weakening, permutation and substitution: the predicate is well behaved.
#pragma once

#include <stdexcept>

#include "analysis/judgement.h"
#include "term/address.h"
#include "term/signature.h"

namespace lfdb {

constexpr std::string_view kProvable = "provable";

// Both are closed over the judgement's context. In a verdict's pack they follow the judgement.
struct Certificate {
  Term type;
  Term proof;
};

class BadCertificate : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

Address provable_identity(const Signature& signature, ConstantId family);

// `roots` starts with a closed judgement and its certificate. Returns the constants that the proof
// uses. Throws `BadCertificate` unless it shows what the oracle with this identity decides.
std::vector<ConstantId> check_certificate(const Signature& signature, TermSpan roots,
                                          const Address& identity);

}  // namespace lfdb
