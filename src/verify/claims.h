// Proves a stored library's claims again, from their structure and the stored terms alone.
#pragma once

#include "store/library.h"
#include "verify/verify.h"

namespace lfdb {

// What can be vouched for in one file.
struct ReprovedUnit {
  std::optional<std::string> journal;
  // For each claim: if it was proved, its text, rebuilt from what was proved. Otherwise none.
  std::vector<std::optional<std::string>> texts;
};

// The library's declarations have been verified. It stops at the first file with a fault.
std::vector<ReprovedUnit> verify_claims(Library& library, Verification& result);

struct CaseTree {
  std::string claim;
  std::vector<std::pair<std::size_t, std::string>> cases;  // depth first, each with its depth
};

// Of each proved `%covers` and `%total` of the family. Throws `StoreError` if one does not replay.
std::vector<CaseTree> case_trees(Library& library, ConstantId family);

}  // namespace lfdb
