// A question to an oracle as its declaration puts it: definitions folded, and with the user's
// names.
#pragma once

#include <string>
#include <vector>

#include "analysis/judgement.h"
#include "kernel/declaration.h"
#include "kernel/predicates.h"
#include "print/declaration_printer.h"

namespace lfdb {

// The names of the question's variables, outermost first. A name may be empty.
std::vector<std::string> names_in_context(const Terms& terms, const Declaration& declaration,
                                          const BinderNames& names, const Question& question);

// Its context has only the variables that are needed. The subject may be none.
PrintedJudgement print_question(const Environment& environment, const Question& question,
                                std::span<const std::string> variables,
                                const BinderNames* binder_names, std::size_t most_nodes);

// lfdb's own oracles see a question in normal form, and name its variables as `print_judgement`
// does. This puts the user's names in their evidence: in a counter-model, and between backquotes.
std::string with_users_names(const Environment& environment, std::string_view evidence,
                             const NormalJudgement& normal, std::span<const std::string> variables,
                             std::span<const std::string> quantified);

// The names of the variables that are bound on the way down a formula's last arguments, which a
// counter-model may give values to.
std::vector<std::string> quantified_names(const Signature& signature, Term formula,
                                          const BinderNames& names);

}  // namespace lfdb
