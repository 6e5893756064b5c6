// The commands that declare symbols, macros, programs and rules.
#pragma once

#include "eunoia/syntax/term_reader.h"

namespace lfdb::eunoia {

// Each command's function takes the cursor after the keyword, and throws as a `TermReader` does.
class DeclarationReader {
 public:
  DeclarationReader(Declarer& declarer, Names& names, TermReader& reader)
      : declarer_(declarer), evaluator_(declarer.evaluator), names_(names), reader_(reader) {}

  void constant(Cursor& cursor);
  void parameterized_constant(Cursor& cursor);
  void sort(Cursor& cursor);
  void literals(Cursor& cursor);
  void datatype(Cursor& cursor) { declare_datatypes(cursor, true); }
  void datatypes(Cursor& cursor) { declare_datatypes(cursor, false); }
  void macro(Cursor& cursor);
  void program(Cursor& cursor);
  void rule(Cursor& cursor);
  // These are for a reference file.
  void function(Cursor& cursor);
  void defined_function(Cursor& cursor);
  void defined_constant(Cursor& cursor);
  void defined_sort(Cursor& cursor);

  // What a declaration does about a problem that has been read before the proof.
  enum class Tie : std::uint8_t {
    None,
    IfAlike,  // it stands for the problem's symbol, if that is declared in the same way
    Always,   // and is refused otherwise
  };
  Tie tie = Tie::None;
  bool keeps_macros = false;  // in the library; a proof's are only shared subterms

 private:
  void read_attributes(Cursor& cursor, Symbol& symbol);
  void add_symbol(const Item& name, const Symbol& symbol);
  void add_macro(const Item& name, TermSpan parameters, Term body);
  Term range_of_macro(TermSpan parameters, Term sort) const;
  void declare_datatypes(Cursor& cursor, bool is_single);
  bool is_tied(Cursor cursor, bool is_single);
  Term of_problem(std::string_view name, absl::FunctionRef<bool(const Symbol&)> is_alike);
  void check_sort(Term term, Term sort, Span span);
  Term read_cases(const Item& list, Term self);
  Term declared_ahead(const Item& name);
  void read_schema(Cursor& cursor, Schema& schema);

  Declarer& declarer_;
  Evaluator& evaluator_;
  Names& names_;
  TermReader& reader_;
};

}  // namespace lfdb::eunoia
