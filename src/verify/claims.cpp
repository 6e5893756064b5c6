#include "verify/claims.h"

#include <set>

#include <fmt/core.h>

#include "kernel/checker.h"
#include "metatheory/prover.h"
#include "term/limits.h"

namespace lfdb {
namespace {

constexpr std::uint64_t kFuelToVerify = 1'000'000'000;

using Row = UnitRecord::PlacedClaim;

// A block only describes contexts, so it does no harm to allow one that cannot arise.
class AllHold final : public Predicates {
  Answer ask(const Question& /*question*/) override { return {Truth::Holds}; }
};

class ClaimReplay {
 public:
  // Gets each claim that is stored as proved, with a proof that is set to replay its splits.
  using Prove = std::function<void(const Row&, const metatheory::Fact&, metatheory::Proof&)>;

  explicit ClaimReplay(Library& library)
      : library_(library),
        earlier_(library.database()),
        prover(
            library.environment(), [this](ConstantId id) { return spelling_of(id); },
            kFuelToVerify) {}

  // Throws `StoreError`.
  ReprovedUnit replay(const LibraryUnit& unit, const Prove& prove) {
    const Signature& signature = library_.environment().signature;
    const std::vector<Row> rows = inspect_claims(library_.database(), unit.unit);
    const std::optional<TheoryRecord> stored = earlier_.theory_of(unit.unit);
    ReprovedUnit result{std::nullopt, std::vector<std::optional<std::string>>(rows.size())};
    prover.begin_file();
    const std::uint32_t first = next_;
    try {
      for (metatheory::Journal::Entry& entry :
           stored ? metatheory::Journal::claims_in(stored->journal, signature)
                  : std::vector<metatheory::Journal::Entry>{}) {
        declare_up_to(std::uint64_t{first} + entry.position, unit);
        if (entry.ordinal >= rows.size() || result.texts[entry.ordinal])
          throw StoreError("a claim has no row of its own");
        const std::uint32_t ordinal = entry.ordinal;
        line = unit.lines_before + rows[ordinal].line;
        result.texts[ordinal] = replay_claim(std::move(entry), rows[ordinal], prove);
      }
      declare_up_to(UINT64_MAX, unit);
    } catch (const metatheory::Failure& failure) {
      throw StoreError(fmt::format("a claim does not hold: {}", failure.what()));
    } catch (const metatheory::Unproved& reason) {
      throw StoreError(fmt::format("a claim cannot be proved: {}", reason.what()));
    } catch (const metatheory::OutOfFuel& reason) {
      throw StoreError(fmt::format("a claim cannot be proved: {}", reason.what()));
    }
    if (stored && (result.journal = prover.journal()) != stored->journal)
      throw StoreError("its stored theory is not that of its declarations and claims");
    for (std::size_t i = 0; i < rows.size(); ++i) {
      line = unit.lines_before + rows[i].line;
      if (rows[i].status == Claim::Status::Checked && !result.texts[i] &&
          !is_unverifiable(rows[i].directive))
        throw StoreError("a claim is recorded as checked, and has no proof");
    }
    return result;
  }

  std::uint32_t line = 0;  // of the claim in hand

 private:
  // A query is not run again, and the others assert nothing.
  static bool is_unverifiable(std::string_view directive) {
    return directive == "query" || is_advice(directive);
  }

  void declare_up_to(std::uint64_t end, const LibraryUnit& unit) {
    for (; next_ < std::min<std::uint64_t>(end, library_.size()) &&
           library_.declarations()[next_].unit == &unit;
         ++next_) {
      if (library_.environment().terms.size() > kMostIdleTerms)
        library_.environment().signature.unload();
      line = library_.declarations()[next_].line;
      prover.declare(ConstantId{next_});
    }
  }

  std::optional<std::string> replay_claim(metatheory::Journal::Entry entry, const Row& row,
                                          const Prove& prove) {
    const Environment& environment = library_.environment();
    if (!entry.pack.empty())
      entry.assertion.block = checked_block(entry.pack, entry.assertion.some);
    metatheory::Fact& fact = prover.admit(std::move(entry.assertion), entry.status, entry.ordinal);
    const Assertion& assertion = fact.assertion;
    std::set<Address> families;
    for (const ConstantId id : prover.theory().families_of(fact))
      families.insert(environment.signature[id].address);
    if (fact.status != row.status ||
        directive_name(assertion.directive) !=
            (row.directive == "theorem" ? "mode" : row.directive) ||
        (assertion.directive != Directive::Block &&
         families != std::set(row.families.begin(), row.families.end()))) {
      throw StoreError("a claim's row and its structure disagree");
    }
    if (fact.status != Claim::Status::Checked) return std::nullopt;
    if (prover.needs_proof(fact)) {
      metatheory::Proof proof = prover.new_proof();
      proof.replays = row.proof != nullptr;
      if (proof.replays) proof.splits = metatheory::decode_splits(row.proof->splits);
      prove(row, fact, proof);
    }
    return metatheory::print_assertion(environment, assertion);
  }

  Term checked_block(std::string_view pack, std::uint32_t some) const {
    const Signature& signature = library_.environment().signature;
    const std::vector<Term> roots = unpack(pack, signature);
    try {
      AllHold predicates;
      if (roots.size() == 1) Checker(signature, predicates).check_kind(roots[0]);
    } catch (const Refusal& refusal) {
      throw StoreError(fmt::format("the kernel refuses a block: {}", refusal.what()));
    }
    if (roots.size() != 1 || metatheory::telescope_of(signature, roots[0]).locals.size() < some)
      throw StoreError("a stored block is damaged");
    return roots[0];
  }

  metatheory::Spelling spelling_of(ConstantId id) {
    const StoredTerms stored = library_.terms_of(id);
    const DeclarationRow row = library_.declaration(id);
    return {metatheory::outer_binders(library_.environment().terms, stored.meaning.classifier,
                                      stored.binder_names),
            fmt::format("{}:{}", row.file->path, row.line)};
  }

  static constexpr std::size_t kMostIdleTerms = 200'000;

  Library& library_;
  EarlierWork earlier_;
  std::uint32_t next_ = 0;  // the first constant that is not declared yet

 public:
  metatheory::Prover prover;
};

}  // namespace

std::vector<ReprovedUnit> verify_claims(Library& library, Verification& result) {
  ClaimReplay replay(library);
  std::vector<ReprovedUnit> units;
  for (const LibraryUnit& unit : library.units()) {
    try {
      units.push_back(
          replay.replay(unit, [&](const Row&, const metatheory::Fact& fact,
                                  metatheory::Proof& proof) { replay.prover.prove(fact, proof); }));
      result.claims += std::ranges::count_if(units.back().texts,
                                             [](const auto& text) { return text.has_value(); });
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
  for (const LibraryUnit& unit : library.units()) {
    replay.replay(unit, [&](const Row& row, const metatheory::Fact& fact,
                            metatheory::Proof& proof) {
      const Assertion& assertion = fact.assertion;
      if ((assertion.directive != Directive::Total && assertion.directive != Directive::Covers) ||
          std::ranges::count(assertion.subjects, family, &Assertion::Subject::family) == 0) {
        return;
      }
      CaseTree& tree = trees.emplace_back(CaseTree{row.text});
      proof.trace = [&](std::size_t depth, const std::string& text) {
        tree.cases.emplace_back(depth, text);
      };
      replay.prover.prove(fact, proof);
    });
  }
  return trees;
}

}  // namespace lfdb
