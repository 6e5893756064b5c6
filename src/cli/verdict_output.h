// Verdicts, for the commands that show them.
#pragma once

#include "cli/opened_library.h"
#include "memo/currency.h"
#include "query/audit.h"
#include "query/impact.h"

namespace lfdb::cli {

Json verdict_json(const VerdictRow& verdict, const PrintedJudgement& judgement);
inline Json verdict_json(const VerdictRow& verdict, JudgementPrinter& printer) {
  return verdict_json(verdict, printer.print(verdict));
}
// Its number, predicate and judgement on one line, and the rest indented beneath.
void write_verdict(const VerdictRow& verdict, const PrintedJudgement& judgement);

// Today's bindings are those of --oracle, --config or lfdb.ini, or else of the library's last
// check.
LibraryCurrency currency_of(Library& library, const std::string& config,
                            const std::vector<std::string>& given);

// Takes the operands as ids.
VerdictFilter filter_from(const Arguments& arguments);
std::vector<Option> filter_options();

}  // namespace lfdb::cli
