// The `Inserter`'s rows for declarations, a table at a time.
#include "store/checked_record.h"
#include "store/inserter.h"

namespace lfdb {

struct Inserter::Entry {
  const CheckedRecord* record;
  Address address;
  std::string verdicts;
  std::string sites;
  RowId meaning = 0;
  std::optional<RowId> proof;
  DeclarationIds ids;
  bool is_new = false;  // its row of the last step
};

std::vector<DeclarationIds> Inserter::add(std::span<const CheckedRecord> records) {
  std::vector<const Pack*> packs;
  for (const CheckedRecord& record : records) {
    packs.push_back(&record.meaning);
    if (record.proof) packs.push_back(&*record.proof);
  }
  const std::vector<RowId> pack_ids = add_packs(packs);
  auto pack = pack_ids.begin();
  std::vector<Entry> batch;
  batch.reserve(records.size());
  for (const CheckedRecord& record : records) {
    batch.push_back({&record, record.declared.identity.address(), verdicts_digest(record.relies),
                     encode_sites(record.sites), *pack++});
    if (record.proof) batch.back().proof = *pack++;
  }
  add_constants(batch);
  add_derivations(batch);
  add_dependencies(batch);
  add_elaborations(batch);
  std::vector<DeclarationIds> ids(batch.size());
  std::ranges::transform(batch, ids.begin(), &Entry::ids);
  return ids;
}

void Inserter::add_constants(std::span<Entry> batch) {
  RowBatch rows;
  for (const Entry& entry : batch) {
    const Declared& declared = entry.record->declared;
    const auto& [content, occurrence] = declared.identity;
    rows.add(entry.address, declared.name, role_name(declared.role), occurrence,
             occurrence > 0 ? std::optional(Blob{content.view()}) : std::nullopt, entry.meaning);
  }
  const auto [first, count] = database_.insert_all(
      "INSERT OR IGNORE INTO constant (address, name, kind, occurrence, content, pack_id)", rows);
  for (RowId next = first; Entry & entry : batch) {
    if (count == batch.size()) constants_[entry.address] = next++;
    entry.ids.constant = constant_id(entry.address);
    entry.is_new = count > 0 && entry.ids.constant >= first;
  }
}

void Inserter::add_derivations(std::span<Entry> batch) {
  RowBatch rows;
  for (Entry& entry : batch) {
    if (!entry.is_new)
      entry.ids.derivation =
          database_
              .integer(
                  "SELECT id FROM derivation"
                  " WHERE constant_id = ? AND checker = ? AND pack_id IS ? AND verdicts = ?",
                  entry.ids.constant, checker_, entry.proof, Blob{entry.verdicts})
              .value_or(0);
    entry.is_new = entry.ids.derivation == 0;
    if (entry.is_new) rows.add(entry.ids.constant, checker_, entry.proof, Blob{entry.verdicts});
  }
  RowId next =
      database_
          .insert_all("INSERT OR FAIL INTO derivation (constant_id, checker, pack_id, verdicts)",
                      rows)
          .first;
  for (Entry& entry : batch) {
    if (entry.is_new) entry.ids.derivation = next++;
  }
}

// Rows go in by rising key, which is much the fastest.
void Inserter::add_dependencies(std::span<const Entry> batch) {
  RowBatch uses;
  RowBatch relies;
  std::vector<RowId> constants;
  std::vector<std::pair<RowId, std::string_view>> verdicts;
  for (const Entry& entry : batch) {
    if (!entry.is_new) continue;
    constants.clear();
    for (const Address& used : entry.record->uses) constants.push_back(constant_id(used));
    std::ranges::sort(constants);
    for (const RowId constant : constants) uses.add(entry.ids.derivation, constant);
    verdicts.clear();
    for (const auto& [verdict, remark] : entry.record->relies)
      verdicts.emplace_back(add(verdict), remark);
    std::ranges::sort(verdicts);
    for (const auto& [verdict, remark] : verdicts)
      relies.add(entry.ids.derivation, verdict,
                 remark.empty() ? std::nullopt : std::optional(remark));
  }
  database_.insert_all("INSERT OR IGNORE INTO uses", uses);
  database_.insert_all("INSERT OR IGNORE INTO relies", relies);
}

void Inserter::add_elaborations(std::span<Entry> batch) {
  RowBatch rows;
  for (Entry& entry : batch) {
    const CheckedRecord& record = *entry.record;
    if (!entry.is_new)
      entry.ids.elaboration = database_
                                  .integer(
                                      "SELECT id FROM elaboration WHERE key = ? AND derivation_id "
                                      "= ? AND conditions = ?",
                                      record.key, entry.ids.derivation, Blob{record.conditions})
                                  .value_or(0);
    if (entry.ids.elaboration != 0) continue;
    const Declared& declared = record.declared;
    rows.add(record.key, record.wording, Blob{record.conditions}, entry.ids.derivation,
             declared.family ? std::optional(constant_id(*declared.family)) : std::nullopt,
             declared.implicit, static_cast<int>(declared.style), record.binder_names,
             Blob{entry.sites});
  }
  RowId next =
      database_
          .insert_all(
              "INSERT OR FAIL INTO elaboration (key, wording, conditions, derivation_id, family_id,"
              " implicit, style, binder_names, unlocks)",
              rows)
          .first;
  for (Entry& entry : batch) {
    if (entry.ids.elaboration == 0) entry.ids.elaboration = next++;
  }
}

}  // namespace lfdb
