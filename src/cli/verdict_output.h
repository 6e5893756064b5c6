// Verdicts, for the commands that show them.
#pragma once

#include "cli/reading.h"
#include "query/audit.h"
#include "query/impact.h"

namespace lfdb::cli {

Json verdict_json(const VerdictRow& verdict, const PrintedJudgement& judgement);
// Its number, predicate and judgement on one line, and the rest indented beneath.
void write_verdict(const VerdictRow& verdict, const PrintedJudgement& judgement);

// Compares a verdict's oracle with the one that its predicate has now: from --oracle or lfdb.ini,
// or else as the library's last check bound it. Starts no program.
IsStale staleness(const std::string& config, const std::vector<std::string>& given,
                  Library& library);

class VerdictPrinter {
 public:
  explicit VerdictPrinter(Library& library) : library_(library), reader_(library) {}
  PrintedJudgement judgement(const VerdictRow& verdict) {
    return print_judgement(library_.environment(), reader_.read(verdict), kForAudits);
  }
  Json json(const VerdictRow& verdict) { return verdict_json(verdict, judgement(verdict)); }

 private:
  Library& library_;
  JudgementReader reader_;
};

// Takes the operands as ids.
VerdictFilter filter_from(const Arguments& arguments);
std::vector<Option> filter_options();

}  // namespace lfdb::cli
