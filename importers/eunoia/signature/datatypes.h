// `declare-datatype` and `declare-datatypes`, which Eunoia and SMT-LIB have in common.
#pragma once

#include "eunoia/signature/declarer.h"
#include "eunoia/syntax/lexer.h"

namespace lfdb::eunoia {

// What the language in hand makes of sorts.
class SortReader {
 public:
  virtual ~SortReader() = default;
  virtual Term read_sort(const Item& sort) = 0;
  virtual void bind_sort(const Item& name, Term sort, std::size_t arity) = 0;
  // Runs `work`, and then forgets what that has bound.
  virtual void locally(absl::FunctionRef<void()> work) = 0;
};

struct Datatype {
  struct Field {
    const Item* selector;
    Term sort;
  };
  struct Constructor {
    const Item* name;
    std::vector<Field> fields;
  };

  const Item* name;
  Term symbol;
  Term applied;  // to its parameters
  std::size_t arity;
  std::vector<Constructor> constructors;
};

// `cursor` is after the keyword. `symbol_of` gives the term for a datatype of the command, from its
// name and its number. Throws `Problem`.
std::vector<Datatype> read_datatypes(Evaluator& evaluator, SortReader& sorts, Cursor& cursor,
                                     bool is_single,
                                     absl::FunctionRef<Term(const Item&, std::size_t)> symbol_of);

struct Group {
  std::vector<Member> members;  // the datatypes, and then each constructor before its selectors
  std::vector<const Item*> names;
};
Group group_of(Evaluator& evaluator, std::span<const Datatype> datatypes);

Term sibling(Evaluator& evaluator, std::size_t number);
Term parameter(Evaluator& evaluator, std::string_view name, std::string_view owner, Term sort,
               Word kind = Word::Parameter);
Term function_sort(const Vocabulary& vocabulary, TermSpan domains, Term range);
// Of a sort that takes so many others.
Term kind_with(const Vocabulary& vocabulary, std::size_t arity);
constexpr std::size_t kMostSortArguments = 1000;

// If its arguments do not determine its range, the symbol is ambiguous, and takes that range as an
// opaque argument before the others.
void allow_for_ambiguity(Evaluator& evaluator, Symbol& symbol);
// Whether `(as symbol sort)` is the way to write it.
bool is_ambiguous(Symbols& symbols, Term term);

}  // namespace lfdb::eunoia
