// Proves a stored library's claims again, from their structure and the stored terms alone.
#pragma once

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
  bool is_certificate;
  std::vector<std::pair<std::size_t, std::string>> cases;  // depth first, each with its depth
};

// Of the certified claims and each `%covers` of the family. Throws `StoreError` if one does not
// replay.
std::vector<CaseTree> case_trees(Library& library, ConstantId family);

}  // namespace lfdb
