// `lfdb verify`: re-hashes and re-checks what is stored, with the kernel alone.
#pragma once

#include "kernel/declaration.h"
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
  std::size_t verdicts = 0;
  std::size_t packs = 0;
  std::vector<Fault> faults;
};

// A library's last accepted snapshot.
void verify_library(Database& database, const LibraryRow& library, Verification& result);
// SQLite's structure, and every pack and verdict, whether a snapshot needs it or not.
void verify_content(Database& database, Verification& result);

// Answers the kernel from the verdicts that one derivation relied on. A receipt is an index.
class RecordedVerdicts final : public Predicates {
 public:
  RecordedVerdicts(const Signature& signature, std::span<const VerdictRow> verdicts,
                   TermAddresses& addresses);
  Answer ask(const Question& question) override;

 private:
  Terms& terms_;
  TermAddresses& addresses_;
  Normalizer normalizer_;
  absl::flat_hash_map<Address, Receipt> receipts_;
};

}  // namespace lfdb
