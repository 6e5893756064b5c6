#include "check/claim_queue.h"

namespace lfdb {
namespace {

constexpr std::size_t kStepsInBatch = 256;

// Where most is reused, loading a mirror would cost more than it saves.
bool wants_mirror(CheckState& state) {
  const CheckOptions& options = state.options;
  if (!options.has_helpers() || !options.proves_claims || options.checked ||
      !options.inputs.base.empty())
    return false;
  return checker_of_library(state.library.database, options.library) != options.checker;
}

}  // namespace

ClaimQueue::ClaimQueue(CheckState& state)
    : scope_(state.library.environment.scope),
      packer_(state.library.packer),
      mirror_(wants_mirror(state) ? std::make_unique<Mirror>(state.library.database.path())
                                  : nullptr),
      checker_(state.options, mirror_ != nullptr ? mirror_->library : state.library) {}

void ClaimQueue::post_claim(Claim claim, Verdicts verdicts, Span span, std::uint32_t step) {
  std::string block;
  if (mirror_ != nullptr && claim.assertion && claim.assertion->block != Term::None)
    block = packer_.pack({&claim.assertion->block, 1}).bytes;
  post([this, own = std::move(claim), used = std::move(verdicts), block, span,
        step](ClaimChecker& checker) mutable {
    if (!block.empty())
      own.assertion->block = unpack(block, mirror_->library.environment.signature).front();
    checker.claim(std::move(own), std::move(used), span, step);
  });
}

void ClaimQueue::enqueue(std::function<void()> step) {
  pending_.push_back(std::move(step));
  if (pending_.size() >= kStepsInBatch)
    backlog_.add([this, steps = std::exchange(pending_, {})] { run(steps); });
}

ClaimChecker& ClaimQueue::settled() {
  if (mirror_ == nullptr) return checker_;
  backlog_.wait_until_idle();
  run(std::exchange(pending_, {}));
  return checker_;
}

// A batch reads the database afresh, so it sees all that the check had seen when it was posted.
void ClaimQueue::run(const Steps& steps) {
  LazyLibrary& library = mirror_->library;
  library.earlier.pause();
  for (const std::function<void()>& step : steps) {
    step();
    library.drop_idle_terms();
  }
  library.earlier.pause();
}

}  // namespace lfdb
