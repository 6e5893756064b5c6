#include "store/verdicts.h"

namespace lfdb {
namespace {

// Statements are cached by the address of their text, so each is one literal.
#define LFDB_SELECT_VERDICTS                                                                   \
  "SELECT v.id, v.judgement, o.identity, v.basis, v.outcome, v.predicate, o.name, v.evidence," \
  " v.microseconds, v.created, v.origin, v.trusted, r.reason, v.pack_id, v.root,"              \
  " v.is_opinion, v.revision, v.setting FROM verdict v"                                        \
  " JOIN oracle o ON o.id = v.oracle_id LEFT JOIN revocation r ON r.verdict_id = v.id"

std::vector<VerdictRow> verdicts_from(Rows rows) {
  std::vector<VerdictRow> verdicts;
  while (rows.step()) {
    verdicts.push_back({rows.integer(0),
                        {rows.address(1), rows.address(2), Address::from_bytes(rows.bytes(3))},
                        outcome_named(rows.bytes(4)),
                        rows.text(5),
                        rows.text(6),
                        rows.text(7),
                        rows.integer(8),
                        rows.text(9),
                        rows.text(10),
                        rows.integer(11) != 0,
                        rows.is_null(12) ? std::nullopt : std::optional(rows.text(12)),
                        rows.integer(13),
                        rows.count(14),
                        rows.integer(15) != 0,
                        rows.count(16),
                        rows.text(17)});
  }
  return verdicts;
}

}  // namespace

std::optional<VerdictRow> find_verdict(Database& database, RowId id) {
  std::vector<VerdictRow> found =
      verdicts_from(database.query(LFDB_SELECT_VERDICTS " WHERE v.id = ?", id));
  if (found.empty()) return std::nullopt;
  return std::move(found.front());
}

VerdictRow relied_verdict(Database& database, RowId id) {
  if (std::optional<VerdictRow> verdict = find_verdict(database, id)) return std::move(*verdict);
  throw StoreError("a verdict that it relies on is gone");
}

std::vector<VerdictRow> all_verdicts(Database& database) {
  return verdicts_from(database.query(LFDB_SELECT_VERDICTS " ORDER BY v.id"));
}

std::vector<VerdictRow> verdicts_on(Database& database, const Address& judgement) {
  return verdicts_from(
      database.query(LFDB_SELECT_VERDICTS " WHERE v.judgement = ? ORDER BY v.id", judgement));
}

std::vector<std::pair<Address, RowId>> all_witnesses(Database& database) {
  std::vector<std::pair<Address, RowId>> found;
  for (Rows rows = database.query("SELECT question, verdict_id FROM witness"); rows.step();) {
    found.emplace_back(rows.address(0), rows.integer(1));
  }
  return found;
}

bool is_witness(Database& database, RowId verdict) {
  return database.query("SELECT 1 FROM witness WHERE verdict_id = ?", verdict).step();
}

std::string pack_bytes(Database& database, RowId pack) {
  Rows rows = database.query("SELECT bytes FROM pack WHERE id = ?", pack);
  return rows.step() ? rows.text(0) : "";
}

std::vector<ReliesRow> relies_of(Database& database, RowId derivation) {
  std::vector<ReliesRow> found;
  for (Rows rows = database.query("SELECT verdict_id, remark FROM relies WHERE derivation_id = ?",
                                  derivation);
       rows.step();) {
    found.push_back({rows.integer(0), rows.text(1)});
  }
  return found;
}

Judgement JudgementReader::read(const VerdictRow& verdict) {
  std::vector<Term>& roots = packs_[verdict.pack];
  if (roots.empty())
    roots = unpack_foreign(pack_bytes(database_, verdict.pack), database_, environment_);
  if (verdict.root >= roots.size())
    throw StoreError("the judgement of a verdict is missing; run `lfdb verify`");
  return Judgement::open(environment_.terms, roots[verdict.root]);
}

bool revoke_verdict(Database& database, RowId id, std::string_view reason) {
  return database.run("INSERT INTO revocation VALUES (?, ?, ?) ON CONFLICT DO NOTHING", id, reason,
                      timestamp()) > 0;
}

bool trust_verdict(Database& database, RowId id) {
  return database.run("UPDATE verdict SET trusted = 1 WHERE id = ? AND NOT trusted", id) > 0;
}

bool mark_as_opinion(Database& database, RowId id) {
  return database.run("UPDATE verdict SET is_opinion = 1 WHERE id = ? AND NOT is_opinion", id) > 0;
}

bool restore_verdict(Database& database, RowId id) {
  return database.run("DELETE FROM revocation WHERE verdict_id = ?", id) > 0;
}

}  // namespace lfdb
