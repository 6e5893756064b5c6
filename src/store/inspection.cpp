#include "store/inspection.h"

#include <fmt/core.h>

namespace lfdb {
namespace {

// An address of the wrong length is a wrong address like any other.
Address address_at(const Rows& rows, int column) {
  return Address::from_bytes(rows.bytes(column)).value_or(Address{});
}

std::optional<StoredPack> pack_at(const Rows& rows, int column) {
  if (rows.is_null(column)) return std::nullopt;
  return StoredPack{address_at(rows, column), rows.text(column + 1)};
}

InspectedDeclaration declaration_from(const Rows& rows, Database& database) {
  InspectedDeclaration result{
      .name = rows.text(0),
      .kind = rows.text(1),
      .declared = {.style = static_cast<Style>(rows.integer(2)),
                   .implicit = rows.count(3),
                   .identity = {address_at(rows, 4), rows.count(5)},
                   .family = rows.is_null(6) ? std::nullopt : std::optional(address_at(rows, 6))},
      .address = address_at(rows, 7),
      .line = rows.count(8),
      .is_consistent = rows.integer(9) != 0,
      .meaning = pack_at(rows, 10),
      .proof = pack_at(rows, 12),
      .verdicts_digest = rows.text(14),
      .binder_names = rows.text(16),
      .relies = relies_of(database, rows.integer(15))};
  for (Rows used = database.query(
           "SELECT c.address FROM uses u LEFT JOIN constant c ON c.id = u.constant_id"
           " WHERE u.derivation_id = ?",
           rows.integer(15));
       used.step();) {
    result.uses.push_back(address_at(used, 0));
  }
  return result;
}

UnitRecord::PlacedClaim placed_claim_from(const Rows& rows, Database& database) {
  const std::string_view status = rows.bytes(1);
  UnitRecord::PlacedClaim claim{rows.text(0),
                                status == "checked"   ? Claim::Status::Checked
                                : status == "assumed" ? Claim::Status::Assumed
                                                      : Claim::Status::Unchecked,
                                rows.text(2), rows.count(3)};
  for (Rows family = database.query(
           "SELECT c.address FROM claim_family f LEFT JOIN constant c ON c.id = f.constant_id"
           " WHERE f.claim_id = ?",
           rows.integer(4));
       family.step();) {
    claim.families.push_back(address_at(family, 0));
  }
  for (Rows relied = database.query("SELECT verdict_id FROM claim_relies WHERE claim_id = ?",
                                    rows.integer(4));
       relied.step();) {
    const VerdictRow verdict = relied_verdict(database, relied.integer(0));
    claim.verdicts.push_back(std::make_shared<VerdictRecord>(
        VerdictRecord{.key = verdict.key, .outcome = verdict.outcome, .id = verdict.id}));
  }
  return claim;
}

}  // namespace

std::vector<UnitRecord::PlacedClaim> inspect_claims(Database& database, RowId unit) {
  std::vector<UnitRecord::PlacedClaim> claims;
  for (Rows rows = database.query(
           "SELECT c.directive, c.status, c.text, c.line, c.id, p.splits, p.lemmas FROM claim c"
           " LEFT JOIN proof p ON p.id = c.proof_id WHERE c.unit_id = ? ORDER BY c.id",
           unit);
       rows.step();) {
    claims.push_back(placed_claim_from(rows, database));
    if (!rows.is_null(5))
      claims.back().proof = std::make_shared<ProofRecord>(
          ProofRecord{.splits = rows.text(5), .lemmas = rows.text(6)});
  }
  return claims;
}

InspectedUnit inspect_unit(Database& database, RowId unit) {
  InspectedUnit result;
  if (Rows rows = database.query("SELECT u.summary, u.source_id, s.hash, s.text FROM unit u"
                                 " LEFT JOIN source s ON s.id = u.source_id WHERE u.id = ?",
                                 unit);
      rows.step()) {
    result.summary = rows.text(0);
    result.source_is_intact = rows.is_null(1) || address_at(rows, 2) == Address::of(rows.bytes(3));
  }
  for (Rows rows = database.query(
           "SELECT c.name, c.kind, e.style, e.implicit, coalesce(c.content, c.address), "
           "c.occurrence, f.address,"
           " c.address, d.line, v.constant_id = c.id AND e.derivation_id = v.id AND v.pack_id IS "
           "q.id,"
           " p.hash, p.bytes, q.hash, q.bytes, v.verdicts, d.derivation_id, e.binder_names FROM "
           "declaration d"
           " LEFT JOIN constant c ON c.id = d.constant_id LEFT JOIN derivation v ON v.id = "
           "d.derivation_id"
           " LEFT JOIN elaboration e ON e.id = d.elaboration_id LEFT JOIN constant f ON f.id = "
           "e.family_id"
           " LEFT JOIN pack p ON p.id = c.pack_id LEFT JOIN pack q ON q.id = v.pack_id"
           " WHERE d.unit_id = ? ORDER BY d.position",
           unit);
       rows.step();) {
    result.declarations.push_back(declaration_from(rows, database));
  }
  for (Rows rows = database.query("SELECT c.address, n.kind, n.value FROM note n LEFT JOIN "
                                  "constant c ON c.id = n.constant_id"
                                  " WHERE n.unit_id = ? ORDER BY n.position",
                                  unit);
       rows.step();) {
    result.notes.emplace_back(address_at(rows, 0), rows.text(1), rows.text(2));
  }
  result.claims = inspect_claims(database, unit);
  return result;
}

std::vector<std::string> structural_faults(Database& database) {
  std::vector<std::string> faults;
  try {
    for (Rows rows = database.query("PRAGMA integrity_check"); rows.step();) {
      if (rows.bytes(0) != "ok") faults.push_back("SQLite reports: " + rows.text(0));
    }
    for (Rows rows = database.query(
             "SELECT \"table\", parent, count(*) FROM pragma_foreign_key_check GROUP BY 1, 2");
         rows.step();) {
      faults.push_back(fmt::format("{} rows of `{}` refer to a `{}` that is gone", rows.integer(2),
                                   rows.bytes(0), rows.bytes(1)));
    }
  } catch (const SQLite::Exception& error) {
    faults.push_back(fmt::format("SQLite reports: {}", error.what()));
  }
  return faults;
}

void for_each_pack(
    Database& database,
    absl::FunctionRef<void(const StoredPack&, absl::FunctionRef<std::string()> owner)> visit) {
  for (Rows rows = database.query("SELECT id, hash, bytes FROM pack"); rows.step();) {
    visit({address_at(rows, 1), rows.text(2)}, [&] {
      Rows owner = database.query(
          "SELECT 'constant `' || name || '`' FROM constant WHERE pack_id = ?1 UNION ALL"
          " SELECT 'the proof of `' || c.name || '`' FROM derivation d JOIN constant c ON c.id = "
          "d.constant_id"
          " WHERE d.pack_id = ?1 UNION ALL SELECT 'verdict ' || id FROM verdict WHERE pack_id = ?1",
          rows.integer(0));
      return owner.step() ? owner.text(0) : "nothing";
    });
  }
}

}  // namespace lfdb
