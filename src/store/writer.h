// Writes behind the checker, on a thread of its own if it may have one.
//
// Jobs run in order. They share a transaction, which ends at `release` and `commit`, and otherwise
// from time to time. Content that no snapshot names yet is harmless: it spares a later run the
// work, and goes to the disk while the checker works.
#pragma once

#include <chrono>

#include "parallel/backlog.h"
#include "store/inserter.h"

namespace lfdb {

class Writer {
 public:
  using Job = std::function<void(Inserter&)>;

  enum class Pace : std::uint8_t { Behind, InTurn, AtCommit };

  // Committing ends the caller's transaction on `database`, and uses it. Batches of queued jobs get
  // a connection of their own.
  Writer(Database& database, std::string checker, Pace pace)
      : callers_(database, std::move(checker)), pace_(pace) {}

  // All of these pass on the failure of an earlier job.
  // `size` is about how many records the job has.
  void enqueue(Job job, std::size_t size = 1);
  // The same, but it never makes the caller run any.
  void enqueue_quietly(Job job, std::size_t size);
  // Consecutive declarations make one job, which fills in the ids.
  void enqueue(CheckedRecord record, std::shared_ptr<DeclarationIds> ids);
  // Gives up the write lock. Jobs may stay queued.
  void release();
  // Commits `job` now, ahead of the queued jobs, on which it must not depend.
  void commit_ahead(const Job& job);
  // Commits all that is queued. What is never committed is lost.
  void commit();

 private:
  static constexpr std::size_t kMostBatchesWaiting = 32;

  void close_group();
  std::vector<Job> take_pending();
  void hand_over_if_full();
  void run(std::span<const Job> jobs);
  void commit_here(std::span<const Job> jobs);

  Inserter callers_;
  Pace pace_;

  // Not handed over yet: jobs, and then a group of declarations.
  std::vector<Job> pending_;
  std::vector<CheckedRecord> group_;
  std::vector<std::shared_ptr<DeclarationIds>> group_ids_;
  std::size_t pending_size_ = 0;
  bool has_handed_over_ = false;

  // The thread has these while `backlog_` is not idle; the caller has them otherwise.
  std::unique_ptr<Database> database_;
  std::unique_ptr<Inserter> inserter_;
  std::chrono::steady_clock::time_point opened_;
  std::chrono::steady_clock::time_point begun_;

  Backlog backlog_{kMostBatchesWaiting};
};

}  // namespace lfdb
