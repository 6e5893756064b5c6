// Verdicts, for the commands that show them.
#pragma once

#include "cli/opened_library.h"
#include "query/audit.h"
#include "query/impact.h"

namespace lfdb::cli {

Json verdict_json(const VerdictRow& verdict, const PrintedJudgement& judgement);
inline Json verdict_json(const VerdictRow& verdict, JudgementPrinter& printer) {
  return verdict_json(verdict, printer.print(verdict));
}
// Its number, predicate and judgement on one line, and the rest indented beneath.
void write_verdict(const VerdictRow& verdict, const PrintedJudgement& judgement);

// Compares a verdict's oracle with the one that its predicate has now: from --oracle or lfdb.ini,
// or else as the library's last check bound it. Starts no program.
IsStale staleness(const std::string& config, const std::vector<std::string>& given,
                  Library& library);

// Takes the operands as ids.
VerdictFilter filter_from(const Arguments& arguments);
std::vector<Option> filter_options();

}  // namespace lfdb::cli
