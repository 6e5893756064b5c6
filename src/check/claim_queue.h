// Gives the `ClaimChecker` its work: at once, or on a thread of its own.
//
// Nothing that it finds changes how later statements are read, so in a library's first check it can
// follow behind. It then has a *mirror* of the environment, with its own terms and connection.
#pragma once

#include <functional>

#include "check/claim_checker.h"
#include "parallel/backlog.h"

namespace lfdb {

class ClaimQueue final : public Reuse::Claims {
 public:
  explicit ClaimQueue(CheckState& state);

  // As the checker's. They change only while a base is inherited, and then there is no mirror.
  bool are_proved() const override { return checker_.is_on(); }
  const std::string& obstacle() const { return checker_.obstacle(); }
  bool lag() const override { return mirror_ != nullptr; }
  metatheory::Theory& theory() override { return settled().theory(); }
  void add_unit(const std::string& summary) override {
    mirror(
        [summary](LazyLibrary& library) { Summary::decode(summary).add_to(library.environment); });
  }

  // `step` takes the `ClaimChecker`.
  template <typename Step>
  void post(Step step) {
    const Scope::Watch recorded_by_the_theory(scope_, nullptr);
    if (mirror_ == nullptr) return step(checker_);
    enqueue([this, own = std::move(step)]() mutable { own(checker_); });
  }
  void post_claim(Claim claim, Verdicts verdicts, Span span, std::uint32_t step);
  // Every change to the environment must be made to the mirror too, if there is one.

  template <typename Change>
  void mirror(Change change) {
    if (mirror_ != nullptr) enqueue([this, own = std::move(change)] { own(mirror_->library); });
  }
  // Waits until it has done all that was posted.
  ClaimChecker& settled();

 private:
  using Steps = std::vector<std::function<void()>>;
  struct Mirror {
    explicit Mirror(const std::filesystem::path& path) : database(path, Database::Access::Read) {
      library.earlier.pause();
    }

    Database database;
    LazyLibrary library{database};
  };
  static constexpr std::size_t kMostBatchesWaiting = 64;

  void enqueue(std::function<void()> step);
  void run(const Steps& steps);

  const Scope& scope_;
  Packer& packer_;
  std::unique_ptr<Mirror> mirror_;
  ClaimChecker checker_;
  Steps pending_;  // not handed over yet
  Backlog backlog_{kMostBatchesWaiting};
};

}  // namespace lfdb
