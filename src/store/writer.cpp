#include "store/writer.h"

namespace lfdb {
namespace {

constexpr std::size_t kRecordsInBatch = 256;
// Fewer, as after an edit, do not pay for a thread and a connection.
constexpr std::size_t kRecordsInFirstBatch = 512;

using Clock = std::chrono::steady_clock;

// Each commit writes most pages of the indexes again, so they get rarer as the run goes on.
Clock::duration length_of_transaction(Clock::duration elapsed) {
  return std::clamp<Clock::duration>(elapsed / 4, std::chrono::milliseconds(200),
                                     std::chrono::seconds(15));
}

}  // namespace

void Writer::enqueue(Job job, std::size_t size) {
  enqueue_quietly(std::move(job), size);
  hand_over_if_full();
}

void Writer::enqueue_quietly(Job job, std::size_t size) {
  close_group();
  pending_.push_back(std::move(job));
  pending_size_ += size;
  if (pace_ == Pace::Behind) hand_over_if_full();
}

void Writer::enqueue(CheckedRecord record, std::shared_ptr<DeclarationIds> ids) {
  group_.push_back(std::move(record));
  group_ids_.push_back(std::move(ids));
  ++pending_size_;
  hand_over_if_full();
}

void Writer::close_group() {
  if (group_.empty()) return;
  pending_.emplace_back([records = std::exchange(group_, {}),
                         wanted = std::exchange(group_ids_, {})](Inserter& inserter) {
    const std::vector<DeclarationIds> ids = inserter.add(records);
    for (std::size_t i = 0; i < ids.size(); ++i) *wanted[i] = ids[i];
  });
}

std::vector<Writer::Job> Writer::take_pending() {
  close_group();
  pending_size_ = 0;
  return std::exchange(pending_, {});
}

void Writer::hand_over_if_full() {
  if (pending_size_ < (has_handed_over_ ? kRecordsInBatch : kRecordsInFirstBatch) ||
      pace_ == Pace::AtCommit)
    return;
  has_handed_over_ = true;
  if (pace_ == Pace::InTurn) return run(take_pending());
  backlog_.add([this, jobs = take_pending()] { run(jobs); });
}

void Writer::release() {
  backlog_.wait_until_idle();
  if (database_ != nullptr) database_->commit();
}

void Writer::commit_ahead(const Job& job) { commit_here({&job, 1}); }

void Writer::commit() {
  backlog_.wait_until_idle();
  callers_.database().commit();
  if (database_ == nullptr || !database_->in_transaction()) return commit_here(take_pending());
  // That connection has the lock, and the pages.
  for (const Job& job : take_pending()) job(*inserter_);
  database_->commit();
}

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
    database_->checkpoint();
  }
  if (!database_->in_transaction()) {
    database_->begin_writing();
    begun_ = now;
  }
  for (const Job& job : jobs) job(*inserter_);
}

}  // namespace lfdb
