#include "check/claim_checker.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "metatheory/record.h"
#include "twelf/clause_places.h"

namespace lfdb {
namespace {

// The metatheory drops a hypothesis that a term does not mention. A verdict may rest on one only if
// its oracle is given the whole context.
std::string obstacle_in(const BindingSettings& bindings) {
  for (const auto& [predicate, settings] : bindings) {
    if (settings.whole_context)
      return fmt::format("`{}` has `context = full`, so a verdict may hide a hypothesis",
                         predicate);
  }
  return "";
}

}  // namespace

ClaimChecker::ClaimChecker(CheckState& state)
    : state_(state),
      environment_(state.library.environment),
      prover_(
          environment_, [this](ConstantId id) { return spelling_of(id); }, state.options.fuel,
          state.options.skipped_check),
      obstacle_(obstacle_in(state.options.bindings)),
      is_on_(state.options.proves_claims && obstacle_.empty()) {}

void ClaimChecker::inherit(RowId unit, const Summary& summary) {
  if (const std::optional<TheoryRecord> theory = state_.library.earlier.theory_of(unit))
    return replay(*theory);
  if (is_on_ && (summary.has_verdicts || summary.claims != decltype(summary.claims){})) {
    is_on_ = false;
    obstacle_ = "those of the base library are not; check the base again";
  }
  if (!is_tracking()) return;
  prover_.begin_file();
  try {
    for (std::uint32_t i = prover_.theory().now().constants; i < environment_.signature.size(); ++i)
      prover_.declare(ConstantId{i});
  } catch (const metatheory::Failure& failure) {
    throw StoreError(
        fmt::format("the base contradicts its own claims: {}; run `lfdb verify`", failure.what()));
  }
}

// With claims off a file keeps no conditions, so it is read again if there are claims to respect.
bool ClaimChecker::allows_reuse(RowId unit, std::optional<TheoryRecord>& theory) {
  if (!is_on_) return can_replay();
  theory = state_.library.earlier.theory_of(unit);
  return theory && metatheory::file_conditions_hold(prover_.theory(), theory->conditions);
}

void ClaimChecker::begin_file(const Source& source) {
  source_ = &source;
  paths_.push_back(shown_path(source.path()));
  prover_.begin_file();
}

std::optional<TheoryRecord> ClaimChecker::end_file() {
  if (!is_on_) return std::nullopt;
  return TheoryRecord{prover_.file_conditions(), prover_.journal()};
}

std::optional<Problem> ClaimChecker::declare(ConstantId id, const std::string& binder_names,
                                             Span span) {
  if (!is_tracking()) return std::nullopt;
  if (environment_.signature[id].role != Role::Theorem)
    written_[id] = {binder_names, static_cast<std::uint32_t>(paths_.size() - 1),
                    source_->line_of(span.begin)};
  try {
    prover_.declare(id);
    return std::nullopt;
  } catch (const metatheory::Failure& failure) {
    mark_damaged(environment_.scope.family_of(id));
    if (!failure.variable.empty())
      span = twelf::place_of_variable(source_->text(), span, failure.variable, failure.premise);
    return problem_for(failure, span);
  }
}

std::optional<Problem> ClaimChecker::decide(Claim& claim, std::uint32_t ordinal, Span span,
                                            std::shared_ptr<ProofRecord>& proof) {
  if (!is_on_ && state_.options.proves_claims && !std::exchange(has_warned_, true))
    return Problem(span, "no claim is checked here, since " + obstacle_, Gravity::Warning);
  if (!is_on_ || !claim.assertion) return std::nullopt;
  const bool is_trusted = claim.status == Claim::Status::Assumed;
  metatheory::Fact* fact = nullptr;
  try {
    // The fact stays even if its proof fails, so that its callers fail only for their own faults.
    fact = &prover_.admit(std::move(*claim.assertion),
                          is_trusted ? claim.status : Claim::Status::Checked, ordinal);
    if (fact->assertion.directive != Directive::Block)
      claim.families = prover_.theory().families_of(*fact);
    if (fact->status == Claim::Status::Checked && prover_.needs_proof(*fact))
      proof = proof_of(*fact, claim, span);
    claim.status = fact->status;
    return std::nullopt;
  } catch (const metatheory::Unproved& reason) {
    if (fact != nullptr) fact->status = Claim::Status::Unchecked;
    if (is_trusted) return std::nullopt;
    return Problem(span, fmt::format("this claim stays unchecked: {}", reason.what()),
                   Gravity::Warning);
  } catch (const metatheory::OutOfFuel& reason) {
    Problem problem(span, reason.what(), Gravity::Undecided);
    problem.hint = "the claim is undecided; --fuel raises the limit";
    return problem;
  } catch (const metatheory::Failure& failure) {
    if (is_trusted) return std::nullopt;
    const absl::Cleanup spare_the_rest = [&] {
      if (fact == nullptr || claim.directive == "mode")
        damaged_.insert(claim.families.begin(), claim.families.end());
    };
    return problem_for(failure, span);
  }
}

std::optional<Problem> ClaimChecker::problem_for(const metatheory::Failure& failure, Span span) {
  if (failure.lacking != ConstantId::None &&
      (damaged_.contains(failure.lacking) || !lacking_.insert(failure.lacking).second))
    throw DependsOnFailure();
  Problem problem(span, failure.what());
  problem.missing = failure.missing;
  return problem;
}

std::shared_ptr<ProofRecord> ClaimChecker::proof_of(const metatheory::Fact& fact,
                                                    const Claim& claim, Span span) {
  if (std::ranges::any_of(claim.families, [&](ConstantId id) { return damaged_.contains(id); }))
    throw DependsOnFailure();
  metatheory::Theory& theory = prover_.theory();
  metatheory::RecordWriter statement(environment_.signature);
  statement.assertion(fact.assertion, false);
  Hasher hasher;
  hasher.text(state_.options.checker)
      .number(static_cast<int>(state_.options.skipped_check))
      .text(statement.finish());
  for (const metatheory::Block* block : fact.blocks) hasher.address(block->address);
  const Address key = hasher.finish();

  std::optional<std::string> reason;
  for (ProofRecord& stored : state_.library.earlier.proofs(key)) {
    std::optional<std::string> change =
        metatheory::changed_condition(theory, prover_.wording(), stored.conditions);
    if (!change) return std::make_shared<ProofRecord>(std::move(stored));
    if (!reason) reason = std::move(change);
  }

  // The file depends on all that its claims read, even one that stays unchecked.
  metatheory::Reads of_file = std::exchange(theory.reads, {});
  const absl::Cleanup restore = [&] {
    of_file.add(theory.reads);
    theory.reads = std::move(of_file);
  };
  metatheory::Proof proof = prover_.new_proof();
  prover_.prove(fact, proof);
  auto record = std::make_shared<ProofRecord>(
      ProofRecord{key, metatheory::encode_conditions(theory, theory.reads),
                  metatheory::encode_splits(proof.splits)});
  state_.library.writer.enqueue([record](Inserter& inserter) { inserter.add(*record); });
  ++state_.report.claims_proved;
  if (state_.options.explain)
    state_.report.claim_explanations.push_back(
        {claim.text, source_->path(), source_->line_of(span.begin),
         reason.value_or("it is new, or its text or its family changed")});
  return record;
}

metatheory::Spelling ClaimChecker::spelling_of(ConstantId id) {
  const auto found = written_.find(id);
  const auto [names, place] =
      found == written_.end()
          ? state_.library.earlier.spelling_of(environment_.signature[id].address)
          : std::pair(found->second.binder_names,
                      fmt::format("{}:{}", paths_[found->second.file], found->second.line));
  const Term classifier = environment_.signature.classifier(id);
  return {metatheory::outer_binders(
              environment_.terms, classifier,
              unpack_binder_names(environment_.terms, classifier, Term::None, names)),
          place};
}

}  // namespace lfdb
