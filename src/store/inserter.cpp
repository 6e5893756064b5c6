#include "store/inserter.h"

#include <map>

#include "store/checked_record.h"

namespace lfdb {

namespace {

// Starting a statement costs more than a row, so `insert` gets several ids, in rising order. The
// last id fills up the last group.
template <std::size_t Size>
void in_groups(std::vector<RowId>& ids, auto insert) {
  std::ranges::sort(ids);
  for (std::size_t start = 0; start < ids.size(); start += Size) {
    std::array<RowId, Size> group{};
    for (std::size_t i = 0; i < Size; ++i) group.at(i) = ids[std::min(start + i, ids.size() - 1)];
    std::apply(insert, group);
  }
}

}  // namespace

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

DeclarationIds Inserter::add(const CheckedRecord& record) {
  DeclarationIds ids;
  bool is_new = false;
  ids.constant = add_constant(record, is_new);
  ids.derivation = add_derivation(record, ids.constant, is_new);
  const Declared& declared = record.declared;
  if (!is_new) {
    ids.elaboration =
        database_
            .integer(
                "SELECT id FROM elaboration WHERE key = ? AND derivation_id = ? AND conditions = ?",
                record.key, ids.derivation, Blob{record.conditions})
            .value_or(0);
    if (ids.elaboration != 0) return ids;
  }
  ids.elaboration = database_.insert(
      "INSERT INTO elaboration (key, wording, conditions, derivation_id, family_id, implicit, "
      "style,"
      " binder_names, unlocks) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
      record.key, record.wording, Blob{record.conditions}, ids.derivation,
      declared.family ? std::optional(constant_id(*declared.family)) : std::nullopt,
      declared.implicit, static_cast<int>(declared.style), record.binder_names,
      Blob{encode_sites(record.sites)});
  return ids;
}

RowId Inserter::add_constant(const CheckedRecord& record, bool& is_new) {
  const Declared& declared = record.declared;
  const Identity& identity = declared.identity;
  const Address address = identity.address();
  is_new = database_.run(
               "INSERT INTO constant (address, name, kind, occurrence, content, pack_id)"
               " VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
               address, declared.name, role_name(declared.role), identity.occurrence,
               identity.occurrence > 0 ? std::optional(identity.content) : std::nullopt,
               add(record.meaning)) > 0;
  if (is_new) constants_[address] = database_.connection().getLastInsertRowid();
  return constant_id(address);
}

RowId Inserter::add_derivation(const CheckedRecord& record, RowId constant, bool constant_is_new) {
  const std::optional<RowId> proof =
      record.proof ? std::optional(add(*record.proof)) : std::nullopt;
  const std::string verdicts = verdicts_digest(record.relies);
  if (!constant_is_new) {
    if (const auto known = database_.integer(
            "SELECT id FROM derivation"
            " WHERE constant_id = ? AND checker = ? AND pack_id IS ? AND verdicts = ?",
            constant, checker_, proof, Blob{verdicts})) {
      return *known;
    }
  }
  const RowId id = database_.insert(
      "INSERT INTO derivation (constant_id, checker, pack_id, verdicts) VALUES (?, ?, ?, ?)",
      constant, checker_, proof, Blob{verdicts});
  add_uses(id, record.uses);
  add_reliances(id, record.relies);
  return id;
}

void Inserter::add_uses(RowId derivation, std::span<const Address> uses) {
  std::vector<RowId> ids;
  ids.reserve(uses.size());
  for (const Address& used : uses) ids.push_back(constant_id(used));
  in_groups<4>(ids, [&](auto... group) {
    database_.run("INSERT OR IGNORE INTO uses VALUES (?1, ?2), (?1, ?3), (?1, ?4), (?1, ?5)",
                  derivation, group...);
  });
}

void Inserter::add_reliances(RowId derivation, std::span<const Reliance> reliances) {
  std::map<std::string_view, std::vector<RowId>> by_remark;
  for (const auto& [verdict, remark] : reliances) by_remark[remark].push_back(add(*verdict));
  for (auto& group : by_remark) {
    const auto remark = group.first.empty() ? std::nullopt : std::optional(group.first);
    in_groups<8>(group.second, [&](auto... ids) {
      database_.run(
          "INSERT OR IGNORE INTO relies VALUES (?1, ?3, ?2), (?1, ?4, ?2), (?1, ?5, ?2), (?1, ?6, "
          "?2),"
          " (?1, ?7, ?2), (?1, ?8, ?2), (?1, ?9, ?2), (?1, ?10, ?2)",
          derivation, remark, ids...);
    });
  }
}

RowId Inserter::add(const UnitRecord& record) {
  const Summary& summary = record.summary;
  const RowId unit = database_.insert(
      "INSERT INTO unit (key, source_id, conditions, summary) VALUES (?, ?, ?, ?)", record.key,
      record.source ? std::optional(add_source(*record.source)) : std::nullopt,
      Blob{record.conditions}, Blob{summary.encode()});
  for (std::size_t i = 0; i < record.places.size(); ++i) {
    const UnitRecord::Place& place = record.places[i];
    database_.run("INSERT INTO declaration VALUES (?, ?, ?, ?, ?, ?, ?, ?)", unit, i,
                  place.ids->constant, place.ids->derivation, place.ids->elaboration, place.line,
                  place.begin, place.end);
  }
  for (std::size_t i = 0; i < summary.notes.size(); ++i) {
    const Summary::Note& note = summary.notes[i];
    database_.run("INSERT INTO note VALUES (?, ?, ?, ?, ?)", unit, i, constant_id(note.subject),
                  note_kind_name(note.kind), note.value);
  }
  for (const UnitRecord::PlacedClaim& claim : record.claims) {
    const RowId id = database_.insert(
        "INSERT INTO claim (unit_id, directive, status, text, line, proof_id) VALUES (?, ?, ?, ?, "
        "?, ?)",
        unit, claim.directive, status_name(claim.status), claim.text, claim.line,
        claim.proof ? std::optional(add(*claim.proof)) : std::nullopt);
    for (const Address& family : claim.families) {
      database_.run("INSERT INTO claim_family VALUES (?, ?)", id, constant_id(family));
    }
  }
  if (record.theory)
    database_.run("INSERT INTO theory VALUES (?, ?, ?)", unit, Blob{record.theory->conditions},
                  Blob{record.theory->journal});
  return unit;
}

RowId Inserter::add(ProofRecord& record) {
  if (record.id != 0) return record.id;
  return record.id =
             database_.insert("INSERT INTO proof (key, conditions, splits) VALUES (?, ?, ?)",
                              record.key, Blob{record.conditions}, Blob{record.splits});
}

RowId Inserter::add(VerdictRecord& record) {
  if (record.id != 0) return record.id;
  if (record.pack->id == 0) record.pack->id = add(record.pack->pack);
  const RowId oracle = oracle_id(record.key.oracle, record.oracle_name);
  const Blob basis{record.key.basis_bytes()};
  const std::string_view outcome = outcome_name(record.outcome);
  if (database_.run(
          "INSERT INTO verdict (judgement, oracle_id, basis, outcome, predicate, pack_id, root,"
          " evidence, microseconds, created, revision, setting)"
          " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
          " ON CONFLICT DO NOTHING",
          record.key.judgement, oracle, basis, outcome, record.predicate, record.pack->id,
          record.root, record.evidence, record.microseconds, timestamp(), record.revision,
          Blob{record.setting}) > 0) {
    return record.id = database_.connection().getLastInsertRowid();
  }
  // The oracle has now given the answer here, whoever gave it first.
  return record.id = *database_.integer(
             "UPDATE verdict SET origin = NULL, trusted = 1, predicate = ?5,"
             " revision = ?8, setting = ?9,"
             " evidence = iif(origin IS NULL, evidence, ?6), created = iif(origin IS NULL, "
             "created, ?7)"
             " WHERE judgement = ?1 AND oracle_id = ?2 AND basis = ?3 AND outcome = ?4 RETURNING "
             "id",
             record.key.judgement, oracle, basis, outcome, record.predicate, record.evidence,
             timestamp(), record.revision, Blob{record.setting});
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

std::optional<RowId> Inserter::find_unit(const Address& key) {
  return database_.integer("SELECT id FROM unit WHERE key = ?", key);
}

void Inserter::add_witness(const Address& question, VerdictRecord& verdict) {
  database_.run("INSERT INTO witness VALUES (?, ?) ON CONFLICT DO NOTHING", question, add(verdict));
}

RowId Inserter::add(const Pack& pack) {
  if (database_.run("INSERT INTO pack (hash, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING",
                    pack.hash, Blob{pack.bytes}) > 0) {
    return database_.connection().getLastInsertRowid();
  }
  return *database_.integer("SELECT id FROM pack WHERE hash = ?", pack.hash);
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

RowId Inserter::oracle_id(const Address& identity, const std::string& name) {
  if (const auto found = oracles_.find(identity); found != oracles_.end()) return found->second;
  // The name that it has here outranks one that came with a merge.
  return oracles_[identity] = *database_.integer(
             "INSERT INTO oracle (identity, name) VALUES (?1, ?2)"
             " ON CONFLICT DO UPDATE SET name = ?2 RETURNING id",
             identity, name);
}

}  // namespace lfdb
