#include "memo/behaviour.h"

#include <fmt/core.h>

#include "memo/memo.h"
#include "memo/witness_reader.h"
#include "oracle/variants.h"
#include "source/source.h"
#include "store/verdicts.h"

namespace lfdb {
namespace {

// A step may not apply, or may repeat a question.
constexpr std::uint64_t kAttemptsForEachQuestion = 30;

class BehaviourTester {
 public:
  BehaviourTester(const MemoOptions& options, const BehaviourTest& test, Database& database)
      : test_(test),
        library_(database, options.checker, Writer::Pace::AtCommit),
        memo_(options, library_),
        terms_(library_.environment.terms),
        variants_(library_.environment, test.seed, [this](ConstantId id) { return proof_of(id); }),
        stored_(database, accepted_library(database, test.library)) {
    library_.load_base(test.library, [](RowId, const Summary&) {});
  }

  Behaviour run() {
    const ConstantId predicate =
        library_.environment.scope.lookup(test_.predicate, Namespace::Predicates).id;
    if (predicate == ConstantId::None)
      throw InputError(
          fmt::format("library `{}` has no predicate `{}`", test_.library, test_.predicate));
    std::string reason;
    const BoundOracle* bound = memo_.oracle_for(predicate, true, reason);
    if (bound == nullptr) throw OracleFault(reason);
    oracle_ = bound->oracle.get();
    result_.oracle = bound->name;
    take_stored(predicate);
    if (holding_.empty())
      throw InputError(
          fmt::format("`{}` holds of no stored judgement of `{}`, so there is nothing to vary",
                      bound->name, test_.predicate));
    for (std::uint64_t attempts = 0; result_.variants < test_.most_questions &&
                                     attempts / kAttemptsForEachQuestion < test_.most_questions;
         ++attempts) {
      // As often from a stored one as from what has been found since.
      const Judgement given =
          holding_[variants_.below(attempts % 2 == 0 ? result_.stored : holding_.size())];
      if (const std::optional<Variant> variant = variants_.of(given);
          variant && !(variant->may_erase && oracle_->reads_context()) &&
          size_of(given) + size_of(variant->judgement) < smallest_size_ &&
          is_new_and_well_typed(variant->judgement))
        try_variant(given, *variant);
    }
    return std::move(result_);
  }

 private:
  Term proof_of(ConstantId theorem) {
    return unpack(stored_.terms_of(theorem).proof_pack, library_.environment.signature).at(0);
  }

  std::size_t size_of(const Judgement& judgement) const {
    return terms_[judgement.close(terms_)].weight;
  }

  // Those with variables first, since only they have instances, and then the smallest.
  void take_stored(ConstantId predicate) {
    const Signature& signature = library_.environment.signature;
    std::vector<Judgement> stored;
    absl::flat_hash_map<RowId, bool> is_here;
    JudgementReader reader(library_.database, library_.environment);
    for (const VerdictRow& verdict : all_verdicts(library_.database)) {
      if (verdict.predicate != test_.predicate || !is_positive(verdict.outcome)) continue;
      const auto [place, is_new] = is_here.try_emplace(verdict.pack);
      if (is_new)
        place->second = std::ranges::all_of(
            addresses_in_pack(pack_bytes(library_.database, verdict.pack)),
            [&](const Address& address) { return signature.find(address) != ConstantId::None; });
      if (!place->second) continue;
      if (Judgement judgement = reader.read(verdict);
          judgement.predicate == predicate && is_new_and_well_typed(judgement))
        stored.push_back(std::move(judgement));
    }
    library_.earlier.pause();
    std::ranges::stable_sort(stored, {}, [&](const Judgement& judgement) {
      return std::pair(judgement.context.empty(), size_of(judgement));
    });
    stored.resize(std::min<std::size_t>(stored.size(), test_.most_questions / 4 + 1));
    std::ranges::copy_if(stored, std::back_inserter(holding_), [&](const Judgement& judgement) {
      return is_positive(oracle_->ask(judgement).outcome);
    });
    result_.stored = holding_.size();
  }

  bool is_new_and_well_typed(const Judgement& judgement) {
    if (judgement.wants_witness() || !asked_.insert(judgement.close(terms_)).second) return false;
    try {
      check_witness(library_.environment.signature, judgement, judgement.subject);
    } catch (const OracleFault&) {
      return false;
    }
    return true;
  }

  void try_variant(const Judgement& given, const Variant& variant) {
    const Reply reply = oracle_->ask(variant.judgement);
    ++result_.variants;
    if (is_positive(reply.outcome)) holding_.push_back(variant.judgement);
    // The proof of a certified judgement proves its variants, even if search now misses it, unless
    // it needs a variable that is gone.
    const bool is_refuted =
        reply.outcome == Outcome::Fails && (!oracle_->certifies() || variant.may_erase);
    if (!is_refuted && !is_positive(reply.outcome)) ++result_.undecided;
    if (!is_refuted) return;
    smallest_size_ = size_of(given) + size_of(variant.judgement);
    result_.smallest = {print_judgement(library_.environment, given),
                        print_judgement(library_.environment, variant.judgement), variant.relation,
                        repair_utf8(reply.evidence)};
  }

  const BehaviourTest& test_;
  WorkingLibrary library_;
  Memo memo_;
  Terms& terms_;
  Variants variants_;
  Library stored_;  // has the same constants, and their proofs
  Oracle* oracle_ = nullptr;
  std::vector<Judgement> holding_;  // the stored ones first
  absl::flat_hash_set<Term> asked_;
  std::size_t smallest_size_ = SIZE_MAX;
  Behaviour result_;
};

}  // namespace

Behaviour test_behaviour(const MemoOptions& options, const BehaviourTest& test) {
  Database database(options.database, Database::Access::Read);
  return BehaviourTester(options, test, database).run();
}

}  // namespace lfdb
