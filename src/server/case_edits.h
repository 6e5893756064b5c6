// The edits that give a family its missing cases: clauses, and hypotheses in blocks.
#pragma once

#include "server/documents.h"

namespace lfdb::server {

struct CaseEdits {
  std::string title;
  std::vector<std::pair<Span, std::string>> replacements;  // in the view's own file
};

// `failed` is the claim that found them missing.
CaseEdits edits_for(const View& view, const Outline::Statement& failed,
                    const MissingCases& missing);

}  // namespace lfdb::server
