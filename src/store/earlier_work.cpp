#include "store/earlier_work.h"

#include "store/verdicts.h"

namespace lfdb {
namespace {

std::vector<RowId> ids_in(Rows rows) {
  std::vector<RowId> ids;
  while (rows.step()) ids.push_back(rows.integer(0));
  return ids;
}

}  // namespace

EarlierWork::EarlierWork(Database& database)
    : database_(database),
      has_elaborations_(reading().query("SELECT 1 FROM elaboration").step()),
      has_verdicts_(database.query("SELECT 1 FROM verdict").step()),
      has_doubts_(database.query("SELECT 1 FROM doubtful_verdict").step()),
      has_proofs_(database.query("SELECT 1 FROM proof").step()) {}

std::vector<RowId> EarlierWork::units_with(const Address& key) {
  return ids_in(reading().query("SELECT id FROM unit WHERE key = ? ORDER BY id DESC", key));
}

std::vector<RowId> EarlierWork::units_of_library(std::string_view name) {
  return ids_in(reading().query(
      "SELECT p.unit_id FROM library l JOIN placement p ON p.library_id = l.id"
      " WHERE l.name = ? AND p.end_snapshot IS NULL ORDER BY p.rank, p.lines_before",
      name));
}

std::optional<std::string> EarlierWork::conditions_of(RowId unit, const Address& key) {
  Rows rows = reading().query("SELECT conditions FROM unit WHERE id = ? AND key = ?", unit, key);
  return rows.step() ? std::optional(rows.text(0)) : std::nullopt;
}

std::vector<RowId> EarlierWork::units_with_text(std::string_view text) {
  std::vector<RowId> units;
  for (Rows rows = reading().query(
           "SELECT u.id FROM source s JOIN unit u ON u.source_id = s.id WHERE s.hash = ?",
           Address::of(text));
       rows.step();)
    units.push_back(rows.integer(0));
  return units;
}

std::string EarlierWork::summary_of(RowId unit) {
  Rows rows = reading().query("SELECT summary FROM unit WHERE id = ?", unit);
  if (!rows.step()) throw StoreError("the database lacks a file that a snapshot names");
  return rows.text(0);
}

std::vector<StoredElaboration> EarlierWork::elaborations(const Address& key) {
  std::vector<StoredElaboration> found;
  if (!has_elaborations_) return found;
  for (Rows rows = reading().query(
           "SELECT c.id, d.id, e.id, e.conditions, c.name, c.kind, e.style, e.implicit,"
           " coalesce(c.content, c.address), c.occurrence, f.address, length(d.verdicts),"
           " e.binder_names"
           " FROM elaboration e JOIN derivation d ON d.id = e.derivation_id"
           " JOIN constant c ON c.id = d.constant_id LEFT JOIN constant f ON f.id = e.family_id"
           " WHERE e.key = ? ORDER BY e.id DESC",
           key);
       rows.step();) {
    const std::optional<Role> role = role_named(rows.bytes(5));
    if (!role) throw StoreError("a stored constant has an unknown kind");
    found.push_back({{rows.integer(0), rows.integer(1), rows.integer(2)},
                     rows.text(3),
                     rows.text(4),
                     {"",
                      *role,
                      static_cast<Style>(rows.integer(6)),
                      rows.count(7),
                      {rows.address(8), rows.count(9)},
                      rows.is_null(10) ? std::nullopt : std::optional(rows.address(10))},
                     rows.integer(11) > 0,
                     rows.text(12)});
  }
  return found;
}

std::optional<TheoryRecord> EarlierWork::theory_of(RowId unit) {
  Rows rows = reading().query("SELECT conditions, journal FROM theory WHERE unit_id = ?", unit);
  if (!rows.step()) return std::nullopt;
  return TheoryRecord{rows.text(0), rows.text(1)};
}

std::vector<ProofRecord> EarlierWork::proofs(const Address& key) {
  std::vector<ProofRecord> found;
  if (!has_proofs_) return found;
  for (Rows rows =
           reading().query("SELECT conditions, id FROM proof WHERE key = ? ORDER BY id DESC", key);
       rows.step();)
    found.push_back({key, rows.text(0), "", "", rows.integer(1)});
  return found;
}

std::vector<RowId> EarlierWork::units_declaring(const Address& constant) {
  return ids_in(
      reading().query("SELECT d.unit_id FROM constant c JOIN declaration d ON d.constant_id = c.id "
                      "WHERE c.address = ?",
                      constant));
}

std::pair<std::string, std::uint32_t> EarlierWork::spelling_of(const Address& constant,
                                                               RowId unit) {
  Rows rows = reading().query(
      "SELECT e.binder_names, d.line FROM constant c JOIN declaration d ON d.constant_id = c.id"
      " JOIN elaboration e ON e.id = d.elaboration_id WHERE c.address = ? AND d.unit_id = ?",
      constant, unit);
  if (!rows.step()) return {};
  return {rows.text(0), rows.count(1)};
}

bool EarlierWork::unit_is_tainted(RowId unit) {
  return has_doubts_ &&
         reading()
             .query(
                 "SELECT 1 FROM declaration d JOIN relies r USING (derivation_id)"
                 " WHERE d.unit_id = ?1 AND r.verdict_id IN doubtful_verdict UNION ALL"
                 " SELECT 1 FROM claim c JOIN claim_relies r ON r.claim_id = c.id"
                 " WHERE c.unit_id = ?1 AND r.verdict_id IN doubtful_verdict",
                 unit)
             .step();
}

bool EarlierWork::derivation_is_tainted(RowId derivation) {
  return has_doubts_ &&
         reading()
             .query(
                 "SELECT 1 FROM relies WHERE derivation_id = ? AND verdict_id IN doubtful_verdict",
                 derivation)
             .step();
}

std::vector<std::uint64_t> EarlierWork::assumed_by(RowId derivation) {
  std::vector<std::uint64_t> hashes;
  for (Rows rows =
           reading().query("SELECT v.judgement FROM relies r JOIN verdict v ON v.id = r.verdict_id"
                           " WHERE r.derivation_id = ? AND v.outcome = 'assumed'",
                           derivation);
       rows.step();) {
    hashes.push_back(rows.address(0).prefix());
  }
  return hashes;
}

std::vector<StoredVerdict> EarlierWork::verdicts(const VerdictKey& key, bool revoked_anywhere) {
  std::vector<StoredVerdict> found;
  if (!has_verdicts_) return found;
  for (Rows rows = reading().query(
           "SELECT v.id, v.outcome, v.evidence, r.reason, v.pack_id, v.root FROM verdict v"
           " CROSS JOIN oracle o ON o.id = v.oracle_id LEFT JOIN revocation r ON r.verdict_id = "
           "v.id"
           " WHERE v.judgement = ? AND o.identity = ? AND v.outcome <> 'unknown'"
           " AND (v.basis = ? OR (? AND r.reason IS NOT NULL))"
           " AND (v.trusted OR r.reason IS NOT NULL)",
           key.judgement, key.oracle, Blob{key.basis_bytes()}, revoked_anywhere);
       rows.step();) {
    found.push_back({rows.integer(0), outcome_named(rows.bytes(1)), rows.text(2),
                     rows.is_null(3) ? std::nullopt : std::optional(rows.text(3)), rows.integer(4),
                     rows.count(5)});
  }
  return found;
}

std::vector<StoredWitness> EarlierWork::witnesses(const VerdictKey& question) {
  std::vector<StoredWitness> found;
  if (!has_verdicts_) return found;
  for (Rows rows = reading().query(
           "SELECT p.bytes, v.root FROM witness w CROSS JOIN verdict v ON v.id = w.verdict_id"
           " JOIN oracle o ON o.id = v.oracle_id JOIN pack p ON p.id = v.pack_id"
           " WHERE w.question = ? AND o.identity = ? AND v.trusted"
           " ORDER BY v.id IN (SELECT verdict_id FROM revocation), v.id",
           question.question(), question.oracle);
       rows.step();) {
    found.push_back({rows.text(0), rows.count(1)});
  }
  return found;
}

std::optional<Address> EarlierWork::last_identity(std::string_view oracle, std::uint32_t revision) {
  Rows rows = reading().query(
      "SELECT o.identity FROM verdict v CROSS JOIN oracle o ON o.id = v.oracle_id"
      " WHERE o.name = ? AND v.revision = ? AND v.trusted ORDER BY v.id DESC LIMIT 1",
      oracle, revision);
  if (!rows.step()) return std::nullopt;
  return rows.address(0);
}

std::string EarlierWork::meaning_pack(const Address& constant) {
  Rows rows = reading().query(
      "SELECT p.bytes FROM constant c JOIN pack p ON p.id = c.pack_id WHERE c.address = ?",
      constant);
  if (!rows.step())
    throw StoreError("the database lacks the terms of a constant; run `lfdb verify`");
  return rows.text(0);
}

std::string EarlierWork::pack(RowId id) { return pack_bytes(reading(), id); }

Meaning unpack_meaning(std::string_view bytes, const Signature& signature, Role role) {
  const std::vector<Term> roots = unpack(bytes, signature);
  if (roots.size() != (is_transparent(role) ? 2 : 1)) {
    throw StoreError("a stored term pack does not fit its constant");
  }
  return {roots[0], is_transparent(role) ? roots[1] : Term::None};
}

}  // namespace lfdb
