// Proves a stored library's claims again, from their structure and the stored terms alone.
#pragma once

#include "metatheory/proof.h"
#include "store/library.h"
#include "verify/verify.h"

namespace lfdb {

struct ReprovedClaim {
  std::string text;  // rebuilt from what was proved
  std::optional<ProofRecord> proof;
};

// What can be vouched for in one file.
struct ReprovedUnit {
  std::optional<std::string> journal;
  std::vector<std::optional<ReprovedClaim>> claims;  // none for one that was not proved
};

// The library's declarations have been verified. It stops at the first file with a fault.
std::vector<ReprovedUnit> verify_claims(Library& library, Verification& result);

struct CaseTree {
  std::string claim;
  Directive directive;
  std::vector<metatheory::TraceLine> lines;
};

// Of the certified claims and each `%covers` of the family. Throws `StoreError` if one does not
// replay.
std::vector<CaseTree> case_trees(Library& library, ConstantId family);

}  // namespace lfdb
