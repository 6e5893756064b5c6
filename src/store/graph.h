// How the declarations of a library depend on each other, and on verdicts and claims.
#pragma once

#include <absl/container/node_hash_map.h>

#include "store/lemmas.h"
#include "store/verdicts.h"

namespace lfdb {

struct ClaimRow {
  RowId id = 0;
  std::string directive;
  std::string status;
  std::string text;
  std::string file;
  std::uint32_t line = 0;
  std::vector<ConstantId> families;
  RowId unit = 0;
};

class Graph {
 public:
  explicit Graph(Library& library);

  Library& library() const { return library_; }
  // Both are direct, and in source order. They follow types, bodies and opaque proofs.
  const std::vector<ConstantId>& uses(ConstantId id);
  std::vector<ConstantId> users(ConstantId id);
  // The verdicts that each declaration relies on directly; only those that have some.
  const absl::flat_hash_map<ConstantId, std::vector<ReliesRow>>& reliances();
  // The same for claims, by their ids.
  const absl::flat_hash_map<RowId, std::vector<RowId>>& claim_reliances();
  // All of those, each once, in order of id.
  std::vector<RowId> verdicts();
  // In source order.
  const std::vector<ClaimRow>& claims();
  // What the claim's certificate used; nothing if it has none.
  const std::optional<Lemmas>& lemmas_of(const ClaimRow& claim);
  // For each constant that has a note of this kind, the file of its last.
  absl::flat_hash_map<ConstantId, const LibraryFile*> files_of_notes(NoteKind kind);

 private:
  Library& library_;
  absl::flat_hash_map<RowId, ConstantId> by_derivation_;
  std::vector<std::optional<std::vector<ConstantId>>> uses_;
  std::optional<std::vector<ClaimRow>> claims_;
  absl::node_hash_map<RowId, std::optional<Lemmas>> lemmas_;
  std::optional<absl::flat_hash_map<RowId, std::vector<RowId>>> claim_reliances_;
  std::optional<absl::flat_hash_map<ConstantId, std::vector<ReliesRow>>> reliances_;
};

// The claims that mention one family, without their other `families`. Does not read the whole
// library.
std::vector<ClaimRow> claims_on(Library& library, ConstantId family);

// Of its last accepted snapshot, with repeats.
std::vector<ReliesRow> reliances_of_library(Database& database, RowId library);

// The libraries whose snapshots rely on a verdict.
std::vector<RowId> libraries_relying_on(Database& database, RowId verdict);

}  // namespace lfdb
