// Reports, faults and problems, as text and as JSON.
#pragma once

#include "check/options.h"
#include "cli/command.h"
#include "cli/output.h"
#include "verify/verify.h"

namespace lfdb::cli {

Exit exit_for(Gravity gravity);
Json report_json(const Report& report, const CheckOptions& options);
Json proved_json(std::span<const ProvedStatement> statements);
Json diagnostic_json(const Diagnostic& diagnostic);
// The explanations, and on standard error the diagnostics.
void write_findings(const Report& report);
Json faults_json(std::span<const Fault> faults);
void write_faults(std::span<const Fault> faults, std::string_view label = "fault");

// Writes the diagnostics on standard error, then the summary.
Exit check_and_report(CheckOptions options, bool json);
// For a problem in a goal, a pattern or a query.
Exit write_problem(const Problem& problem, const Source& source, const Environment& environment,
                   bool json);

}  // namespace lfdb::cli
