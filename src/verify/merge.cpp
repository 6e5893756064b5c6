#include "verify/merge.h"

#include <algorithm>
#include <deque>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "source/source.h"
#include "store/inserter.h"
#include "verify/claims.h"
#include "verify/pack_hasher.h"
#include "version/checker_version.h"

namespace lfdb {
namespace {

class Merger final : private Rechecked {
 public:
  Merger(Database& database, Database& other, const MergeOptions& options)
      : database_(database),
        other_(other),
        options_(options),
        origin_(repair_utf8(std::filesystem::absolute(other.path()).lexically_normal().string())),
        inserter_(database, std::string(checker_version())) {}

  Merged merge() {
    other_.begin_reading();
    const std::vector<LibraryRow> libraries = accepted_libraries(other_, options_.only);
    Transaction transaction(database_);
    add_verdicts();
    for (const LibraryRow& library : libraries) {
      if (result_.faults.empty()) add_library(library);
    }
    if (!result_.faults.empty()) return {.faults = std::move(result_.faults)};
    transaction.commit();
    return std::move(result_);
  }

 private:
  void add_verdicts() {
    std::vector<VerdictRow> verdicts = all_verdicts(other_);
    std::ranges::stable_sort(verdicts, {}, &VerdictRow::pack);
    result_.verdicts = verdicts.size();
    PackHasher hasher;
    std::optional<RowId> read;
    std::optional<RowId> pack_here;
    for (const VerdictRow& verdict : verdicts) {
      try {
        if (std::exchange(read, verdict.pack) != verdict.pack) {
          pack_here.reset();
          hasher.read(pack_bytes(other_, verdict.pack));
        }
        hasher.require_judgement(verdict.root, verdict.key.judgement);
        require_honest(verdict);
      } catch (const StoreError& error) {
        result_.faults.push_back(
            {.message = fmt::format("verdict {}: {}", verdict.id, error.what())});
        continue;
      }
      add_verdict(verdict, [&] {
        return pack_here ? *pack_here : pack_here.emplace(inserter_.add(hasher.repack()));
      });
    }
    for (const auto& [question, id] : all_witnesses(other_)) {
      if (const auto found = verdicts_.find(id); found != verdicts_.end())
        inserter_.add_witness(question, found->second);
    }
  }

  void add_verdict(VerdictRow verdict, absl::FunctionRef<RowId()> pack) {
    std::optional<VerdictRow> same;
    std::optional<VerdictRow> contrary;
    for (VerdictRow& own : verdicts_on(database_, verdict.key.judgement)) {
      if (own.key != verdict.key) continue;
      if (own.outcome == verdict.outcome) {
        same = std::move(own);
      } else if (own.outcome != Outcome::Unknown && verdict.outcome != Outcome::Unknown &&
                 !own.revocation) {
        contrary = std::move(own);
      }
    }
    if (verdict.revocation) contrary.reset();
    verdict.trusted = verdict.trusted && options_.trust && !contrary;
    if (verdict.origin.empty()) verdict.origin = origin_;
    if (!same) {
      verdict.pack = pack();
      ++result_.new_verdicts;
    }
    const RowId id = same ? same->id : inserter_.add_foreign(verdict);
    if (same && verdict.trusted && !verdict.revocation) trust_verdict(database_, id);
    if (verdict.is_opinion && (!same || verdict.trusted)) mark_as_opinion(database_, id);
    verdicts_[verdict.id] = std::make_shared<VerdictRecord>(
        VerdictRecord{.key = verdict.key, .outcome = verdict.outcome, .id = id});

    if (contrary) {
      result_.conflicts.push_back(
          {contrary->id, id,
           fmt::format("on `{}`, the oracle `{}` said `{}` here (verdict {}) and `{}` there "
                       "(verdict {}, not trusted)",
                       verdict.predicate, contrary->oracle, outcome_name(contrary->outcome),
                       contrary->id, outcome_name(verdict.outcome), id)});
    } else if (same && verdict.revocation && !same->revocation) {
      result_.conflicts.push_back({id, id,
                                   fmt::format("verdict {} stands here, and is revoked there: {}",
                                               id, *verdict.revocation)});
    }
  }

  void add_library(const LibraryRow& library) {
    units_.clear();
    records_.clear();
    summaries_.clear();
    Verification verification;
    verify_library(other_, library, verification, this);
    if (verification.faults.empty()) {
      Library stored(other_, library);
      const std::vector<ReprovedUnit> reproved = verify_claims(stored, verification);
      for (std::size_t i = 0; i < reproved.size(); ++i)
        units_[i].unit = add_unit(std::move(records_[i]), reproved[i]);
    }
    std::ranges::move(verification.faults, std::back_inserter(result_.faults));
    if (!result_.faults.empty()) return;

    // A library is replaced only by a later state of itself.
    nlohmann::json record = {{"merged", origin_}, {"library", repair_utf8(library.name)}};
    nlohmann::json trusted = record;
    trusted["trusted"] = true;
    const std::array<std::string, 2> by_trust = {record.dump(), trusted.dump()};
    const std::string& inputs = by_trust.at(options_.trust ? 1 : 0);
    const std::string stem = library.name + "@" + repair_utf8(other_.path().stem().string());
    std::string name = library.name;
    for (int attempt = 1;; ++attempt) {
      const std::optional<LibraryRow> own = find_library(database_, name);
      const bool is_same =
          own && own->snapshot && units_of(database_, own->id, *own->snapshot) == units_;
      const bool is_earlier_state = own && std::ranges::count(by_trust, own->inputs) > 0;
      if (is_same || !own || is_earlier_state) {
        if (!is_same || (is_earlier_state && options_.trust))
          commit_snapshot(database_, name, inputs, units_, inserter_.checker(),
                          verification.declarations);
        return result_.libraries.push_back(
            {library.name, name, verification.declarations, !is_same});
      }
      name = attempt == 1 ? stem : fmt::format("{}-{}", stem, attempt);
    }
  }

  void declaration(const InspectedDeclaration& stored, CheckedRecord record) override {
    Hasher key;
    key.text("merged").address(stored.address).number(stored.declared.implicit);
    record.key =
        key.number(static_cast<int>(stored.declared.style)).text(stored.binder_names).finish();
    record.binder_names = repair_utf8(stored.binder_names);
    for (const auto& [id, remark] : stored.relies) {
      const auto found = verdicts_.find(id);
      if (found == verdicts_.end()) throw StoreError("a verdict that it relies on is gone");
      record.relies.push_back({found->second, remark});
    }
    places_.push_back({std::make_shared<DeclarationIds>(inserter_.add(record)), stored.line, 0, 0});
    unit_key_.number(places_.back().ids->elaboration).number(stored.line);
  }

  void unit(const InspectedUnit& stored, const PlacedUnit& placed) override {
    UnitRecord record{.summary = Summary::decode(summaries_.emplace_back(stored.summary)),
                      .places = std::exchange(places_, {}),
                      .claims = stored.claims};
    record.summary.warnings.clear();
    record.key = unit_key_.finish();
    records_.push_back(std::move(record));
    units_.push_back(placed);
  }

  RowId add_unit(UnitRecord record, const ReprovedUnit& reproved) {
    Hasher key;
    key.text("merged").address(record.key).text(reproved.journal.value_or(""));
    if (reproved.journal) record.theory = TheoryRecord{"", *reproved.journal};
    for (std::size_t i = 0; i < record.claims.size(); ++i) {
      UnitRecord::PlacedClaim& claim = record.claims[i];
      const std::optional<ReprovedClaim>& proved = reproved.claims[i];
      claim.proof =
          proved && proved->proof ? std::make_shared<ProofRecord>(*proved->proof) : nullptr;
      if (claim.proof) key.text(claim.proof->lemmas);
      for (std::shared_ptr<VerdictRecord>& verdict : claim.verdicts)
        key.number((verdict = verdicts_.at(verdict->id))->id);
      // Nothing else could show that its text says what was proved.
      if (proved) claim.text = proved->text;
      if (is_advice(claim.directive) && !claim.text.starts_with("%" + claim.directive))
        claim.text = "%" + claim.directive + ".";
      // A query that was run there has not been run here.
      if (claim.status == Claim::Status::Checked && claim.directive == "query") {
        claim.status = Claim::Status::Unchecked;
        --record.summary.claims.at(static_cast<std::size_t>(Claim::Status::Checked));
        ++record.summary.claims.at(static_cast<std::size_t>(Claim::Status::Unchecked));
      }
      key.text(claim.text).number(claim.line).number(static_cast<int>(claim.status));
    }
    record.key = key.text(record.summary.encode()).finish();
    const std::optional<RowId> known = inserter_.find_unit(record.key);
    return known ? *known : inserter_.add(record);
  }

  Database& database_;
  Database& other_;
  const MergeOptions& options_;
  std::string origin_;
  Inserter inserter_;
  Merged result_;
  absl::flat_hash_map<RowId, std::shared_ptr<VerdictRecord>> verdicts_;  // by their ids there
  std::vector<UnitRecord::Place> places_;
  Hasher unit_key_;
  std::deque<std::string> summaries_;  // which `records_` point into
  std::vector<PlacedUnit> units_;
  std::vector<UnitRecord> records_;  // of those, until their claims have been proved
};

}  // namespace

Merged merge(Database& database, Database& other, const MergeOptions& options) {
  return Merger(database, other, options).merge();
}

}  // namespace lfdb
