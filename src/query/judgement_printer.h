// The judgements of stored verdicts, in a library's notation.
#pragma once

#include "print/declaration_printer.h"
#include "print/macro_folder.h"
#include "store/verdicts.h"

namespace lfdb {

constexpr PrintOptions kForAudits{.most_nodes = 400};

class JudgementPrinter {
 public:
  explicit JudgementPrinter(Library& library)
      : environment_(library.environment()),
        reader_(library.database(), library.environment()),
        folder_(environment_) {}

  PrintedJudgement print(const VerdictRow& verdict, const PrintOptions& options = kForAudits) {
    return print_judgement(environment_, folder_.fold(reader_.read(verdict)), options);
  }

 private:
  const Environment& environment_;
  JudgementReader reader_;
  MacroFolder folder_;
};

}  // namespace lfdb
