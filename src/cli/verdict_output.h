// Verdicts, for the commands that show them.
#pragma once

#include "audit/audit.h"
#include "audit/impact.h"
#include "audit/written_verdicts.h"
#include "cli/opened_library.h"
#include "memo/currency.h"

namespace lfdb::cli {

Json verdict_json(const VerdictRow& verdict, const PrintedJudgement& judgement);
inline Json verdict_json(const VerdictRow& verdict, JudgementPrinter& printer) {
  return verdict_json(verdict, printer.print(verdict));
}
// Its number, predicate and subject, and the rest indented beneath.
// The file is empty if it has no place.
void write_verdict(const VerdictRow& verdict, const WrittenVerdict& written, bool whole);

Json written_json(const WrittenVerdict& written);

// --full, and how large a term is then printed.
Option full_option();
std::size_t nodes_to_show(const Arguments& arguments);

// Today's bindings are those of --oracle, --config or lfdb.ini, or else of the library's last
// check.
LibraryCurrency currency_of(Library& library, const std::string& config,
                            const std::vector<std::string>& given);

// Takes the operands as ids.
VerdictFilter filter_from(const Arguments& arguments);
std::vector<Option> filter_options();

}  // namespace lfdb::cli
