// What a constant's type says of it, and what a term is made of.
//
// A symbol is declared as `c : eo::declared DESCRIPTION`, which unfolds to `eo::term`. So its sort,
// its attribute and its program are in its address, and in the key of each verdict that mentions
// it.
#pragma once

#include "eunoia/calculus/literals.h"

namespace lfdb::eunoia {

struct Symbol {
  Term sort = Term::None;
  Word attribute = Word::Nothing;  // from `RightAssoc` to `Forward`, if it has one
  // Of the attribute: a nil, an operator, a chain of constructors, selectors or cases.
  Term argument = Term::None;
  std::size_t count = 0;       // of its opaque arguments, or of a program's arguments
  Term previous = Term::None;  // the constant that it overloads
  bool is_of_theory = false;   // a signature file declares it, and no proof or problem

  bool is_program() const { return attribute == Word::Program || attribute == Word::Forward; }
  bool has_nil() const {
    return is_in(attribute, Word::RightAssocNil, Word::LeftAssocNonSingletonNil);
  }
  bool leans_left() const {
    return attribute == Word::LeftAssoc || attribute == Word::LeftAssocNil ||
           attribute == Word::LeftAssocNonSingletonNil;
  }
};

// A byte for each term.
class TermBits {
 public:
  std::uint8_t operator[](Term term) const {
    return index_of(term) < bits_.size() ? bits_[index_of(term)] : 0;
  }
  void add(Term term, std::uint8_t bits) {
    if (index_of(term) >= bits_.size()) bits_.resize(index_of(term) + index_of(term) / 2 + 1);
    bits_[index_of(term)] |= bits;
  }

 private:
  std::vector<std::uint8_t> bits_;
};

// It lasts until the terms are cleared.
class Symbols : public Vocabulary {
 public:
  // A value is a term with none of these.
  static constexpr std::uint8_t kOpen = 1;      // it has a parameter
  static constexpr std::uint8_t kComputes = 2;  // an operator, a program or a macro
  // Anything else, such as a variable of LF or an opaque theorem, for which other terms may stand.
  static constexpr std::uint8_t kForeign = 4;

  explicit Symbols(const Signature& signature) : Vocabulary(signature), literals(*this) {}
  Symbols(const Symbols&) = delete;
  Symbols& operator=(const Symbols&) = delete;

  // Null unless the term is a constant with a description.
  const Symbol* symbol(Term term);
  Term description(const Symbol& symbol);

  std::uint8_t traits(Term term) {
    const std::uint8_t known = traits_[term];
    return known != 0 ? known & ~kKnown : find_traits(term);
  }
  bool is_value(Term term) { return traits(term) == 0; }
  bool is_open(Term term) { return (traits(term) & kOpen) != 0; }
  // Each once, in order of first occurrence, and not those in the sorts of others.
  TermList parameters_in(TermSpan roots);

  Literals literals;

 private:
  static constexpr std::uint8_t kKnown = 8;

  std::uint8_t find_traits(Term term);
  std::uint8_t traits_of_node(Term term);
  std::optional<Symbol> describe(ConstantId id);
  std::optional<Symbol> describe_member(ConstantId id, Term group, Term number);
  std::optional<Symbol> decode(Term description);
  Term with_siblings(Term term, ConstantId group, absl::flat_hash_map<Term, Term>& done);
  Term member(ConstantId group, Term number);

  TermBits traits_;
  absl::node_hash_map<ConstantId, std::optional<Symbol>> symbols_;
  absl::node_hash_map<ConstantId, TermList> groups_;
  std::optional<Symbol> cons_;
};

}  // namespace lfdb::eunoia
