// Clauses and their parts in messages, with the names that the source gave them.
#pragma once

#include <functional>

#include "import/claim.h"
#include "metatheory/clause.h"
#include "print/term_printer.h"

namespace lfdb::metatheory {

// What the source says of a constant, as far as it is known.
struct Spelling {
  std::vector<std::string> binders;  // the names of the outermost ones; a name may be empty
  std::string place;                 // "FILE:LINE"
};

std::vector<std::string> outer_binders(const Terms& terms, Term classifier,
                                       const BinderNames& names);

class Wording {
 public:
  Wording(const Environment& environment, std::function<Spelling(ConstantId)> spelling_of)
      : environment_(environment), spelling_of_(std::move(spelling_of)) {}

  const Environment& environment() const { return environment_; }
  std::string name(ConstantId id) const;
  // Empty if it has none.
  std::string binder_name(ConstantId id, std::size_t number) const;
  // Whether the names of its variables are known, so that one without a name was omitted.
  bool has_text(const Clause& clause) const {
    return clause.constant != ConstantId::None && !spelling_of_(clause.constant).place.empty();
  }
  // "`plus/s`", "the clause at a.elf:3" or "a block's hypothesis"
  std::string title(const Clause& clause) const;

  // A printer that has the clause's context, and then the premise's, if one is given.
  TermPrinter printer(const Clause& clause, const Premise* premise = nullptr) const;
  std::string head(const Clause& clause) const { return printer(clause).print(clause.head); }
  std::string premise(const Clause& clause, const Premise& premise) const;

 private:
  const Environment& environment_;
  std::function<Spelling(ConstantId)> spelling_of_;
};

// `{X Y}`, with `argument` for each argument.
std::string print_order(const Order& order,
                        const std::function<std::string(std::uint32_t)>& argument);
std::string_view relation_symbol(Relation relation);
std::string rule_name(certifier::Rule rule);

// `NAME : some {…} block {…}`
std::string print_block_declaration(const Environment& environment, std::string_view name,
                                    Term kind, std::uint32_t some);

// As a directive, with names of its own for the arguments.
std::string print_assertion(const Environment& environment, const Assertion& assertion);

}  // namespace lfdb::metatheory
