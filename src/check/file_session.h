// A check, as an importer sees it. It takes a file or a part of one, and turns what the importer
// does into the draft of a unit.
#pragma once

#include "check/claim_queue.h"
#include "check/explainer.h"
#include "import/session.h"

namespace lfdb {

class FileSession final : Statements, Names, Declarations, Directives {
 public:
  explicit FileSession(CheckState& state);

  Session& for_importer() { return session_; }
  ClaimQueue& claims() { return claims_; }

  // Fills in the draft, but for its key and its claims. `progress` gets the offset of each
  // statement.
  void import(Importer& importer, const std::shared_ptr<UnitDraft>& draft,
              const std::function<void(std::uint32_t)>& progress);

 private:
  bool run(Span span, const std::function<void()>& work) override;
  void tidy() override;
  void report(const Problem& problem) override { draft_->report(problem, environment_); }
  void mark_failed(std::string_view name, Namespace space) override;

  void mark_damaged(ConstantId family) override {
    claims_.post([family](ClaimChecker& checker) { checker.mark_damaged(family); });
  }

  Binding resolve(std::string_view name, Namespace space) override;
  void describe(Binding binding, Hasher& key) override { dependencies_.describe(binding, key); }
  void depend_on_clauses(ConstantId family) override {
    dependencies_.observe(Observation::Kind::Clauses, family);
  }
  const std::string* smt_mapping(ConstantId id) override {
    dependencies_.observe(Observation::Kind::Mapping, id);
    return environment_.scope.note(id, NoteKind::Smt);
  }
  void depend_on_default(ConstantId predicate) override {
    dependencies_.observe(Observation::Kind::Default, predicate);
  }

  ConstantId reuse(const StatementKey& key, Span span) override;
  ConstantId declare(const StatementKey& key, const Elaborated& elaborated, Span span) override;
  ConstantId declare_predicate(std::string_view name, Span span) override;
  void check(const Elaborated& elaborated, Span span) override { run_kernel(elaborated, span); }
  void begin_search(Span span) override;
  Term witness(const WitnessRequest& request) override { return state_.memo.witness(request); }

  std::string default_oracle(std::string_view builtin, std::span<const ConstantId> arguments,
                             Span span) override;
  void note(ConstantId id, NoteKind kind, std::string value) override;
  void claim(Claim claim, Span span) override {
    claims_.post_claim(std::move(claim), span, draft_->next_step());
  }
  void declare_block(std::string_view name) override;

  Address stored_key(const StatementKey& key) const;
  // Null if it may be reused.
  const char* obstacle(const StoredElaboration& stored, const Conditions& conditions);
  std::vector<Receipt> run_kernel(const Elaborated& elaborated, Span span);
  void bind(std::string_view name, Binding binding, Namespace space);
  ConstantId enter(Declared declared, Meaning meaning, std::shared_ptr<DeclarationIds> ids,
                   Span span);

  void examine(ConstantId id, const std::string& binder_names, Span span);
  void warn_of_hidden_premises(ConstantId id, const std::string& binder_names, Span span);

  CheckState& state_;
  Environment& environment_;
  DependencyLog& dependencies_;
  Session session_;
  ClaimQueue claims_;
  std::optional<Explainer> explainer_;
  UnitDraft* draft_ = nullptr;
  const std::function<void(std::uint32_t)>* progress_ = nullptr;
  const char* obstacle_ = nullptr;  // to the last attempt at reuse, if its key was known
  std::vector<std::pair<std::string, Binding>> resolved_;  // by this statement, if explaining
};

}  // namespace lfdb
