// Verdicts, for the commands that show them.
#pragma once

#include "cli/reading.h"
#include "query/audit.h"

namespace lfdb::cli {

Json verdict_json(const VerdictRow& verdict, const PrintedJudgement& judgement);
// Its number, predicate and judgement on one line, and the rest indented beneath.
void write_verdict(const VerdictRow& verdict, const PrintedJudgement& judgement);

// Compares a verdict's oracle with the one that its predicate has now: from --oracle or lfdb.ini,
// or else as the library's last check bound it. Starts no program.
IsStale staleness(const Arguments& arguments, Library& library);

}  // namespace lfdb::cli
