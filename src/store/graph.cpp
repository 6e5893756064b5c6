#include "store/graph.h"

namespace lfdb {
namespace {

ClaimRow claim_from(const Rows& rows, std::string file, std::uint32_t lines_before, RowId unit) {
  return {rows.integer(0),
          rows.text(1),
          rows.text(2),
          rows.text(3),
          std::move(file),
          lines_before + rows.count(4),
          {},
          unit};
}

// A proof that needed its families closed is only an assumption once one of them has been reopened.
void demote_thawed(std::vector<ClaimRow>& claims) {
  absl::flat_hash_set<ConstantId> thawed;
  for (std::size_t i = claims.size(); i-- > 0;) {
    ClaimRow& claim = claims[i];
    const std::string& directive = claim.directive;
    if (directive == "thaw") thawed.insert(claim.families.begin(), claim.families.end());
    if (claim.status == "checked" && is_theorem_directive(directive) && directive != "mode" &&
        directive != "theorem" &&
        std::ranges::any_of(claim.families, [&](ConstantId id) { return thawed.contains(id); })) {
      claim.status = "assumed";
    }
  }
}

}  // namespace

Graph::Graph(Library& library) : library_(library), uses_(library.size()) {
  for (const DeclarationRow& row : library.declarations())
    by_derivation_[row.derivation] = Library::constant_of(row);
}

const std::vector<ConstantId>& Graph::uses(ConstantId id) {
  if (uses_[index_of(id)]) return *uses_[index_of(id)];
  std::vector<ConstantId> used;
  for (Rows rows = library_.database().query("SELECT constant_id FROM uses WHERE derivation_id = ?",
                                             library_.declaration(id).derivation);
       rows.step();) {
    used.push_back(library_.constant_with_row(rows.integer(0)));
    if (used.back() == ConstantId::None)
      throw StoreError("a stored dependency is not in its library; run `lfdb verify`");
  }
  std::ranges::sort(used);
  return uses_[index_of(id)].emplace(std::move(used));
}

std::vector<ConstantId> Graph::users(ConstantId id) {
  std::vector<ConstantId> users;
  for (Rows rows = library_.database().query("SELECT derivation_id FROM uses WHERE constant_id = ?",
                                             library_.declaration(id).constant);
       rows.step();) {
    if (const auto found = by_derivation_.find(rows.integer(0)); found != by_derivation_.end())
      users.push_back(found->second);
  }
  std::ranges::sort(users);
  return users;
}

const absl::flat_hash_map<ConstantId, std::vector<ReliesRow>>& Graph::reliances() {
  if (reliances_) return *reliances_;
  reliances_.emplace();
  for (const LibraryUnit& unit : library_.units()) {
    for (Rows rows = library_.database().query(
             "SELECT d.derivation_id, r.verdict_id, r.remark FROM declaration d"
             " CROSS JOIN relies r ON r.derivation_id = d.derivation_id WHERE d.unit_id = ?",
             unit.unit);
         rows.step();) {
      (*reliances_)[by_derivation_.at(rows.integer(0))].push_back({rows.integer(1), rows.text(2)});
    }
  }
  return *reliances_;
}

const absl::flat_hash_map<RowId, std::vector<RowId>>& Graph::claim_reliances() {
  if (claim_reliances_) return *claim_reliances_;
  claim_reliances_.emplace();
  absl::flat_hash_set<RowId> units;
  for (const LibraryUnit& unit : library_.units()) units.insert(unit.unit);
  for (Rows rows =
           library_.database().query("SELECT c.unit_id, c.id, r.verdict_id FROM claim_relies r"
                                     " CROSS JOIN claim c ON c.id = r.claim_id");
       rows.step();) {
    if (units.contains(rows.integer(0)))
      (*claim_reliances_)[rows.integer(1)].push_back(rows.integer(2));
  }
  return *claim_reliances_;
}

std::vector<RowId> Graph::verdicts() {
  std::vector<RowId> ids;
  for (const auto& [claim, relies] : claim_reliances())
    ids.insert(ids.end(), relies.begin(), relies.end());
  for (const auto& [id, relies] : reliances()) {
    for (const ReliesRow& row : relies) ids.push_back(row.verdict);
  }
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

const std::vector<ClaimRow>& Graph::claims() {
  if (claims_) return *claims_;
  std::vector<ClaimRow> claims;
  for (const LibraryUnit& unit : library_.units()) {
    const std::size_t earlier = claims.size();
    for (Rows rows = library_.database().query(
             "SELECT c.id, c.directive, c.status, c.text, c.line, f.constant_id FROM claim c"
             " LEFT JOIN claim_family f ON f.claim_id = c.id WHERE c.unit_id = ? ORDER BY c.id",
             unit.unit);
         rows.step();) {
      if (claims.size() == earlier || claims.back().id != rows.integer(0))
        claims.push_back(claim_from(rows, unit.path, unit.lines_before, unit.unit));
      const ConstantId family = library_.constant_with_row(rows.integer(5));
      if (family != ConstantId::None) claims.back().families.push_back(family);
    }
  }
  for (ClaimRow& claim : claims) std::ranges::sort(claim.families);
  demote_thawed(claims);
  return claims_.emplace(std::move(claims));
}

const std::optional<Lemmas>& Graph::lemmas_of(const ClaimRow& claim) {
  if (const auto found = lemmas_.find(claim.id); found != lemmas_.end()) return found->second;
  Rows rows = library_.database().query(
      "SELECT p.lemmas FROM claim c JOIN proof p ON p.id = c.proof_id WHERE c.id = ? AND "
      "length(p.lemmas) > 0",
      claim.id);
  return lemmas_[claim.id] =
             rows.step()
                 ? std::optional(decode_lemmas(rows.bytes(0), library_.environment().signature))
                 : std::nullopt;
}

absl::flat_hash_map<ConstantId, const LibraryFile*> Graph::files_of_notes(NoteKind kind) {
  absl::flat_hash_map<ConstantId, const LibraryFile*> files;
  for (const LibraryUnit& unit : library_.units()) {
    for (Rows rows = library_.database().query(
             "SELECT constant_id FROM note WHERE unit_id = ? AND kind = ?", unit.unit,
             note_kind_name(kind));
         rows.step();) {
      files[library_.constant_with_row(rows.integer(0))] = &library_.files()[unit.file];
    }
  }
  return files;
}

std::vector<ClaimRow> claims_on(Library& library, ConstantId family) {
  std::vector<ClaimRow> claims;
  for (Rows rows = library.database().query(
           "SELECT c.id, c.directive, c.status, c.text, c.line, p.path, p.lines_before, p.unit_id"
           " FROM claim_family f"
           " CROSS JOIN claim c ON c.id = f.claim_id CROSS JOIN placement p ON p.unit_id = "
           "c.unit_id"
           " WHERE f.constant_id = ? AND p.library_id = ? AND p.end_snapshot IS NULL ORDER BY "
           "p.rank, p.lines_before, c.id",
           library.declaration(family).constant, library.row().id);
       rows.step();) {
    claims.push_back(claim_from(rows, rows.text(5), rows.count(6), rows.integer(7)));
    claims.back().families = {family};
  }
  demote_thawed(claims);
  return claims;
}

std::vector<ReliesRow> reliances_of_library(Database& database, RowId library) {
  std::vector<ReliesRow> found;
  for (Rows rows = database.query(
           "SELECT r.verdict_id, r.remark FROM placement p"
           " CROSS JOIN declaration d ON d.unit_id = p.unit_id"
           " CROSS JOIN relies r ON r.derivation_id = d.derivation_id"
           " WHERE p.library_id = ?1 AND p.end_snapshot IS NULL UNION ALL"
           " SELECT r.verdict_id, NULL FROM claim_relies r CROSS JOIN claim c ON c.id = r.claim_id"
           " CROSS JOIN placement p ON p.unit_id = c.unit_id"
           " WHERE p.library_id = ?1 AND p.end_snapshot IS NULL",
           library);
       rows.step();) {
    found.push_back({rows.integer(0), rows.text(1)});
  }
  return found;
}

std::vector<RowId> libraries_relying_on(Database& database, RowId verdict) {
  std::vector<RowId> libraries;
  for (Rows rows = database.query(
           "SELECT DISTINCT library_id FROM placement WHERE end_snapshot IS NULL AND unit_id IN ("
           "SELECT d.unit_id FROM relies r CROSS JOIN derivation v ON v.id = r.derivation_id"
           " CROSS JOIN declaration d ON d.constant_id = v.constant_id AND d.derivation_id = v.id"
           " WHERE r.verdict_id = ?1 UNION ALL SELECT c.unit_id FROM claim_relies r"
           " CROSS JOIN claim c ON c.id = r.claim_id WHERE r.verdict_id = ?1)",
           verdict);
       rows.step();) {
    libraries.push_back(rows.integer(0));
  }
  return libraries;
}

}  // namespace lfdb
