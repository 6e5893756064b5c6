// A check, as an importer sees it. It takes a file or a part of one, and turns what the importer
// does into the draft of a unit.
#pragma once

#include "check/claim_queue.h"
#include "check/included_files.h"
#include "import/session.h"

namespace lfdb {

class FileSession final : Statements, Declarations, Directives {
 public:
  explicit FileSession(CheckState& state);

  Session& for_importer() { return session_; }
  ClaimQueue& claims() { return claims_; }
  Reuse& stored_work() { return reuse_; }

  // Fills in the draft, but for its key and its claims. `progress` gets the offset of each
  // statement.
  void import(const std::shared_ptr<UnitDraft>& draft,
              const std::function<void(std::uint32_t)>& progress);
  // The same, for statements that `work` makes up.
  void perform(const std::shared_ptr<UnitDraft>& draft, absl::FunctionRef<void()> work);

  struct PlacedGoal {
    ChallengeGoal goal;
    std::shared_ptr<const Source> source;
    Span span;
  };
  const std::vector<PlacedGoal>& goals() const { return goals_; }
  // While it is set, each addition must pass the trial's gate, and no statement is reused.
  bool is_reading_solution = false;
  IncludedFiles included;

 private:
  bool run(Span span, const std::function<void()>& work) override;
  void tidy() override;
  void report(const Problem& problem) override { draft_->report(problem, environment_); }
  void mark_failed(std::string_view name, Namespace space) override;
  std::string read_file(const std::string& path, Span span) override;
  std::optional<std::string> include(const std::string& path, bool is_listed, Span span) override;
  void mark_damaged(ConstantId family) override {
    claims_.post([family](ClaimChecker& checker) { checker.theory().mark_damaged(family); });
  }

  StatementKey key_for(const Address& wording) override {
    return {reuse_.statement_key(wording), wording};
  }
  ConstantId reuse(const StatementKey& key, Span span) override;
  ConstantId declare(const StatementKey& key, const Elaborated& elaborated, Span span) override;
  ConstantId declare_predicate(std::string_view name, Span span) override;
  void check(const Elaborated& elaborated, Span span) override;
  void begin_search(Span span) override;
  Term witness(const WitnessRequest& request) override {
    has_unjudged_witness_ = true;
    return state_.memo.witness(request);
  }

  std::string default_oracle(std::string_view builtin, std::span<const ConstantId> arguments,
                             Span span) override;
  void note(ConstantId id, NoteKind kind, std::string value) override;
  void claim(Claim claim, Span span) override;
  void goal(ChallengeGoal goal, Span span) override;
  void declare_block(std::string_view name) override;

  void admit(const Addition& addition) const;

  void count_verdict(const VerdictRecord& verdict);
  std::vector<Receipt> run_kernel(const Elaborated& elaborated, Span span);
  void bind(std::string_view name, Binding binding, Namespace space);
  ConstantId enter(Declared declared, Meaning meaning, std::shared_ptr<DeclarationIds> ids,
                   Span span);

  void examine(ConstantId id, const std::string& binder_names, Span span);
  void warn_of_hidden_premises(ConstantId id, const std::string& binder_names, Span span);

  CheckState& state_;
  Environment& environment_;

  Session session_;
  ClaimQueue claims_;
  Reuse reuse_;
  std::map<const Language*, std::unique_ptr<Importer>> importers_;
  std::vector<PlacedGoal> goals_;
  std::vector<ConstantId> families_to_prove_;
  UnitDraft* draft_ = nullptr;
  Span statement_;
  const std::function<void(std::uint32_t)>* progress_ = nullptr;
  // What oracles have told the statement, and no row will record yet.
  Verdicts loose_verdicts_;
  bool has_unjudged_witness_ = false;
};

}  // namespace lfdb
