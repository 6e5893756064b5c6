// The `Inserter`'s rows for verdicts.
#include "store/inserter.h"

namespace lfdb {

std::string verdicts_digest(std::span<const Reliance> reliances) {
  if (reliances.empty()) return {};
  std::vector<Address> parts;
  Hasher hasher;
  for (const auto& [verdict, remark] : reliances) {
    hasher.address(verdict->key.judgement)
        .address(verdict->key.oracle)
        .text(verdict->key.basis_bytes());
    parts.push_back(hasher.text(outcome_name(verdict->outcome)).text(remark).finish());
  }
  std::sort(parts.begin(), parts.end());
  for (const Address& part : parts) hasher.address(part);
  return std::string(hasher.finish().view());
}

RowId Inserter::add(const std::shared_ptr<VerdictRecord>& record) {
  if (record->id == 0) add({&record, 1});
  return record->id;
}

void Inserter::add(std::span<const std::shared_ptr<VerdictRecord>> records) {
  const std::string now = timestamp();
  RowBatch rows;
  for (const std::shared_ptr<VerdictRecord>& record : records) {
    if (record->pack->id == 0) record->pack->id = add(record->pack->pack);
    rows.add(record->key.judgement, oracle_id(record->key.oracle, record->oracle_name),
             Blob{record->key.basis_bytes()}, outcome_name(record->outcome), record->predicate,
             record->pack->id, record->root, record->evidence, record->microseconds, now,
             record->revision, Blob{record->setting});
  }
  const auto [first, count] = database_.insert_all(
      "INSERT OR IGNORE INTO verdict (judgement, oracle_id, basis, outcome, predicate, pack_id,"
      " root, evidence, microseconds, created, revision, setting)",
      rows);
  for (RowId next = first; const std::shared_ptr<VerdictRecord>& record : records)
    record->id = count == records.size() ? next++ : adopt_verdict(*record);
}

// The oracle has now given the answer here, whoever gave it first.
RowId Inserter::adopt_verdict(const VerdictRecord& record) {
  return database_
      .integer(
          "UPDATE verdict SET origin = NULL, trusted = 1, predicate = ?5, revision = ?8, setting = "
          "?9,"
          " evidence = iif(origin IS NULL, evidence, ?6), created = iif(origin IS NULL, created, "
          "?7)"
          " WHERE judgement = ?1 AND oracle_id = ?2 AND basis = ?3 AND outcome = ?4 RETURNING id",
          record.key.judgement, oracle_id(record.key.oracle, record.oracle_name),
          Blob{record.key.basis_bytes()}, outcome_name(record.outcome), record.predicate,
          record.evidence, timestamp(), record.revision, Blob{record.setting})
      .value();
}

RowId Inserter::add_foreign(const VerdictRow& verdict) {
  database_.run("INSERT INTO oracle (identity, name) VALUES (?, ?) ON CONFLICT DO NOTHING",
                verdict.key.oracle, verdict.oracle);
  const RowId id = database_.insert(
      "INSERT INTO verdict (judgement, oracle_id, basis, outcome, predicate, pack_id, root,"
      " evidence, microseconds, created, origin, trusted, revision, setting)"
      " VALUES (?, (SELECT id FROM oracle WHERE identity = ?), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      verdict.key.judgement, verdict.key.oracle, Blob{verdict.key.basis_bytes()},
      outcome_name(verdict.outcome), verdict.predicate, verdict.pack, verdict.root,
      verdict.evidence, verdict.microseconds, verdict.created, verdict.origin, verdict.trusted,
      verdict.revision, Blob{verdict.setting});
  if (verdict.revocation) revoke_verdict(database_, id, *verdict.revocation);
  return id;
}

void Inserter::add_witness(const Address& question, const std::shared_ptr<VerdictRecord>& verdict) {
  database_.run("INSERT INTO witness VALUES (?, ?) ON CONFLICT DO NOTHING", question, add(verdict));
}

RowId Inserter::oracle_id(const Address& identity, const std::string& name) {
  if (const auto found = oracles_.find(identity); found != oracles_.end()) return found->second;
  // The name that it has here outranks one that came with a merge.
  return oracles_[identity] = *database_.integer(
             "INSERT INTO oracle (identity, name) VALUES (?1, ?2)"
             " ON CONFLICT DO UPDATE SET name = ?2 RETURNING id",
             identity, name);
}

}  // namespace lfdb
