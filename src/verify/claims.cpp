#include "verify/claims.h"

#include <fmt/core.h>

#include "term/limits.h"
#include "verify/claim_replay.h"

namespace lfdb {
namespace {

using Row = ClaimReplay::Row;
// Gets each claim that is stored as proved, with a proof that is set to replay its splits.
using Prove = absl::FunctionRef<std::optional<ProofRecord>(const Row&, const metatheory::Fact&,
                                                           metatheory::Proof&)>;

// A query is not run again, and the others assert nothing.
bool is_unverifiable(std::string_view directive) {
  return directive == "query" || is_advice(directive);
}

// Throws `StoreError`.
ReprovedUnit reprove(ClaimReplay& replay, Library& library, const LibraryUnit& unit, Prove prove) {
  metatheory::Prover& prover = replay.prover;
  const std::vector<Row> rows = inspect_claims(library.database(), unit.unit);
  ReprovedUnit result{std::nullopt, std::vector<std::optional<ReprovedClaim>>(rows.size())};
  try {
    result.journal = replay.walk(unit, rows, [&](metatheory::Journal::Entry entry) {
      const Row& row = rows[entry.ordinal];
      std::optional<ReprovedClaim>& claim = result.claims[entry.ordinal];
      const metatheory::Fact& fact = replay.admit(std::move(entry), row);
      if (fact.status != Claim::Status::Checked) return;
      claim = {metatheory::print_assertion(library.environment(), fact.assertion)};
      if (!prover.needs_proof(fact)) return;
      metatheory::Proof proof = prover.new_proof();
      proof.replays = row.proof != nullptr;
      if (proof.replays) proof.splits = metatheory::decode_splits(row.proof->splits);
      claim->proof = prove(row, fact, proof);
    });
  } catch (const metatheory::Failure& failure) {
    throw StoreError(fmt::format("a claim does not hold: {}", failure.what()));
  } catch (const metatheory::Unproved& reason) {
    throw StoreError(fmt::format("a claim cannot be proved: {}", reason.what()));
  } catch (const metatheory::OutOfFuel& reason) {
    throw StoreError(fmt::format("a claim cannot be proved: {}", reason.what()));
  }
  if (result.journal && result.journal != prover.journal())
    throw StoreError("its stored theory is not that of its declarations and claims");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    replay.line = unit.lines_before + rows[i].line;
    if (rows[i].status == Claim::Status::Checked && !result.claims[i] &&
        !is_unverifiable(rows[i].directive))
      throw StoreError("a claim is recorded as checked, and has no proof");
  }
  return result;
}

}  // namespace

std::vector<ReprovedUnit> verify_claims(Library& library, Verification& result) {
  ClaimReplay replay(library);
  const Signature& signature = library.environment().signature;
  const auto prove = [&](const Row& row, const metatheory::Fact& fact, metatheory::Proof& proof) {
    const std::optional<Lemmas> lemmas = replay.prover.prove(fact, proof);
    // Audits believe the stored list.
    if (lemmas && row.proof && !row.proof->lemmas.empty()) {
      const Lemmas stored = decode_lemmas(row.proof->lemmas, signature);
      if (!std::ranges::all_of(
              *lemmas, [&](const Lemma& lemma) { return std::ranges::count(stored, lemma) > 0; }))
        throw StoreError("a claim's certificate uses a lemma that is not recorded");
    } else if (lemmas) {
      throw StoreError("what a claim's certificate uses is not recorded");
    }
    return std::optional(replay.prover.record_of(lemmas, proof));
  };
  std::vector<ReprovedUnit> units;
  for (const LibraryUnit& unit : library.units()) {
    try {
      units.push_back(reprove(replay, library, unit, prove));
      result.claims += std::ranges::count_if(units.back().claims,
                                             [](const auto& claim) { return claim.has_value(); });
      continue;
    } catch (const StoreError& error) {
      result.faults.push_back({library.row().name, "", unit.path, replay.line, error.what()});
    } catch (const LimitExceeded& error) {
      result.faults.push_back({library.row().name, "", unit.path, replay.line, error.what()});
    }
    break;
  }
  return units;
}

std::vector<CaseTree> case_trees(Library& library, ConstantId family) {
  ClaimReplay replay(library);
  std::vector<CaseTree> trees;
  const auto trace = [&](const Row& row, const metatheory::Fact& fact, metatheory::Proof& proof) {
    const Assertion& assertion = fact.assertion;
    if ((is_certified(assertion.directive) || assertion.directive == Directive::Covers) &&
        std::ranges::count(assertion.subjects, family, &Assertion::Subject::family) > 0) {
      CaseTree& tree = trees.emplace_back(CaseTree{row.text, assertion.directive});
      proof.trace = [&](metatheory::TraceLine line) { tree.lines.push_back(std::move(line)); };
      replay.prover.prove(fact, proof);
    }
    return std::optional<ProofRecord>();
  };
  for (const LibraryUnit& unit : library.units()) reprove(replay, library, unit, trace);
  return trees;
}

}  // namespace lfdb
