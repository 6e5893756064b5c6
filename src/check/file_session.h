// A check, as an importer sees it. It takes a file or a part of one, and turns what the importer
// does into a unit for the store.
#pragma once

#include "check/claim_checker.h"
#include "check/explainer.h"
#include "import/session.h"

namespace lfdb {

class FileSession final : Statements, Names, Declarations, Directives {
 public:
  explicit FileSession(CheckState& state);

  Session& for_importer() { return session_; }
  ClaimChecker& claims() { return claims_; }
  // Whether some statement of the last unit was not accepted.
  bool has_failed() const { return failed_; }
  // Returns the unit, without its key, or nothing if it has failed and is not to be kept.
  // `progress` gets the offset of each statement.
  std::optional<UnitRecord> import(Importer& importer, const Source& source, Span part,
                                   const std::function<void(std::uint32_t)>& progress);

 private:
  bool run(Span span, const std::function<void()>& work) override;
  void tidy() override { state_.library.tidy(); }
  void report(const Problem& problem) override;
  void mark_failed(std::string_view name, Namespace space) override;

  void mark_damaged(ConstantId family) override { claims_.mark_damaged(family); }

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
  void claim(Claim claim, Span span) override;
  void declare_block(std::string_view name) override;

  // A unit counts its lines and bytes from the start of its part.
  std::uint32_t line_in_part(Span span) const {
    return source_->line_of(span.begin) - source_->line_of(part_.begin) + 1;
  }
  Address stored_key(const StatementKey& key) const;
  // Null if it may be reused.
  const char* obstacle(const StoredElaboration& stored, const Conditions& conditions);
  std::vector<Receipt> run_kernel(const Elaborated& elaborated, Span span);
  ConstantId enter(Declared declared, Meaning meaning, std::shared_ptr<DeclarationIds> ids,
                   Span span);

  void examine(ConstantId id, const std::string& binder_names, Span span);
  // Reports what `find` finds. If that depends on a failure, the statement is skipped but stands.
  void report_any(absl::FunctionRef<std::optional<Problem>()> find);
  void warn_of_hidden_premises(ConstantId id, const std::string& binder_names, Span span);

  CheckState& state_;
  Environment& environment_;
  DependencyLog& dependencies_;
  Session session_;
  ClaimChecker claims_;
  std::optional<Explainer> explainer_;
  const Source* source_ = nullptr;
  Span part_;
  const std::function<void(std::uint32_t)>* progress_ = nullptr;
  UnitRecord unit_;
  bool failed_ = false;
  const char* obstacle_ = nullptr;  // to the last attempt at reuse, if its key was known
  std::vector<std::pair<std::string, Binding>> resolved_;  // by this statement, if explaining
};

}  // namespace lfdb
