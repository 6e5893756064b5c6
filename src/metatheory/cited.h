// The definitions and opaque theorems that a certified claim mentions. Each may rest on a verdict,
// and need not be mentioned by any clause, so audits must be told of them.
#pragma once

#include "analysis/subterms.h"
#include "certifier/certificate.h"
#include "term/signature.h"

namespace lfdb::metatheory {

// In the statement's blocks, and among the certificate's clauses and values.
std::vector<ConstantId> cited_definitions(const Signature& signature, Subterms& subterms,
                                          const certifier::Statement& statement,
                                          const certifier::Certificate& certificate);

}  // namespace lfdb::metatheory
