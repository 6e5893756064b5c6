#include "store/writer.h"

#include <thread>

namespace lfdb {
namespace {

constexpr std::size_t kJobsInBatch = 128;

using Clock = std::chrono::steady_clock;

// Each commit writes most pages of the indexes again, so they get rarer as the run goes on.
Clock::duration length_of_transaction(Clock::duration elapsed) {
  return std::clamp<Clock::duration>(elapsed / 4, std::chrono::milliseconds(150),
                                     std::chrono::seconds(15));
}

// Moves what is committed from the log to the file. Closing the database does the rest, and
// reports any failure.
void checkpoint(const std::filesystem::path& path) noexcept {
  try {
    // Time for the checker to stop reading the older state, which would hold the log back.
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    Database(path, Database::Access::Modify).connection().tryExec("PRAGMA wal_checkpoint(PASSIVE)");
  } catch (const std::exception&) {
    return;
  }
}

}  // namespace

void Writer::enqueue(Job job) {
  pending_.push_back(std::move(job));
  if (pending_.size() >= kJobsInBatch && pace_ != Pace::AtCommit) hand_over();
}

void Writer::enqueue_all(std::vector<Job> jobs) {
  std::ranges::move(jobs, std::back_inserter(pending_));
  if (pending_.size() >= kJobsInBatch && pace_ == Pace::Behind) hand_over();
}

void Writer::hand_over() {
  if (pace_ == Pace::InTurn) return run(std::exchange(pending_, {}));
  backlog_.add([this, jobs = std::exchange(pending_, {})] { run(jobs); });
}

void Writer::release() {
  backlog_.wait_until_idle();
  if (database_ != nullptr) database_->commit();
}

void Writer::commit_ahead(const Job& job) { commit_here({&job, 1}); }

void Writer::commit() { commit_here(std::exchange(pending_, {})); }

void Writer::commit_here(std::span<const Job> jobs) {
  release();
  if (jobs.empty()) return;
  callers_.database().commit();
  Transaction transaction(callers_.database());
  for (const Job& job : jobs) job(callers_);
  transaction.commit();
}

void Writer::run(std::span<const Job> jobs) {
  if (database_ == nullptr) {
    database_ = std::make_unique<Database>(callers_.database().path(), Database::Access::Modify);
    database_->skip_constraints();
    inserter_ = std::make_unique<Inserter>(*database_, callers_.checker());
    opened_ = Clock::now();
  }
  const Clock::time_point now = Clock::now();
  if (database_->in_transaction() && now - begun_ > length_of_transaction(now - opened_)) {
    database_->commit();
    if (!checkpoint_.valid() ||
        checkpoint_.wait_for(Clock::duration{}) == std::future_status::ready)
      checkpoint_ = std::async(std::launch::async, checkpoint, database_->path());
  }
  if (!database_->in_transaction()) {
    database_->begin_writing();
    begun_ = now;
  }
  for (const Job& job : jobs) job(*inserter_);
}

}  // namespace lfdb
