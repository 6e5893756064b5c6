#include "memo/second_opinion.h"

#include <mutex>

#include <absl/container/flat_hash_set.h>
#include <absl/container/node_hash_map.h>
#include <fmt/core.h>

#include "memo/memo.h"
#include "parallel/workers.h"
#include "store/content_lock.h"
#include "store/graph.h"

namespace lfdb {
namespace {

// One library, loaded so that its verdicts can be put to oracles.
struct Panel {
  Panel(const MemoOptions& options, Database& database)
      : library(database, options.checker, Writer::Pace::AtCommit), memo(options, library) {}

  WorkingLibrary library;
  Memo memo;
  std::size_t direct_calls = 0;  // those that bypass the memo
};

// Fills in the opinion, and may throw `OracleFault`.
using Consult = std::function<void(Panel&, const Judgement&, const BoundOracle&, Opinion&)>;

// Libraries share a verdict, but not always its second opinion: an oracle may read other mappings
// or clauses in each. So a verdict is asked about once for each key that it has somewhere.
using Topic = std::pair<RowId, VerdictKey>;

struct Errand {
  const LibraryRow* library;
  std::vector<std::pair<VerdictRow, std::string>> verdicts;  // each with its remark
  std::vector<Topic> topics;
};

class Gathering {
 public:
  Gathering(const MemoOptions& options, Database::Access access, Consult consult)
      : options_(options), access_(access), consult_(std::move(consult)) {}

  Opinions gather(std::span<const LibraryRow> libraries,
                  const std::function<bool(const VerdictRow&)>& is_wanted) {
    Database database(options_.database, Database::Access::Read);
    std::vector<Errand> errands;
    database.begin_reading();
    for (const LibraryRow& library : libraries) {
      Errand errand{&library};
      absl::flat_hash_set<RowId> seen;
      for (const auto& [id, remark] : reliances_of_library(database, library.id)) {
        if (!seen.insert(id).second) continue;
        VerdictRow verdict = relied_verdict(database, id);
        if (!verdict.revocation && is_wanted(verdict))
          errand.verdicts.emplace_back(std::move(verdict), remark);
      }
      total_ += errand.verdicts.size();
      if (!errand.verdicts.empty()) errands.push_back(std::move(errand));
    }
    database.commit();
    for_each_in_parallel(errands.size(), options_.jobs,
                         [&](std::size_t number) { run(errands[number]); });

    Opinions opinions{.oracle_calls = oracle_calls_};
    for (const Errand& errand : errands) {
      for (std::size_t i = 0; i < errand.topics.size(); ++i) {
        const auto entry = opinions_.extract(errand.topics[i]);
        if (entry.empty()) continue;
        const auto& [verdict, remark] = errand.verdicts[i];
        const Opinion& said = entry.mapped();
        opinions.list.push_back({verdict.id, verdict.predicate, errand.library->name, remark,
                                 said.outcome, said.evidence, said.is_fault});
      }
    }
    return opinions;
  }

 private:
  void run(Errand& errand) {
    Database database(options_.database, access_);
    Panel panel(options_, database);
    panel.library.load_base(errand.library->name, [](RowId, const Summary&) {});
    JudgementReader judgements(database, panel.library.environment);
    for (const auto& [verdict, remark] : errand.verdicts) {
      const Judgement judgement = judgements.read(verdict);
      std::string reason;
      // An assumption may be on any lock; a verdict has been on one that its oracle can decide.
      const BoundOracle* oracle =
          panel.memo.oracle_for(judgement.predicate, verdict.outcome == Outcome::Holds, reason);
      errand.topics.emplace_back(
          verdict.id, oracle == nullptr ? VerdictKey{} : panel.memo.key_of(judgement, *oracle));
      Opinion* opinion = take_on(errand.topics.back(), errand.library->name);
      if (opinion == nullptr) continue;
      try {
        if (oracle == nullptr) throw OracleFault(reason);
        consult_(panel, judgement, *oracle, *opinion);
      } catch (const OracleFault& fault) {
        opinion->is_fault = true;
        opinion->evidence = fault.what();
      }
    }
    panel.library.writer.commit();
    const std::lock_guard lock(mutex_);
    oracle_calls_ += panel.memo.oracle_calls() + panel.direct_calls;
  }

  // Null if another errand has the topic.
  Opinion* take_on(const Topic& topic, const std::string& library) {
    const std::lock_guard lock(mutex_);
    if (options_.progress)
      options_.progress(static_cast<double>(++done_) / static_cast<double>(total_), library);
    const auto [entry, is_new] = opinions_.try_emplace(topic);
    return is_new ? &entry->second : nullptr;
  }

  const MemoOptions& options_;
  Database::Access access_;
  Consult consult_;
  std::mutex mutex_;
  absl::node_hash_map<Topic, Opinion> opinions_;
  std::size_t done_ = 0;
  std::size_t total_ = 0;
  std::size_t oracle_calls_ = 0;
};

}  // namespace

Opinions confirm(const MemoOptions& options, std::span<const LibraryRow> libraries,
                 const std::string& predicate) {
  const ContentLock lock(options.database, ContentLock::Mode::Use);
  const Consult store_answer = [](Panel& panel, const Judgement& judgement,
                                  const BoundOracle& oracle, Opinion& opinion) {
    // Nothing will record what these names meant, so no audit could tell of a shadow.
    const Environment& environment = panel.library.environment;
    for (const ConstantId id : oracle.arguments) {
      if (environment.scope.shadowed_by(id) != ConstantId::None)
        throw OracleFault(fmt::format("`{}`, an argument of `{}`, is declared more than once",
                                      environment.signature[id].name, oracle.name));
    }
    const Answer answer = panel.memo.decide(judgement, oracle);
    if (answer.receipt == kNoReceipt) throw OracleFault(answer.reason);
    const std::shared_ptr<VerdictRecord> verdict = panel.memo.verdict(answer.receipt);
    opinion.outcome = verdict->outcome;
    opinion.evidence = verdict->evidence;
    panel.memo.flush();
    panel.library.writer.enqueue([verdict](Inserter& inserter) {
      mark_as_opinion(inserter.database(), inserter.add(verdict));
    });
  };
  return Gathering(options, Database::Access::Modify, store_answer)
      .gather(libraries, [&](const VerdictRow& verdict) {
        return verdict.outcome == Outcome::Assumed && verdict.predicate == predicate;
      });
}

Opinions ask_again(const MemoOptions& options, std::span<const LibraryRow> libraries) {
  const Consult just_ask = [](Panel& panel, const Judgement& judgement, const BoundOracle& oracle,
                              Opinion& opinion) {
    Reply reply = oracle.oracle->ask(judgement);
    ++panel.direct_calls;
    opinion.outcome = reply.outcome;
    opinion.evidence = std::move(reply.evidence);
  };
  return Gathering(options, Database::Access::Read, just_ask)
      .gather(libraries,
              [](const VerdictRow& verdict) { return verdict.outcome == Outcome::Holds; });
}

}  // namespace lfdb
