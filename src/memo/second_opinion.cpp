#include "memo/second_opinion.h"

#include <mutex>

#include <absl/container/flat_hash_set.h>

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

struct Errand {
  const LibraryRow* library;
  std::vector<std::pair<VerdictRow, std::size_t>> verdicts;  // each with the number of its opinion
};

void run_errand(const Errand& errand, Panel& panel, const Consult& consult,
                std::vector<Opinion>& opinions, const std::function<void()>& advance) {
  panel.library.load_base(errand.library->name, [](const Summary&) {});
  JudgementReader judgements(panel.library.database, panel.library.environment);
  for (const auto& [verdict, number] : errand.verdicts) {
    const Judgement judgement = judgements.read(verdict);
    Opinion& opinion = opinions[number];
    std::string reason;
    try {
      const BoundOracle* oracle = panel.memo.oracle_for(judgement.predicate, reason);
      if (oracle == nullptr) throw OracleFault(reason);
      consult(panel, judgement, *oracle, opinion);
    } catch (const OracleFault& fault) {
      opinion.is_fault = true;
      opinion.evidence = fault.what();
    }
    advance();
  }
  panel.library.writer.commit();
}

Opinions gather(const MemoOptions& options, Database::Access access,
                std::span<const LibraryRow> libraries,
                const std::function<bool(const VerdictRow&)>& is_wanted, const Consult& consult) {
  Database database(options.database, Database::Access::Read);
  Opinions opinions;
  std::vector<Errand> errands;
  absl::flat_hash_set<RowId> seen;
  database.begin_reading();
  for (const LibraryRow& library : libraries) {
    Errand errand{&library};
    for (const auto& [id, remark] : reliances_of_library(database, library.id)) {
      if (!seen.insert(id).second) continue;
      VerdictRow verdict = relied_verdict(database, id);
      if (verdict.revocation || !is_wanted(verdict)) continue;
      opinions.list.push_back({id, verdict.predicate, library.name, remark});
      errand.verdicts.emplace_back(std::move(verdict), opinions.list.size() - 1);
    }
    if (!errand.verdicts.empty()) errands.push_back(std::move(errand));
  }
  database.commit();

  std::mutex mutex;
  double done = 0;
  for_each_in_parallel(errands.size(), options.jobs, [&](std::size_t number) {
    const Errand& errand = errands[number];
    Database own(options.database, access);
    Panel panel(options, own);
    run_errand(errand, panel, consult, opinions.list, [&] {
      const std::lock_guard lock(mutex);
      if (options.progress)
        options.progress(++done / static_cast<double>(opinions.list.size()), errand.library->name);
    });
    const std::lock_guard lock(mutex);
    opinions.oracle_calls += panel.memo.oracle_calls() + panel.direct_calls;
  });
  return opinions;
}

}  // namespace

Opinions confirm(const MemoOptions& options, std::span<const LibraryRow> libraries,
                 const std::string& predicate) {
  const ContentLock lock(options.database, ContentLock::Mode::Use);
  return gather(
      options, Database::Access::Modify, libraries,
      [&](const VerdictRow& verdict) {
        return verdict.outcome == Outcome::Assumed && verdict.predicate == predicate;
      },
      [](Panel& panel, const Judgement& judgement, const BoundOracle& oracle, Opinion& opinion) {
        const Answer answer = panel.memo.decide(judgement, oracle);
        if (answer.receipt == kNoReceipt) throw OracleFault(answer.reason);
        const std::shared_ptr<VerdictRecord> verdict = panel.memo.verdict(answer.receipt);
        opinion.outcome = verdict->outcome;
        opinion.evidence = verdict->evidence;
        panel.memo.flush();
        panel.library.writer.enqueue([verdict](Inserter& inserter) {
          mark_as_opinion(inserter.database(), inserter.add(*verdict));
        });
      });
}

Opinions ask_again(const MemoOptions& options, std::span<const LibraryRow> libraries) {
  return gather(
      options, Database::Access::Read, libraries,
      [](const VerdictRow& verdict) { return verdict.outcome == Outcome::Holds; },
      [](Panel& panel, const Judgement& judgement, const BoundOracle& oracle, Opinion& opinion) {
        Reply reply = oracle.oracle->ask(judgement);
        ++panel.direct_calls;
        opinion.outcome = reply.outcome;
        opinion.evidence = std::move(reply.evidence);
      });
}

}  // namespace lfdb
