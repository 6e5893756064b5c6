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
    // A unit that fails in one library may be a premise in another.
    for (std::size_t before = SIZE_MAX; std::exchange(before, demotions_) != demotions_;) {
      for (const LibraryRow& library : libraries) visit(library, true);
    }
    for (LibraryRow library : libraries) {
      for (const SnapshotRow& snapshot : snapshots_of(database_, library.id)) {
        library.snapshot = snapshot.id;
        visit(library, false);
      }
    }
    // The verdicts under a query were not recorded. Only failed checks have the other units.
    for (const RowId unit : ids("SELECT DISTINCT unit_id FROM claim WHERE status = 'checked'")) {
      const bool has_verdicts = database_.query("SELECT 1 FROM verdict").step();
      demote_where(unit, [&](const ClaimReplay::Row& row) {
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
  template <typename... Values>
  std::vector<RowId> ids(const char* sql, const Values&... values) {
    std::vector<RowId> found;
    for (Rows rows = database_.query(sql, values...); rows.step();)
      found.push_back(rows.integer(0));
    return found;
  }

  void visit(const LibraryRow& row, bool is_current) {
    const std::vector<PlacedUnit> units = units_of(database_, row.id, *row.snapshot);
    const auto needs_work = [&](const PlacedUnit& placed) {
      return done_.contains(placed.unit)
                 ? is_current && weakened_.contains(placed.unit)
                 : database_.query("SELECT 1 FROM theory WHERE unit_id = ?", placed.unit).step();
    };
    if (std::ranges::none_of(units, needs_work)) return;
    // The file may be anyone's, and the prover needs terms that the kernel has accepted.
    Verification verification;
    verify_library(database_, row, verification);
    try {
      if (verification.faults.empty()) return prove_snapshot(row, is_current);
    } catch (const std::runtime_error& error) {
      if (dynamic_cast<const SQLite::Exception*>(&error) != nullptr) throw;
    }
    // The snapshot is damaged or contradicts its own claims, as `verify` will say.
    for (const PlacedUnit& placed : units) {
      if (is_current || !done_.contains(placed.unit))
        demote_where(placed.unit, [](const ClaimReplay::Row& claim) {
          return is_theorem_directive(claim.directive);
        });
    }
  }

  void prove_snapshot(const LibraryRow& row, bool is_current) {
    Library library(database_, row);
    ClaimReplay replay(library);
    try {
      bool is_weakened = false;
      for (const LibraryUnit& unit : library.units()) {
        done_.contains(unit.unit) && !is_weakened ? replay.restore(unit) : prove_unit(replay, unit);
        is_weakened = is_weakened || (is_current && weakened_.contains(unit.unit));
      }
    } catch (const metatheory::Failure&) {
      // A clause may break a `%mode`, which was once checked less strictly.
      const std::size_t before = demotions_;
      const Signature& signature = library.environment().signature;
      if (replay.declaring == ConstantId::None) throw;
      for (const ConstantId family : {library.environment().scope.family_of(replay.declaring),
                                      replay.prover.theory().clause(replay.declaring).family}) {
        for (const LibraryUnit& unit : library.units()) {
          const auto is_broken = [&](const ClaimReplay::Row& claim) {
            return (claim.directive == "mode" || claim.directive == "theorem") &&
                   family != ConstantId::None &&
                   std::ranges::count(claim.families, signature[family].address) > 0;
          };
          demote_where(unit.unit, is_broken);
          if (weakened_.contains(unit.unit)) done_.erase(unit.unit);
        }
      }
      if (demotions_ == before) throw;
      prove_snapshot(row, is_current);
    }
  }

  void prove_unit(ClaimReplay& replay, const LibraryUnit& unit) {
    const std::vector<ClaimReplay::Row> rows = inspect_claims(database_, unit.unit);
    const std::vector<RowId> claims =
        ids("SELECT id FROM claim WHERE unit_id = ? ORDER BY id", unit.unit);
    std::set<const ClaimReplay::Row*> failed;
    const auto prove = [&](metatheory::Journal::Entry entry) {
      const std::uint32_t ordinal = entry.ordinal;
      // The row may have been demoted since the journal was written.
      entry.status = std::min(entry.status, rows[ordinal].status);
      metatheory::Fact* fact = nullptr;
      try {
        fact = &replay.admit(std::move(entry), rows[ordinal]);
        if (fact->status != Status::Checked || !replay.prover.needs_proof(*fact)) return;
        metatheory::Proof proof = replay.prover.new_proof();
        const ProofRecord record =
            replay.prover.record_of(replay.prover.prove(*fact, proof), proof);
        database_.run("INSERT INTO proof (key, conditions, splits, lemmas) VALUES (x'', x'', ?, ?)",
                      Blob{record.splits}, Blob{record.lemmas});
        database_.run("UPDATE claim SET proof_id = last_insert_rowid() WHERE id = ?",
                      claims[ordinal]);
      } catch (const std::runtime_error& error) {
        if (dynamic_cast<const SQLite::Exception*>(&error) != nullptr) throw;
        if (fact != nullptr) fact->status = Status::Unchecked;
        failed.insert(&rows[ordinal]);
      }
    };
    if (replay.walk(unit, rows, prove)) {
      database_.run("UPDATE theory SET journal = ? WHERE unit_id = ?",
                    Blob{replay.prover.journal()}, unit.unit);
      done_.insert(unit.unit);
    }
    demote(unit.unit, rows, [&](const ClaimReplay::Row& row) { return failed.contains(&row); });
  }

  using Test = absl::FunctionRef<bool(const ClaimReplay::Row&)>;

  void demote_where(RowId unit, Test test) { demote(unit, inspect_claims(database_, unit), test); }

  void demote(RowId unit, std::span<const ClaimReplay::Row> rows, Test test) {
    const auto is_demoted = [&](const ClaimReplay::Row& row) {
      return row.status == Status::Checked && test(row);
    };
    const auto count = static_cast<std::uint32_t>(std::ranges::count_if(rows, is_demoted));
    if (count == 0) return;
    const std::vector<RowId> claims =
        ids("SELECT id FROM claim WHERE unit_id = ? ORDER BY id", unit);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (is_demoted(rows[i]))
        database_.run("UPDATE claim SET status = 'unchecked', proof_id = NULL WHERE id = ?",
                      claims[i]);
    }
    demotions_ += count;
    weakened_.insert(unit);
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
  absl::flat_hash_set<RowId> done_;      // their journals and proofs are of this format
  absl::flat_hash_set<RowId> weakened_;  // they have a claim that was demoted
  std::size_t demotions_ = 0;
};

}  // namespace

void certify_stored_claims(Database& database) {
  run_on_deep_stack([&] { Recertification(database).run(); });
}

}  // namespace lfdb
