#include "check/file_session.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "analysis/hidden_premises.h"
#include "print/declaration_printer.h"
#include "print/problem_printer.h"
#include "store/checked_record.h"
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

FileSession::FileSession(CheckState& state)
    : state_(state),
      environment_(state.library.environment),
      dependencies_(state.memo.dependencies()),
      session_{environment_,
               {state.options.fuel, state.options.inputs.run_queries,
                state.options.inputs.trusted_rules},
               *this,
               *this,
               *this,
               *this},
      claims_(state) {
  if (state.options.explain)
    explainer_.emplace(state.library.database, state.options.library, state.options.checker);
}

std::optional<UnitRecord> FileSession::import(Importer& importer, const Source& source, Span part,
                                              const std::function<void(std::uint32_t)>& progress) {
  source_ = &source;
  part_ = part;
  progress_ = &progress;
  unit_ = {};
  failed_ = false;
  dependencies_.begin_file();
  claims_.begin_file(source);
  session_.settings.proves_claims = claims_.is_on();
  importer.import(std::string_view(source.text()).substr(0, part.end), part.begin);
  state_.count(unit_.summary);
  if (failed_ && !state_.options.keeps_failed_units) return std::nullopt;
  unit_.conditions = dependencies_.file_conditions();
  unit_.theory = claims_.end_file();
  return std::move(unit_);
}

bool FileSession::run(Span span, const std::function<void()>& work) {
  if (*progress_) (*progress_)(span.begin);
  dependencies_.begin_statement();
  state_.memo.begin_statement();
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
    ++state_.report.skipped;
    failed_ = true;
  }
  state_.memo.flush();
  for (const std::string& contradiction : state_.memo.take_contradictions())
    report({span, contradiction});
  return finished;
}

void FileSession::report(const Problem& problem) {
  state_.report.diagnostics.push_back(diagnose(problem, *source_, environment_));
  if (problem.gravity == Gravity::Warning) {
    unit_.summary.warnings.push_back(
        {problem.span.begin - part_.begin, problem.span.end - part_.begin, problem.what()});
  } else {
    failed_ = true;
  }
}

Binding FileSession::resolve(std::string_view name, Namespace space) {
  const Binding binding = dependencies_.resolve(name, space);
  if (explainer_ && space == Namespace::Constants) resolved_.emplace_back(name, binding);
  return binding;
}

void FileSession::begin_search(Span span) {
  if (state_.options.offline) {
    throw Problem(span, "this search has no stored result, and is not run offline",
                  Gravity::Undecided);
  }
  state_.library.writer.release();
  ++state_.report.oracle_calls;
}

Address FileSession::stored_key(const StatementKey& key) const {
  return Hasher().text(state_.options.checker).address(key.meaning).finish();
}

ConstantId FileSession::reuse(const StatementKey& key, Span span) {
  obstacle_ = nullptr;
  for (StoredElaboration& stored : state_.library.earlier.elaborations(stored_key(key))) {
    const Conditions conditions = Conditions::decode(stored.conditions);
    if (const char* reason = obstacle(stored, conditions)) {
      if (obstacle_ == nullptr) obstacle_ = reason;
      continue;
    }
    for (const auto& [kind, subject] : conditions.observations)
      dependencies_.observe(kind, subject);
    if (stored.has_verdicts) {
      unit_.summary.has_verdicts = true;
      std::ranges::copy(state_.library.earlier.assumed_by(stored.ids.derivation),
                        std::back_inserter(unit_.summary.assumed));
    }
    ++state_.report.reused;
    stored.declared.name = stored.name;
    const ConstantId id =
        enter(stored.declared, {}, std::make_shared<DeclarationIds>(stored.ids), span);
    examine(id, stored.binder_names, span);
    return id;
  }
  return ConstantId::None;
}

const char* FileSession::obstacle(const StoredElaboration& stored, const Conditions& conditions) {
  const Identity& identity = stored.declared.identity;
  if (environment_.signature.occurrences(identity.content) != identity.occurrence) {
    return "the number of identical declarations before it changed";
  }
  if (state_.options.refresh && !conditions.observations.empty())
    return "its oracles are asked again";
  if (!dependencies_.hold(conditions)) return Explainer::changed_conditions(conditions);
  if (stored.has_verdicts && state_.library.earlier.derivation_is_tainted(stored.ids.derivation)) {
    return "a verdict that it relied on is revoked or not trusted";
  }
  return nullptr;
}

std::vector<Receipt> FileSession::run_kernel(const Elaborated& elaborated, Span span) {
  state_.memo.set_asker(&elaborated);
  const absl::Cleanup forget = [this] { state_.memo.set_asker(nullptr); };
  try {
    return check_declaration(environment_.signature, elaborated.declaration, state_.memo);
  } catch (const Refusal& refusal) {
    throw problem_from(refusal, elaborated, span);
  }
}

ConstantId FileSession::declare(const StatementKey& key, const Elaborated& elaborated, Span span) {
  const std::vector<Receipt> receipts = run_kernel(elaborated, span);
  state_.memo.flush();
  CheckedRecord record = checked_record(elaborated, environment_.signature, state_.library.packer);
  record.key = stored_key(key);
  record.wording = static_cast<std::int64_t>(key.wording.prefix());
  record.conditions = dependencies_.statement_conditions();
  record.sites = state_.memo.sites(elaborated);
  const absl::flat_hash_map<Receipt, std::string> remarks = state_.memo.remarks(elaborated.remarks);
  for (const Receipt receipt : receipts) {
    const std::shared_ptr<VerdictRecord>& verdict = state_.memo.verdict(receipt);
    const auto remark = remarks.find(receipt);
    record.relies.push_back({verdict, remark == remarks.end() ? "" : remark->second});
    add_uses(record, verdict->uses);
    unit_.summary.has_verdicts = true;
    if (verdict->outcome == Outcome::Assumed)
      unit_.summary.assumed.push_back(verdict->key.judgement.prefix());
  }
  if (explainer_) {
    state_.report.explanations.push_back(
        {std::string(record.declared.name), source_->path(), source_->line_of(span.begin),
         obstacle_ != nullptr ? obstacle_ : explainer_->reason(record, resolved_, environment_)});
  }
  auto ids = std::make_shared<DeclarationIds>();
  const ConstantId id = enter(record.declared, elaborated.declaration.meaning(), ids, span);
  record.declared.name = environment_.signature[id].name;
  state_.library.keep_terms(id, record.meaning);
  examine(id, record.binder_names, span);
  state_.library.writer.enqueue(
      [ids, checked = std::move(record)](Inserter& inserter) { *ids = inserter.add(checked); });
  ++state_.report.checked;
  return id;
}

ConstantId FileSession::declare_predicate(std::string_view name, Span span) {
  const Address key = Hasher().text("predicate").text(name).finish();
  const ConstantId id = reuse({key, key}, span);
  return id != ConstantId::None ? id : declare({key, key}, {{name, Role::Predicate}}, span);
}

ConstantId FileSession::enter(Declared declared, Meaning meaning,
                              std::shared_ptr<DeclarationIds> ids, Span span) {
  dependencies_.rebind(declared.name, namespace_of(declared.role));
  const ConstantId id = add_to(environment_, declared, meaning);
  declared.name = environment_.signature[id].name;
  unit_.summary.declarations.push_back(declared);
  unit_.places.push_back(
      {std::move(ids), line_in_part(span), span.begin - part_.begin, span.end - part_.begin});
  return id;
}

void FileSession::examine(ConstantId id, const std::string& binder_names, Span span) {
  warn_of_hidden_premises(id, binder_names, span);
  report_any([&] { return claims_.declare(id, binder_names, span); });
}

void FileSession::report_any(absl::FunctionRef<std::optional<Problem>()> find) {
  try {
    if (const std::optional<Problem> problem = find()) report(*problem);
  } catch (const DependsOnFailure&) {
    ++state_.report.skipped;
    failed_ = true;
  }
}

void FileSession::warn_of_hidden_premises(ConstantId id, const std::string& binder_names,
                                          Span span) {
  const Signature& signature = environment_.signature;
  if (hidden_premises(signature, id, environment_.scope.display(id).implicit) == 0) return;
  const BinderNames names =
      unpack_binder_names(environment_.terms, signature.classifier(id), Term::None, binder_names);
  report({span,
          fmt::format("`{}` has a hidden premise: a hole or a variable that only its body "
                      "mentions\nits type is: {}",
                      signature[id].name, print_classifier(environment_, id, names)),
          Gravity::Warning});
}

std::string FileSession::default_oracle(std::string_view builtin,
                                        std::span<const ConstantId> arguments, Span span) {
  const DefaultOracle oracle{std::string(builtin), {arguments.begin(), arguments.end()}};
  try {
    state_.memo.bindings().validate(oracle);
  } catch (const BadBinding& error) {
    throw Problem(span, error.what());
  }
  return oracle.text(environment_.signature);
}

void FileSession::note(ConstantId id, NoteKind kind, std::string value) {
  unit_.summary.notes.push_back({environment_.signature[id].address, kind, value});
  environment_.scope.add_note(id, kind, std::move(value));
}

void FileSession::claim(Claim claim, Span span) {
  std::shared_ptr<ProofRecord> proof;
  report_any([&] {
    return claims_.decide(claim, static_cast<std::uint32_t>(unit_.claims.size()), span, proof);
  });
  ++unit_.summary.claims.at(static_cast<std::size_t>(claim.status));
  unit_.claims.push_back({std::move(claim.directive),
                          claim.status,
                          std::move(claim.text),
                          line_in_part(span),
                          {},
                          std::move(proof)});
  for (const ConstantId family : claim.families) {
    unit_.claims.back().families.push_back(environment_.signature[family].address);
  }
}

void FileSession::declare_block(std::string_view name) {
  dependencies_.rebind(name, Namespace::Constants);
  environment_.scope.bind(name, {Binding::State::Block});
  unit_.summary.blocks.push_back(
      {std::string(name), static_cast<std::uint32_t>(unit_.places.size())});
}

void FileSession::mark_failed(std::string_view name, Namespace space) {
  environment_.scope.bind(name, {Binding::State::Failed}, space);
}

}  // namespace lfdb
