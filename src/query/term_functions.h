// Terms for SQL: term(ID [, PART]), judgement(ID) and the table-valued subterms(ID).
#pragma once

#include "query/judgement_printer.h"

namespace lfdb {

// They stay on the library's connection while this lives, and use its notation.
class TermFunctions {
 public:
  explicit TermFunctions(Library& library);
  TermFunctions(const TermFunctions&) = delete;
  TermFunctions& operator=(const TermFunctions&) = delete;
  ~TermFunctions();

  // Nothing if there is no such declaration, part or verdict.
  std::optional<std::string> term(RowId declaration, std::string_view part);
  std::optional<std::string> judgement(RowId verdict);

 private:
  Library& library_;
  JudgementPrinter judgements_;
};

}  // namespace lfdb
