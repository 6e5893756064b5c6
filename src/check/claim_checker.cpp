#include "check/claim_checker.h"

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "assist/open_statement.h"
#include "term/limits.h"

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

ClaimChecker::ClaimChecker(const CheckOptions& options, LazyLibrary& library)
    : options_(options),
      earlier_(library.earlier),
      environment_(library.environment),
      prover_(
          environment_, [this](ConstantId id) { return spelling_of(id); }, options.fuel,
          options.skipped_check),
      obstacle_(obstacle_in(options.bindings)),
      is_on_(options.proves_claims && obstacle_.empty()) {
  prover_.theory().ledger().waived = options.waived_rule;
}

void ClaimChecker::inherit(RowId unit, const Summary& summary) {
  const std::optional<TheoryRecord> theory = earlier_.theory_of(unit);
  if (!theory && is_on_ && (summary.has_verdicts || summary.claims != decltype(summary.claims){})) {
    is_on_ = false;
    obstacle_ = "those of the base library are not; check the base again";
  }
  if (!theory && !is_tracking()) return;
  prover_.begin_file();
  try {
    // A journal builds on all units before it, even those that have none.
    const std::size_t end =
        environment_.signature.size() - (theory ? summary.declarations.size() : 0);
    for (std::uint32_t i = prover_.theory().now().constants; i < end; ++i)
      prover_.declare(ConstantId{i});
    if (theory) metatheory::Journal::replay(theory->journal, prover_.theory());
  } catch (const metatheory::Failure& failure) {
    throw StoreError(
        fmt::format("the base contradicts its own claims: {}; run `lfdb verify`", failure.what()));
  }
}

void ClaimChecker::begin_unit(std::shared_ptr<UnitDraft> draft) {
  draft_ = std::move(draft);
  paths_.push_back(shown_path(draft_->source().path()));
  has_warned_ = false;
  prover_.begin_file();
}

void ClaimChecker::end_unit() {
  if (is_on_) draft_->claims.theory = theory_record(prover_);
  std::exchange(draft_, nullptr)->claims.is_complete = true;
}

void ClaimChecker::note_any(absl::FunctionRef<std::optional<Problem>()> find, Span span,
                            std::uint32_t step) {
  UnitDraft::Claims& claims = draft_->claims;
  try {
    std::optional<Problem> problem = find();
    if (!problem) return;
    // The prover's messages have names and places, which are not among the conditions.
    claims.must_be_read = claims.must_be_read || problem->what() != warning();
    claims.problems.emplace_back(step, std::move(*problem));
  } catch (const LimitExceeded& limit) {
    claims.problems.emplace_back(step, problem_at_limit(limit.what(), span));
  } catch (const DependsOnFailure&) {
    ++claims.skipped;
  }
}

void ClaimChecker::declare(ConstantId id, const std::string& binder_names, Span span,
                           std::uint32_t step) {
  if (!is_tracking()) return;
  if (environment_.signature[id].role != Role::Theorem)
    written_[id] = {binder_names, static_cast<std::uint32_t>(paths_.size() - 1),
                    draft_->source().line_of(span.begin)};
  note_any([&] { return fault_of(id, span); }, span, step);
}

void ClaimChecker::claim(Claim claim, Verdicts verdicts, Span span, std::uint32_t step) {
  // What a thaw reopens depends on every subordination.
  if (claim.directive == "thaw" && is_on_) draft_->claims.must_be_read = true;
  std::shared_ptr<ProofRecord> proof;
  note_any([&] { return decide(claim, span, proof); }, span, step);
  UnitRecord::PlacedClaim& placed =
      draft_->claims.placed.emplace_back(UnitRecord::PlacedClaim{std::move(claim.directive),
                                                                 claim.status,
                                                                 std::move(claim.text),
                                                                 draft_->line_of(span),
                                                                 {},
                                                                 std::move(proof),
                                                                 std::move(verdicts)});
  for (const ConstantId family : claim.families)
    placed.families.push_back(environment_.signature[family].address);
}

std::optional<Problem> ClaimChecker::fault_of(ConstantId id, Span span) {
  const bool had_broken_freeze = std::exchange(has_broken_freeze_, true);
  try {
    prover_.declare(id);
    has_broken_freeze_ = had_broken_freeze;
    return std::nullopt;
  } catch (const metatheory::Failure& failure) {
    // The prover tests for a freeze first.
    if (failure.broken != nullptr && failure.broken->assertion.directive == Directive::Mode) {
      has_broken_mode_ = true;
      has_broken_freeze_ = had_broken_freeze;
    }
    prover_.theory().mark_damaged(environment_.scope.family_of(id));
    if (failure.hole && &draft_->language == &native_language()) {
      if (const auto place =
              assist::place_of_hole(environment_, draft_->source().text(), span, *failure.hole))
        return problem_for(failure, *place);
    }
    if (!failure.variable.empty())
      span = draft_->language.place_of_variable(draft_->source().text(), span, failure.variable,
                                                failure.premise);
    return problem_for(failure, span);
  }
}

std::optional<Problem> ClaimChecker::decide(Claim& claim, Span span,
                                            std::shared_ptr<ProofRecord>& proof) {
  if (!is_on_ && options_.proves_claims && !std::exchange(has_warned_, true))
    return Problem(span, warning(), Gravity::Warning);
  if (!is_on_ || !claim.assertion) return std::nullopt;
  const bool is_trusted = claim.status == Claim::Status::Assumed;
  metatheory::Fact* fact = nullptr;
  try {
    // The fact stays even if its proof fails, so that its callers fail only for their own faults.
    fact = &prover_.admit(std::move(*claim.assertion),
                          is_trusted ? claim.status : Claim::Status::Checked,
                          static_cast<std::uint32_t>(draft_->claims.placed.size()));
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
    // An earlier block of the same name would stand in for one that was dropped.
    if (is_trusted && claim.directive != "block") return std::nullopt;
    const absl::Cleanup spare_the_rest = [&] {
      if (fact != nullptr && claim.directive != "mode") return;
      for (const ConstantId family : claim.families) prover_.theory().mark_damaged(family);
    };
    return problem_for(failure, span);
  }
}

std::optional<Problem> ClaimChecker::problem_for(const metatheory::Failure& failure, Span span) {
  if (failure.lacking != ConstantId::None &&
      (prover_.theory().is_damaged(failure.lacking) || !lacking_.insert(failure.lacking).second))
    throw DependsOnFailure();
  Problem problem(span, failure.what());
  problem.missing = failure.missing;
  return problem;
}

std::shared_ptr<ProofRecord> ClaimChecker::proof_of(const metatheory::Fact& fact,
                                                    const Claim& claim, Span span) {
  // There is no use in what the claim would say of a family that may lack a clause.
  if (std::ranges::any_of(claim.families, [&](ConstantId id) { return theory().is_damaged(id); }))
    throw DependsOnFailure();
  const std::string version =
      fmt::format("{} {} {}", options_.checker, static_cast<int>(options_.skipped_check),
                  options_.waived_rule.has_value());
  auto [record, reason] = reuse_or_prove(prover_, earlier_, version, fact, [&] {
    metatheory::Proof proof = prover_.new_proof();
    return prover_.record_of(prover_.prove(fact, proof), proof);
  });
  if (reason.empty()) return record;
  draft_->claims.proved.push_back(record);
  if (options_.explain)
    draft_->claims.explanations.push_back(
        {claim.text, draft_->source().path(), draft_->source().line_of(span.begin), reason});
  return record;
}

std::pair<std::string, std::string> ClaimChecker::source_of(ConstantId id) {
  if (const auto found = written_.find(id); found != written_.end())
    return {found->second.binder_names,
            fmt::format("{}:{}", paths_[found->second.file], found->second.line)};
  const Address& address = environment_.signature[id].address;
  const std::vector<RowId> units = earlier_.units_declaring(address);
  const auto placed = std::ranges::find_first_of(reused_, units, {}, &PlacedUnit::unit);
  if (placed == reused_.end()) return {};
  const auto [names, line] = earlier_.spelling_of(address, placed->unit);
  return {names, fmt::format("{}:{}", shown_path(placed->path), placed->lines_before + line)};
}

metatheory::Spelling ClaimChecker::spelling_of(ConstantId id) {
  const auto [names, place] = source_of(id);
  const Term classifier = environment_.signature.classifier(id);
  return {metatheory::outer_binders(
              environment_.terms, classifier,
              unpack_binder_names(environment_.terms, classifier, Term::None, names)),
          place};
}

}  // namespace lfdb
