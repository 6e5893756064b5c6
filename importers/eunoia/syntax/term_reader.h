// Eunoia's terms. Sugar is removed, macros are expanded, and what is ground is evaluated.
#pragma once

#include "eunoia/signature/datatypes.h"
#include "eunoia/syntax/names.h"

namespace lfdb::eunoia {

// Which literals stand for those of another category. In a signature none does.
struct Normalization {
  bool numerals = false;      // for rationals
  bool decimals = false;      // for rationals
  bool hexadecimals = false;  // for binary literals
};

// Its functions throw `Problem`, `DependsOnFailure` and `Undecided`.
class TermReader final : public SortReader {
 public:
  struct Parameter {
    Term term;
    bool is_implicit = false;
    bool is_opaque = false;
  };

  TermReader(Evaluator& evaluator, Names& names) : evaluator_(evaluator), names_(names) {}

  Term read(const Item& item);
  TermList read_all(const Item& list);
  // The sort of a category of literals, in which `eo::self` is the literal.
  Term read_with_self(const Item& item);
  // With no parameter, and nothing stuck.
  Term read_value(const Item& item);
  // Binds each `(name sort attribute…)`. `owner` tells these from other commands' parameters.
  std::vector<Parameter> read_parameters(const Item& list, std::string_view owner);

  Term read_sort(const Item& sort) override { return read(sort); }
  void bind_sort(const Item& name, Term sort, std::size_t /*arity*/) override {
    names_.shadow(name, sort);
  }
  void locally(absl::FunctionRef<void()> work) override;

  void set(Normalization normalization);

 private:
  Term literal(const Item& token);
  TermList rest_of(Cursor& cursor);
  // None unless the head is a word of the language.
  Term special_form(const Item& head, Cursor& cursor, const Item& whole);
  Term operation(const Item& head, Cursor& cursor, const Item& whole);
  Term definitions(Cursor& cursor);
  Term qualified(Cursor& cursor, const Item& whole);
  Term disambiguated(Cursor& cursor, const Item& whole);
  Term application(const Item& head, Cursor& cursor, const Item& whole);
  Term variables(const Item& list, Term constructor);
  Term chosen(TermSpan heads, TermSpan arguments);
  bool takes(Term head, std::size_t arguments);
  Term range_after(Term head, TermSpan domains);

  Evaluator& evaluator_;
  Names& names_;
  Normalization normalization_;
  bool knows_self_ = false;
  absl::flat_hash_map<std::pair<Item::Kind, std::string_view>, Term> literals_;
};

// Passes the value of an attribute that means nothing here, if it has one.
void skip_value(Cursor& cursor);

}  // namespace lfdb::eunoia
