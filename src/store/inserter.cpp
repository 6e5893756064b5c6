#include "store/inserter.h"

#include <numeric>

namespace lfdb {

RowId Inserter::add(const UnitRecord& record) {
  const Summary& summary = record.summary;
  const RowId unit = database_.insert(
      "INSERT INTO unit (key, source_id, conditions, summary) VALUES (?, ?, ?, ?)", record.key,
      record.source ? std::optional(add_source(*record.source)) : std::nullopt,
      Blob{record.conditions}, Blob{summary.encode()});
  RowBatch declarations;
  for (const auto& [ids, line, begin, end] : record.places)
    declarations.add(unit, declarations.size(), ids->constant, ids->derivation, ids->elaboration,
                     line, begin, end);
  database_.insert_all("INSERT OR FAIL INTO declaration", declarations);
  RowBatch notes;
  for (const Summary::Note& note : summary.notes)
    notes.add(unit, notes.size(), constant_id(note.subject), note_kind_name(note.kind), note.value);
  database_.insert_all("INSERT OR FAIL INTO note", notes);
  add_claims(unit, record.claims);
  if (record.theory)
    database_.run("INSERT INTO theory VALUES (?, ?, ?)", unit, Blob{record.theory->conditions},
                  Blob{record.theory->journal});
  return unit;
}

void Inserter::add_claims(RowId unit, std::span<const UnitRecord::PlacedClaim> claims) {
  RowBatch rows;
  for (const UnitRecord::PlacedClaim& claim : claims) {
    if (claim.proof && claim.proof->id == 0) add({&claim.proof, 1});
    rows.add(unit, claim.directive, status_name(claim.status), claim.text, claim.line,
             claim.proof ? std::optional(claim.proof->id) : std::nullopt);
  }
  RowId id =
      database_
          .insert_all(
              "INSERT OR FAIL INTO claim (unit_id, directive, status, text, line, proof_id)", rows)
          .first;
  RowBatch families;
  RowBatch verdicts;
  for (const UnitRecord::PlacedClaim& claim : claims) {
    for (const Address& family : claim.families) families.add(id, constant_id(family));
    for (const std::shared_ptr<VerdictRecord>& verdict : claim.verdicts)
      verdicts.add(id, add(verdict));
    ++id;
  }
  database_.insert_all("INSERT OR FAIL INTO claim_family", families);
  database_.insert_all("INSERT OR IGNORE INTO claim_relies", verdicts);
}

void Inserter::add(std::span<const std::shared_ptr<ProofRecord>> records) {
  RowBatch rows;
  for (const std::shared_ptr<ProofRecord>& record : records)
    rows.add(record->key, Blob{record->conditions}, Blob{record->splits}, Blob{record->lemmas});
  RowId id =
      database_.insert_all("INSERT OR FAIL INTO proof (key, conditions, splits, lemmas)", rows)
          .first;
  for (const std::shared_ptr<ProofRecord>& record : records) record->id = id++;
}

std::optional<RowId> Inserter::find_unit(const Address& key) {
  return database_.integer("SELECT id FROM unit WHERE key = ?", key);
}

std::vector<RowId> Inserter::add_packs(const std::vector<const Pack*>& packs) {
  RowBatch rows;
  for (const Pack* pack : packs) rows.add(pack->hash, Blob{pack->bytes});
  const auto [first, count] =
      database_.insert_all("INSERT OR IGNORE INTO pack (hash, bytes)", rows);
  std::vector<RowId> ids(packs.size());
  if (count == packs.size()) {
    std::iota(ids.begin(), ids.end(), first);
    return ids;
  }
  // The new rows are in the order of the packs, and reading them costs less than a search for each.
  Rows added =
      database_.query("SELECT id, hash FROM pack WHERE id >= ? ORDER BY id LIMIT ?", first, count);
  bool has_next = added.step();
  for (std::size_t i = 0; i < packs.size(); ++i) {
    if (has_next && added.bytes(1) == packs[i]->hash.view()) {
      ids[i] = added.integer(0);
      has_next = added.step();
    } else {
      ids[i] = database_.integer("SELECT id FROM pack WHERE hash = ?", packs[i]->hash).value();
    }
  }
  return ids;
}

RowId Inserter::add_source(const std::string& text) {
  const Address hash = Address::of(text);
  if (const auto known = database_.integer("SELECT id FROM source WHERE hash = ?", hash))
    return *known;
  return database_.insert("INSERT INTO source (hash, text) VALUES (?, ?)", hash, text);
}

RowId Inserter::constant_id(const Address& address) {
  if (const auto found = constants_.find(address); found != constants_.end()) return found->second;
  const auto id = database_.integer("SELECT id FROM constant WHERE address = ?", address);
  if (!id) throw StoreError("the database lacks a constant that it should have; run `lfdb verify`");
  return constants_[address] = *id;
}

}  // namespace lfdb
