// A unit that is being read, or whose claims are still being proved.
#pragma once

#include <atomic>
#include <map>
#include <memory>

#include "check/check_state.h"
#include "source/source.h"

namespace lfdb {

class UnitDraft {
 public:
  // The `ClaimChecker` has these until they are complete.
  struct Claims {
    std::vector<std::pair<std::uint32_t, Problem>> problems;  // each after its step
    std::size_t skipped = 0;
    bool must_be_read = false;  // they have learnt something that is not among their conditions
    std::vector<UnitRecord::PlacedClaim> placed;
    std::vector<std::shared_ptr<ProofRecord>> proved;  // by this check
    std::vector<Explanation> explanations;
    std::optional<TheoryRecord> theory;
    std::atomic<bool> is_complete = false;
  };

  UnitDraft(const Language& written_in, std::shared_ptr<const Source> source, Span part)
      : language(written_in),
        source_(std::move(source)),
        part_(part),
        lines_before_(source_->line_of(part.begin) - 1) {}

  const Source& source() const { return *source_; }
  const std::shared_ptr<const Source>& shared_source() const { return source_; }
  Span part() const { return part_; }
  // A unit counts its lines and bytes from the start of its part.
  std::uint32_t line_of(Span span) const { return source_->line_of(span.begin) - lines_before_; }

  std::uint32_t next_step() { return steps_++; }
  void report(const Problem& problem, const Environment& environment) {
    add_finding(next_step(), problem, environment);
  }
  // Call once the claims are complete. Adds them to `record`, and all that was found to the report.
  void finish(CheckState& state);

  const Language& language;
  UnitRecord record;
  Claims claims;
  bool must_be_read = false;  // as for its claims
  bool is_reusable = true;
  bool has_failed = false;  // some statement was not accepted

 private:
  struct Finding {
    Diagnostic diagnostic;
    Summary::Warning warning;  // if it is one
  };

  void add_finding(std::uint32_t step, const Problem& problem, const Environment& environment);

  std::shared_ptr<const Source> source_;
  Span part_;
  std::uint32_t lines_before_;
  std::uint32_t steps_ = 0;
  std::map<std::uint32_t, Finding> findings_;  // by step
};

}  // namespace lfdb
