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

// The bytes of source from which a thread pays for itself.
constexpr std::uint32_t kLongStatement = 32 << 10;

// Packs a proof on another thread. Meanwhile no constant may be added, and no handle invalidated.
class PackingAside {
 public:
  PackingAside(const Elaborated& elaborated, const Signature& signature)
      : terms_(signature.terms().view()), thread_([&] {
          Packer packer(signature, *terms_);
          proof_ = pack_proof(elaborated, packer);
        }) {}

  PackedProof take() {
    thread_.join();
    return std::move(proof_);
  }

 private:
  std::unique_ptr<const Terms> terms_;
  PackedProof proof_;
  DeepThread thread_;
};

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
    : included(state.library.earlier),
      state_(state),
      environment_(state.library.environment),
      session_{environment_,
               {state.options.fuel, state.options.inputs.run_queries,
                state.options.inputs.trusted_rules},
               *this,
               *this,
               *this},
      claims_(state),
      reuse_({state.options, state.options.library, state.options.explain}, state.library,
             state.memo, claims_) {}

void FileSession::import(const std::shared_ptr<UnitDraft>& draft,
                         const std::function<void(std::uint32_t)>& progress) {
  progress_ = &progress;
  std::unique_ptr<Importer>& importer = importers_[&draft->language];
  if (importer == nullptr)
    importer = state_.memo.bindings().frontend(draft->language).make_importer(session_);
  perform(draft, [&] {
    importer->import(std::string_view(draft->source().text()).substr(0, draft->part().end),
                     draft->part().begin);
  });
  progress_ = nullptr;
}

void FileSession::perform(const std::shared_ptr<UnitDraft>& draft, absl::FunctionRef<void()> work) {
  draft_ = draft.get();
  reuse_.recorder().begin_unit();
  const Scope::Watch recorded(environment_.scope, &reuse_.recorder());
  claims_.post([draft](ClaimChecker& checker) { checker.begin_unit(draft); });
  session_.settings.proves_claims = claims_.are_proved();
  work();
  draft->record.conditions = reuse_.recorder().unit_conditions();
  draft->must_be_read = !reuse_.recorder().is_complete();
  claims_.post([](ClaimChecker& checker) { checker.end_unit(); });
}

void FileSession::tidy() {
  if (state_.library.commit_kept_terms())
    claims_.mirror([](LazyLibrary& mirror) { mirror.forget_kept_terms(); });
  state_.library.drop_idle_terms();
}

bool FileSession::run(Span span, const std::function<void()>& work) {
  if (progress_ != nullptr && *progress_) (*progress_)(span.begin);
  statement_ = span;
  reuse_.recorder().begin_statement();
  state_.memo.begin_statement();

  bool finished = false;
  try {
    work();
    finished = true;
  } catch (const Problem& problem) {
    report(problem);
  } catch (const LimitExceeded& limit) {
    report(problem_at_limit(limit.what(), span));
  } catch (const DependsOnFailure&) {
    ++state_.report.skipped;
    draft_->has_failed = true;
  }
  state_.memo.flush();
  if (!loose_verdicts_.empty() || has_unjudged_witness_) reuse_.recorder().on_other();
  loose_verdicts_.clear();
  has_unjudged_witness_ = false;
  for (const std::string& contradiction : state_.memo.take_contradictions())
    report({span, contradiction});
  return finished;
}

// No condition can say what another file holds.
std::string FileSession::read_file(const std::string& path, Span span) {
  if (is_reading_solution) throw Problem(span, "a solution may not read another file");
  reuse_.recorder().on_other();
  if (state_.options.opening) state_.options.opening(path);
  return IncludedFiles::read(path, span);
}

std::optional<std::string> FileSession::include(const std::string& path, bool is_listed,
                                                Span span) {
  if (!is_listed) reuse_.recorder().on_other();
  if (!included.add(path)) return std::nullopt;
  std::string text = is_reading_solution ? IncludedFiles::read(path, span) : read_file(path, span);
  if (included.is_in_base(text)) return std::nullopt;
  if (is_reading_solution)
    throw Problem(span, fmt::format("a solution may not include {}, which the base lacks", path));
  return text;
}

void FileSession::begin_search(Span span) {
  if (state_.options.offline) {
    throw Problem(span, "this search has no stored result, and is not run offline",
                  Gravity::Undecided);
  }
  state_.library.writer.release();
  ++state_.report.oracle_calls;
  ++state_.report.searches;
}

ConstantId FileSession::reuse(const StatementKey& key, Span span) {
  if (is_reading_solution) return ConstantId::None;
  std::optional<StoredElaboration> stored = reuse_.find_statement(key.meaning);
  if (!stored) return ConstantId::None;
  if (stored->has_verdicts) {
    draft_->record.summary.has_verdicts = true;
    std::ranges::copy(state_.library.earlier.assumed_by(stored->ids.derivation),
                      std::back_inserter(draft_->record.summary.assumed));
  }
  ++state_.report.reused;
  stored->declared.name = stored->name;
  const ConstantId id =
      enter(stored->declared, {}, std::make_shared<DeclarationIds>(stored->ids), span);
  examine(id, stored->binder_names, span);
  return id;
}

void FileSession::check(const Elaborated& elaborated, Span span) {
  for (const Receipt receipt : run_kernel(elaborated, span))
    loose_verdicts_.push_back(state_.memo.verdict(receipt));
}

void FileSession::admit(const Addition& addition) const {
  if (!is_reading_solution) return;
  if (const char* objection =
          state_.options.trial.value().objection(addition, environment_, families_to_prove_))
    throw Problem(statement_, fmt::format("a solution may not add {}", objection));
}

// The goal is kept only in memory, so its unit is read by every check.
void FileSession::goal(ChallengeGoal goal, Span span) {
  admit({Addition::Directive{"goal"}});
  reuse_.recorder().on_other();
  claims_.post([](ClaimChecker& checker) { checker.pass_goal(); });
  if (goal.kind == ChallengeGoal::Kind::Totality)
    families_to_prove_.push_back(goal.claim.families.front());
  goals_.push_back({std::move(goal), draft_->shared_source(), span});
}

void FileSession::claim(Claim claim, Span span) {
  admit({Addition::Directive{claim.directive}});
  for (const std::shared_ptr<VerdictRecord>& verdict : loose_verdicts_) count_verdict(*verdict);
  claims_.post_claim(std::move(claim), std::exchange(loose_verdicts_, {}), span,
                     draft_->next_step());
}

void FileSession::count_verdict(const VerdictRecord& verdict) {
  Summary& summary = draft_->record.summary;
  summary.has_verdicts = true;
  if (verdict.outcome == Outcome::Assumed)
    summary.assumed.push_back(verdict.key.judgement.prefix());
}

std::vector<Receipt> FileSession::run_kernel(const Elaborated& elaborated, Span span) {
  has_unjudged_witness_ = false;
  state_.memo.set_asker(&elaborated);
  const absl::Cleanup forget = [this] { state_.memo.set_asker(nullptr); };
  try {
    return check_declaration(environment_.signature, elaborated.declaration, state_.memo);
  } catch (const Refusal& refusal) {
    throw problem_from(refusal, elaborated, span);
  }
}

ConstantId FileSession::declare(const StatementKey& key, const Elaborated& elaborated, Span span) {
  admit({Addition::Constant{elaborated.declaration.role, elaborated.declaration.classifier,
                            elaborated.style == Style::Clause, elaborated.declaration.name}});
  std::optional<PackingAside> packing;
  if (state_.options.has_helpers() && elaborated.declaration.role == Role::Theorem &&
      span.end - span.begin >= kLongStatement)
    packing.emplace(elaborated, environment_.signature);
  const std::vector<Receipt> receipts = run_kernel(elaborated, span);
  state_.memo.flush();
  CheckedRecord record = checked_record(
      elaborated, packing ? packing->take() : pack_proof(elaborated, state_.library.packer),
      environment_.signature, state_.library.packer);
  record.key = key.meaning;
  record.wording = static_cast<std::int64_t>(key.wording.prefix());
  record.conditions = reuse_.recorder().statement_conditions();
  record.sites = state_.memo.sites(elaborated);
  const absl::flat_hash_map<Receipt, std::string> remarks = state_.memo.remarks(elaborated.remarks);
  for (const Receipt receipt : receipts) {
    const std::shared_ptr<VerdictRecord>& verdict = state_.memo.verdict(receipt);
    const auto remark = remarks.find(receipt);
    record.relies.push_back({verdict, remark == remarks.end() ? "" : remark->second});
    add_uses(record, verdict->uses);
    count_verdict(*verdict);
  }
  if (state_.options.explain) {
    state_.report.explanations.push_back(
        {std::string(record.declared.name), draft_->source().path(),
         draft_->source().line_of(span.begin), reuse_.explain(record)});
  }
  auto ids = std::make_shared<DeclarationIds>();
  const ConstantId id = enter(record.declared, elaborated.declaration.meaning(), ids, span);
  record.declared.name = environment_.signature[id].name;
  state_.library.keep_terms(id, record.meaning.bytes);
  if (claims_.lag())
    claims_.mirror(
        [id, pack = record.meaning.bytes](LazyLibrary& mirror) { mirror.keep_terms(id, pack); });
  examine(id, record.binder_names, span);
  state_.library.writer.enqueue(std::move(record), std::move(ids));
  ++state_.report.checked;
  return id;
}

ConstantId FileSession::declare_predicate(std::string_view name, Span span) {
  const Address key = Hasher().text(state_.options.checker).text("predicate").text(name).finish();
  const ConstantId id = reuse({key, key}, span);
  return id != ConstantId::None ? id : declare({key, key}, {{name, Role::Predicate}}, span);
}

ConstantId FileSession::enter(Declared declared, Meaning meaning,
                              std::shared_ptr<DeclarationIds> ids, Span span) {
  reuse_.recorder().rebind(observation_of(declared.name, namespace_of(declared.role)),
                           ConstantId{environment_.signature.size()});
  const ConstantId id = add_to(environment_, declared, meaning);
  declared.name = environment_.signature[id].name;
  claims_.mirror([declared](LazyLibrary& mirror) { add_to(mirror.environment, declared); });
  draft_->record.summary.declarations.push_back(declared);
  draft_->record.places.push_back({std::move(ids), draft_->line_of(span),
                                   span.begin - draft_->part().begin,
                                   span.end - draft_->part().begin});
  return id;
}

void FileSession::examine(ConstantId id, const std::string& binder_names, Span span) {
  warn_of_hidden_premises(id, binder_names, span);
  claims_.post([id, binder_names, span, step = draft_->next_step()](ClaimChecker& checker) {
    checker.declare(id, binder_names, span, step);
  });
}

void FileSession::warn_of_hidden_premises(ConstantId id, const std::string& binder_names,
                                          Span span) {
  const Signature& signature = environment_.signature;
  if (hidden_premises(signature, id, environment_.scope.display(id).implicit) == 0 ||
      signature[id].name.starts_with(kGoalPrefix))
    return;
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
  admit({Addition::Note{id, kind}});
  draft_->record.summary.notes.push_back({environment_.signature[id].address, kind, value});
  claims_.mirror([id, kind, value](LazyLibrary& mirror) {
    mirror.environment.scope.add_note(id, kind, value);
  });
  environment_.scope.add_note(id, kind, std::move(value));
}

void FileSession::declare_block(std::string_view name) {
  reuse_.recorder().rebind(observation_of(name, Namespace::Constants), ConstantId::None);
  bind(name, {Binding::State::Block}, Namespace::Constants);
  draft_->record.summary.blocks.push_back(
      {std::string(name), static_cast<std::uint32_t>(draft_->record.places.size())});
}

void FileSession::mark_failed(std::string_view name, Namespace space) {
  bind(name, {Binding::State::Failed}, space);
}

void FileSession::bind(std::string_view name, Binding binding, Namespace space) {
  environment_.scope.bind(name, binding, space);
  claims_.mirror([own = std::string(name), binding, space](LazyLibrary& mirror) {
    mirror.environment.scope.bind(own, binding, space);
  });
}

}  // namespace lfdb
