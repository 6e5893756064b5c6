// The part of the migration to format 3 that SQL cannot do. Each journal is written anew, and each
// claim that was proved is proved again, now with a certificate, or else becomes unchecked.
#include <set>

#include "metatheory/journal.h"
#include "store/migrations.h"
#include "term/limits.h"
#include "verify/claim_replay.h"
#include "verify/verify.h"

namespace lfdb {
namespace {

using Status = Claim::Status;

class Recertification {
 public:
  explicit Recertification(Database& database) : database_(database) {}

  void run() {
    const std::vector<LibraryRow> libraries = accepted_libraries(database_, "");
    // A claim that fails in one library may be a lemma in another.
    for (std::size_t before = SIZE_MAX; std::exchange(before, demotions_) != demotions_;) {
      proved_starts_.clear();
      for (const LibraryRow& library : libraries) visit(library, true);
    }
    for (LibraryRow library : libraries) {
      for (const SnapshotRow& snapshot : snapshots_of(database_, library.id)) {
        library.snapshot = snapshot.id;
        visit(library, false);
      }
    }
    // The verdicts under a query were not recorded. Only failed checks have the other units.
    const bool has_verdicts = database_.query("SELECT 1 FROM verdict").step();
    for (const RowId unit : ids("SELECT DISTINCT unit_id FROM claim WHERE status = 'checked'")) {
      demote_where(unit, [&](const Row& row) {
        return row.directive == "query"
                   ? has_verdicts
                   : !done_.contains(unit) && is_theorem_directive(row.directive);
      });
    }
    database_.run(
        "DELETE FROM proof WHERE id NOT IN (SELECT proof_id FROM claim WHERE proof_id IS NOT "
        "NULL)");
  }

 private:
  using Row = ClaimReplay::Row;
  using Place = std::pair<RowId, std::uint32_t>;  // a unit, and an ordinal among its claims

  template <typename... Values>
  std::vector<RowId> ids(const char* sql, const Values&... values) {
    std::vector<RowId> found;
    for (Rows rows = database_.query(sql, values...); rows.step();)
      found.push_back(rows.integer(0));
    return found;
  }
  std::vector<RowId> claims_of(RowId unit) {
    return ids("SELECT id FROM claim WHERE unit_id = ? ORDER BY id", unit);
  }

  // In a library's last snapshot a unit is done only if it was proved after the same units.
  void visit(const LibraryRow& row, bool is_current) {
    const std::vector<PlacedUnit> units = units_of(database_, row.id, *row.snapshot);
    std::vector<bool> is_done;
    bool needs_work = false;
    Address start;
    for (const PlacedUnit& placed : units) {
      start = Hasher().address(start).number(placed.unit).finish();
      const bool was_seen = !is_current || !proved_starts_.insert(start).second;
      is_done.push_back(was_seen && done_.contains(placed.unit));
      needs_work = needs_work ||
                   (!is_done.back() &&
                    database_.query("SELECT 1 FROM theory WHERE unit_id = ?", placed.unit).step());
    }
    if (!needs_work) return;
    // The file may be anyone's, and the prover needs terms that the kernel has accepted.
    Verification verification;
    verify_library(database_, row, verification);
    try {
      while (verification.faults.empty()) {
        if (prove_snapshot(row, is_done)) return;
        if (is_current) is_done.assign(units.size(), false);
      }
    } catch (const std::runtime_error& error) {
      if (dynamic_cast<const SQLite::Exception*>(&error) != nullptr) throw;
    }
    // The snapshot is damaged, as `verify` will say.
    for (std::size_t i = 0; i < units.size(); ++i) {
      if (!is_done[i])
        demote_where(units[i].unit,
                     [](const Row& claim) { return is_theorem_directive(claim.directive); });
    }
  }

  // False if it must be tried again: a declaration breaks a claim, which is then withdrawn.
  bool prove_snapshot(const LibraryRow& row, const std::vector<bool>& is_done) {
    Library library(database_, row);
    ClaimReplay replay(library);
    places_.clear();
    has_lost_premise_ = false;
    try {
      for (std::size_t i = 0; i < library.units().size(); ++i) {
        const LibraryUnit& unit = library.units()[i];
        is_done.at(i) ? replay.restore(unit) : prove_unit(replay, unit);
        has_lost_premise_ = has_lost_premise_ || lossy_.contains(unit.unit);
      }
      return true;
    } catch (const metatheory::Failure& failure) {
      if (failure.broken == nullptr) throw;
      const auto found = places_.find(failure.broken);
      if (found != places_.end()) withdrawn_.insert(found->second);
      if (found == places_.end() && !retried_.insert(*row.snapshot).second) throw;
      return false;
    }
  }

  void prove_unit(ClaimReplay& replay, const LibraryUnit& unit) {
    const std::vector<Row> rows = inspect_claims(database_, unit.unit);
    const std::vector<RowId> claims = claims_of(unit.unit);
    std::set<const Row*> failed;
    const auto drop = [&](const Row& row) {
      failed.insert(&row);
      if (row.directive != "block" && row.directive != "worlds" && row.directive != "mode") return;
      lossy_.insert(unit.unit);
      has_lost_premise_ = true;
    };
    const auto prove = [&](metatheory::Journal::Entry entry) {
      const Place place(unit.unit, entry.ordinal);
      const Row& row = rows[entry.ordinal];
      entry.status = std::min(entry.status, row.status);
      metatheory::Fact* fact = nullptr;
      if (withdrawn_.contains(place)) return drop(row);
      if (entry.assertion.directive == Directive::Thaw)
        return thaw(replay.prover, std::move(entry), claims[place.second]);
      try {
        places_[fact = &replay.admit(std::move(entry), row)] = place;
        if (fact->status != Status::Checked) return;
        if (has_lost_premise_ && is_theorem_directive(row.directive))
          throw metatheory::Unproved("its statement may have changed");
        if (replay.prover.needs_proof(*fact))
          store_proof(replay.prover, *fact, claims[place.second]);
      } catch (const std::runtime_error& error) {
        if (dynamic_cast<const SQLite::Exception*>(&error) != nullptr) throw;
        if (fact == nullptr) return drop(row);
        fact->status = Status::Unchecked;
        failed.insert(&row);
      }
    };
    if (replay.walk(unit, rows, prove)) {
      database_.run("UPDATE theory SET journal = ? WHERE unit_id = ?",
                    Blob{replay.prover.journal()}, unit.unit);
      done_.insert(unit.unit);
    }
    demote(unit.unit, rows, [&](const Row& row) { return failed.contains(&row); });
  }

  void store_proof(metatheory::Prover& prover, const metatheory::Fact& fact, RowId claim) {
    metatheory::Proof proof = prover.new_proof();
    const ProofRecord record = prover.record_of(prover.prove(fact, proof), proof);
    const RowId id = database_.insert(
        "INSERT INTO proof (key, conditions, splits, lemmas) VALUES (x'', x'', ?, ?)",
        Blob{record.splits}, Blob{record.lemmas});
    database_.run("UPDATE claim SET proof_id = ? WHERE id = ?", id, claim);
  }

  // It may now reopen more families, or fewer.
  void thaw(metatheory::Prover& prover, metatheory::Journal::Entry entry, RowId claim) {
    const metatheory::Fact& fact =
        prover.admit(std::move(entry.assertion), entry.status, entry.ordinal);
    database_.run("DELETE FROM claim_family WHERE claim_id = ?", claim);
    for (const ConstantId family : prover.theory().families_of(fact))
      database_.run("INSERT INTO claim_family SELECT ?, id FROM constant WHERE address = ?", claim,
                    prover.theory().signature()[family].address);
  }

  using Test = absl::FunctionRef<bool(const Row&)>;

  void demote_where(RowId unit, Test test) { demote(unit, inspect_claims(database_, unit), test); }

  void demote(RowId unit, std::span<const Row> rows, Test test) {
    const auto is_demoted = [&](const Row& row) {
      return row.status == Status::Checked && test(row);
    };
    const auto count = static_cast<std::uint32_t>(std::ranges::count_if(rows, is_demoted));
    if (count == 0) return;
    const std::vector<RowId> claims = claims_of(unit);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (is_demoted(rows[i]))
        database_.run("UPDATE claim SET status = 'unchecked', proof_id = NULL WHERE id = ?",
                      claims[i]);
    }
    demotions_ += count;
    try {
      const std::string bytes = EarlierWork(database_).summary_of(unit);
      Summary summary = Summary::decode(bytes);
      summary.claims.at(static_cast<std::size_t>(Status::Checked)) -= count;
      summary.claims.at(static_cast<std::size_t>(Status::Unchecked)) += count;
      database_.run("UPDATE unit SET summary = ? WHERE id = ?", Blob{summary.encode()}, unit);
    } catch (const StoreError&) {
      return;  // `verify` reports the damage
    }
  }

  Database& database_;
  absl::flat_hash_set<RowId> done_;             // their journals and proofs are of this format
  absl::flat_hash_set<Address> proved_starts_;  // of last snapshots, in this round
  absl::flat_hash_set<Place> withdrawn_;
  absl::flat_hash_set<RowId> retried_;                          // snapshots
  absl::flat_hash_map<const metatheory::Fact*, Place> places_;  // in the snapshot in hand
  // A block, worlds or mode was dropped, so an earlier one would stand in for it in later claims.
  bool has_lost_premise_ = false;
  absl::flat_hash_set<RowId> lossy_;  // the units that dropped one
  std::size_t demotions_ = 0;
};

}  // namespace

void certify_stored_claims(Database& database) {
  run_on_deep_stack([&] { Recertification(database).run(); });
}

}  // namespace lfdb
