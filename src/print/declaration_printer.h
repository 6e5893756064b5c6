// Declarations and judgements as source text.
#pragma once

#include "analysis/judgement.h"
#include "print/macro_folder.h"
#include "print/term_printer.h"

namespace lfdb {

struct PrintedDeclaration {
  std::string classifier;
  std::string body;
  std::string statement;  // the whole of it, with its keyword and its full stop
};

// `body` is none for a constant that has none. Hidden premises are always written out.
PrintedDeclaration print_declaration(const Environment& environment, ConstantId id, Style style,
                                     Term body, const BinderNames& binder_names,
                                     const PrintOptions& options, MacroFolder* folder = nullptr);

// Its classifier alone, in a line or so.
std::string print_classifier(const Environment& environment, ConstantId id,
                             const BinderNames& binder_names, bool backward = false);

struct PrintedJudgement {
  std::vector<std::pair<std::string, std::string>> context;  // names and types
  std::string subject;                                       // empty if a witness is wanted
  std::string type;

  // "x : nat ⊢ s x : nat"
  std::string text() const;
};

PrintedJudgement print_judgement(const Environment& environment, const Judgement& judgement,
                                 const PrintOptions& options = {});

}  // namespace lfdb
