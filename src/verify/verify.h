// `lfdb verify`: re-hashes and re-checks what is stored, with the kernel alone.
//
// This folder believes nothing that a database says. Rows come from store/inspection.h, their terms
// go to the kernel with `RecordedVerdicts` for oracles, and what is rebuilt is compared with what
// was stored. claims.h proves the claims again. merge.h stores the rebuilt records in another
// database; replay.h keeps the rule tree.
#pragma once

#include "store/inspection.h"
#include "store/verdicts.h"

namespace lfdb {

struct Fault {
  std::string library;      // empty if it is the database's
  std::string declaration;  // empty if it is a file's or the database's
  std::string file;
  std::uint32_t line = 0;
  std::string message;
};

struct Verification {
  std::size_t libraries = 0;
  std::size_t declarations = 0;
  std::size_t claims = 0;  // proved again
  std::size_t verdicts = 0;
  std::size_t packs = 0;
  std::size_t oracle_calls = 0;
  std::vector<Fault> faults;
};

// Gets what has passed, for as long as nothing has failed. It may throw `StoreError`.
class Rechecked {
 public:
  virtual ~Rechecked() = default;
  // `record` is rebuilt from the terms.
  virtual void declaration(const InspectedDeclaration& stored, CheckedRecord record) = 0;
  // After its declarations.
  virtual void unit(const InspectedUnit& stored, const PlacedUnit& placed) = 0;
};

// Throws `StoreError` if the verdict claims more than its oracle can say.
void require_honest(const VerdictRow& verdict);

// The declarations of a library's last accepted snapshot; claims.h does the rest.
void verify_library(Database& database, const LibraryRow& library, Verification& result,
                    Rechecked* rechecked = nullptr);
// SQLite's structure, and every pack and verdict, whether a snapshot needs it or not.
void verify_content(Database& database, Verification& result);

}  // namespace lfdb
