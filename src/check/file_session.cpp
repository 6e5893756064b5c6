#include "check/file_session.h"

#include <fmt/core.h>

#include "check/record.h"
#include "term/limits.h"

namespace lfdb {
namespace {

Namespace namespace_of(Role role) {
  return role == Role::Predicate ? Namespace::Predicates : Namespace::Constants;
}

Problem problem_from(const Refusal& refusal, const Elaborated& elaborated, Span span) {
  if (refusal.answer) {
    for (const auto& [unlock, place] : elaborated.unlock_places) {
      if (unlock != refusal.term) continue;
      span = place;
      break;
    }
    return {span, refusal.answer->reason,
            refusal.answer->truth == Truth::Fails ? Gravity::Rejected : Gravity::Undecided};
  }
  Problem problem(span, fmt::format("the kernel refuses this by rule ({}): {}",
                                    rule_name(refusal.rule), refusal.what()));
  problem.exhibits.variables.resize(refusal.context.size());
  for (const auto& [label, term] :
       {std::pair("term", refusal.term), std::pair("expected", refusal.expected),
        std::pair("found", refusal.found)}) {
    if (term != Term::None) problem.exhibits.terms.emplace_back(label, term);
  }
  return problem;
}

}  // namespace

FileSession::FileSession(Run& run)
    : run_(run),
      settings_{run.options.fuel, run.options.run_queries, run.options.trusted_rules,
                run.options.inputs.expect_proofs()} {
  if (run.options.explain)
    explainer_.emplace(run.database, run.options.library, run.options.checker);
}

std::optional<UnitRecord> FileSession::import(Importer& importer, const Source& source,
                                              const std::function<void(std::uint32_t)>& progress) {
  source_ = &source;
  progress_ = &progress;
  unit_ = {};
  failed_ = false;
  run_.observer.begin_file();
  importer.import(source.text());
  run_.tally(unit_.summary);
  if (failed_) return std::nullopt;
  unit_.conditions = run_.observer.file_conditions();
  return std::move(unit_);
}

bool FileSession::statement(Span span, const std::function<void()>& work) {
  if (*progress_) (*progress_)(span.begin);
  run_.observer.begin_statement();
  run_.memo.begin_statement();
  resolved_.clear();
  bool finished = false;
  try {
    work();
    finished = true;
  } catch (const Problem& problem) {
    report(problem);
  } catch (const LimitExceeded& limit) {
    report({span, fmt::format("a limit is exceeded: {}", limit.what()), Gravity::Limit});
  } catch (const DependsOnFailure&) {
    ++run_.report.skipped;
    failed_ = true;
  }
  run_.memo.flush();
  for (const std::string& contradiction : run_.memo.take_contradictions())
    report({span, contradiction});
  return finished;
}

void FileSession::report(const Problem& problem) {
  run_.report.diagnostics.push_back(diagnose(problem, *source_, run_.environment));
  if (problem.gravity == Gravity::Warning) {
    unit_.summary.warnings.push_back({problem.span.begin, problem.span.end, problem.what()});
  } else {
    failed_ = true;
  }
}

Binding FileSession::resolve(std::string_view name, Namespace space) {
  const Binding binding = run_.observer.resolve(name, space);
  if (explainer_ && space == Namespace::Constants) resolved_.emplace_back(name, binding);
  return binding;
}

void FileSession::begin_search(Span span) {
  if (run_.options.offline) {
    throw Problem(span, "this search has no stored result, and is not run offline",
                  Gravity::Undecided);
  }
  run_.writer.release();
  ++run_.report.oracle_calls;
}

Address FileSession::stored_key(const StatementKey& key) const {
  return Hasher().text(run_.options.checker).address(key.meaning).finish();
}

ConstantId FileSession::reuse(const StatementKey& key, Span span) {
  obstacle_ = nullptr;
  for (StoredElaboration& stored : run_.earlier.elaborations(stored_key(key))) {
    const Conditions conditions = Conditions::decode(stored.conditions);
    if (const char* reason = obstacle(stored, conditions)) {
      if (obstacle_ == nullptr) obstacle_ = reason;
      continue;
    }
    for (const auto& [kind, subject] : conditions.observations)
      run_.observer.observe(kind, subject);
    if (stored.has_verdicts) {
      unit_.summary.has_verdicts = true;
      std::ranges::copy(run_.earlier.assumed_by(stored.ids.derivation),
                        std::back_inserter(unit_.summary.assumed));
    }
    ++run_.report.reused;
    stored.declared.name = stored.name;
    return enter(stored.declared, {}, std::make_shared<DeclarationIds>(stored.ids), span);
  }
  return ConstantId::None;
}

const char* FileSession::obstacle(const StoredElaboration& stored, const Conditions& conditions) {
  const Identity& identity = stored.declared.identity;
  if (run_.environment.signature.occurrences(identity.content) != identity.occurrence) {
    return "the number of identical declarations before it changed";
  }
  if (run_.options.refresh && !conditions.observations.empty())
    return "its oracles are asked again";
  if (!run_.observer.hold(conditions)) return Explainer::changed_conditions(conditions);
  if (stored.has_verdicts && run_.earlier.derivation_is_tainted(stored.ids.derivation)) {
    return "a verdict that it relied on is revoked or not trusted";
  }
  return nullptr;
}

std::vector<Receipt> FileSession::run_kernel(const Elaborated& elaborated, Span span) {
  try {
    return check_declaration(run_.environment.signature, elaborated.declaration, run_.memo);
  } catch (const Refusal& refusal) {
    throw problem_from(refusal, elaborated, span);
  }
}

ConstantId FileSession::declare(const StatementKey& key, const Elaborated& elaborated, Span span) {
  const std::vector<Receipt> receipts = run_kernel(elaborated, span);
  run_.memo.flush();
  CheckedRecord record = record_of(elaborated, run_.environment.signature, run_.packer);
  record.key = stored_key(key);
  record.wording = static_cast<std::int64_t>(key.wording.prefix());
  record.conditions = run_.observer.statement_conditions();
  const absl::flat_hash_map<Receipt, std::string> remarks = run_.memo.remarks(elaborated.remarks);
  for (const Receipt receipt : receipts) {
    const std::shared_ptr<VerdictRecord>& verdict = run_.memo.verdict(receipt);
    const auto remark = remarks.find(receipt);
    record.relies.push_back({verdict, remark == remarks.end() ? "" : remark->second});
    unit_.summary.has_verdicts = true;
    if (verdict->outcome == Outcome::Assumed)
      unit_.summary.assumed.push_back(verdict->key.judgement.prefix());
  }
  if (explainer_) {
    run_.report.explanations.push_back(
        {std::string(record.declared.name), source_->path(), source_->line_of(span.begin),
         obstacle_ != nullptr ? obstacle_
                              : explainer_->reason(record, resolved_, run_.environment)});
  }
  auto ids = std::make_shared<DeclarationIds>();
  const ConstantId id = enter(record.declared, elaborated.declaration.meaning(), ids, span);
  record.declared.name = run_.environment.signature[id].name;
  run_.keep_terms(id, record.meaning);
  run_.writer.enqueue(
      [ids, checked = std::move(record)](Inserter& inserter) { *ids = inserter.add(checked); });
  ++run_.report.checked;
  return id;
}

ConstantId FileSession::declare_predicate(std::string_view name, Span span) {
  const Address key = Hasher().text("predicate").text(name).finish();
  const ConstantId id = reuse({key, key}, span);
  return id != ConstantId::None ? id : declare({key, key}, {{name, Role::Predicate}}, span);
}

ConstantId FileSession::enter(Declared declared, Meaning meaning,
                              std::shared_ptr<DeclarationIds> ids, Span span) {
  run_.observer.rebind(declared.name, namespace_of(declared.role));
  const ConstantId id = add_to(run_.environment, declared, meaning);
  declared.name = run_.environment.signature[id].name;
  unit_.summary.declarations.push_back(declared);
  unit_.places.push_back({std::move(ids), source_->line_of(span.begin), span.begin, span.end});
  return id;
}

std::string FileSession::default_oracle(std::string_view builtin,
                                        std::span<const ConstantId> arguments, Span span) {
  const DefaultOracle oracle{std::string(builtin), {arguments.begin(), arguments.end()}};
  try {
    run_.bindings.validate(oracle);
  } catch (const BadBinding& error) {
    throw Problem(span, error.what());
  }
  return oracle.text(run_.environment.signature);
}

void FileSession::note(ConstantId id, NoteKind kind, std::string value) {
  unit_.summary.notes.push_back({run_.environment.signature[id].address, kind, value});
  run_.environment.scope.add_note(id, kind, std::move(value));
}

void FileSession::claim(Claim claim, Span span) {
  ++unit_.summary.claims.at(static_cast<std::size_t>(claim.status));
  unit_.claims.push_back({std::move(claim.directive), claim.status, std::move(claim.text),
                          source_->line_of(span.begin)});
  for (const ConstantId family : claim.families) {
    unit_.claims.back().families.push_back(run_.environment.signature[family].address);
  }
}

void FileSession::declare_block(std::string_view name) {
  run_.observer.rebind(name, Namespace::Constants);
  run_.environment.scope.bind(name, {Binding::State::Block});
  unit_.summary.blocks.push_back(
      {std::string(name), static_cast<std::uint32_t>(unit_.places.size())});
}

void FileSession::mark_failed(std::string_view name, Namespace space) {
  run_.environment.scope.bind(name, {Binding::State::Failed}, space);
}

}  // namespace lfdb
