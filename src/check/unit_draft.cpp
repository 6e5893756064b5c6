#include "check/unit_draft.h"

#include <fmt/core.h>

#include "print/problem_printer.h"

namespace lfdb {

void UnitDraft::add_finding(std::uint32_t step, const Problem& problem,
                            const Environment& environment) {
  const Diagnostic diagnostic = diagnose(problem, *source_, environment);
  findings_[step] = {
      diagnostic,
      {problem.span.begin - part_.begin, problem.span.end - part_.begin, diagnostic.message()}};
  has_failed = has_failed || problem.gravity != Gravity::Warning;
}

void UnitDraft::finish(CheckState& state) {
  Report& report = state.report;
  for (const auto& [step, problem] : claims.problems)
    add_finding(step, problem, state.library.environment);
  for (auto& [step, finding] : findings_) {
    if (finding.diagnostic.gravity == Gravity::Warning)
      record.summary.warnings.push_back(std::move(finding.warning));
    report.diagnostics.push_back(std::move(finding.diagnostic));
  }
  has_failed = has_failed || claims.skipped > 0;
  must_be_read = must_be_read || claims.must_be_read;
  report.skipped += claims.skipped;
  report.claims_proved += claims.proved.size();
  std::ranges::move(claims.explanations, std::back_inserter(report.claim_explanations));
  if (const std::size_t size = claims.proved.size())
    state.library.writer.enqueue(
        [proofs = std::move(claims.proved)](Inserter& inserter) { inserter.add(proofs); }, size);
  record.claims = std::move(claims.placed);
  record.theory = std::move(claims.theory);
  for (const UnitRecord::PlacedClaim& claim : record.claims)
    ++record.summary.claims.at(static_cast<std::size_t>(claim.status));
  state.count(record.summary.claims, record.summary.assumed);
}

}  // namespace lfdb
