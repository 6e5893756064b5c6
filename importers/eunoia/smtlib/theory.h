// The symbols of SMT-LIB's theories, as the signature declares them. A name that is listed here is
// taken to mean in the signature what it means in the standard, or else in cvc5.
#pragma once

#include "eunoia/signature/declarer.h"
#include "eunoia/syntax/lexer.h"

namespace lfdb::eunoia {

// Throws the `Problem` that lfdb does not read `what`.
[[noreturn]] void refuse(const Item& item, std::string_view what);
// Refuses a token that SMT-LIB would take apart, or does not allow.
void require_standard_tokens(const Command& command);

class Theory {
 public:
  explicit Theory(Declarer& declarer) : evaluator(declarer.evaluator), declarer_(declarer) {}

  // What the signature has by that name, latest first. It need not be listed.
  const TermList& symbols(std::string_view name);
  // The latest. Throws `Undecided` if there is none.
  Term symbol(std::string_view name);
  // Whether the signature has that sort, and it is this one.
  bool is(Term sort, std::string_view name);
  Term equation(Term left, Term right);

  // How many numerals index the function, if it is listed.
  static std::optional<std::size_t> indices_of_function(std::string_view name);

  Evaluator& evaluator;

 private:
  Declarer& declarer_;
  absl::node_hash_map<std::string, TermList> symbols_;
};

}  // namespace lfdb::eunoia
