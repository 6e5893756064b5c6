// The LF signature into which Eunoia is encoded. docs/eunoia.md explains it.
//
// This folder is the oracle that decides facts, and the evaluator behind it. It reads terms and the
// signature, and no text.
#pragma once

#include <array>

#include "kernel/declaration.h"

namespace lfdb::eunoia {

// The constants of that signature, in order of declaration. Their names and types are part of
// addresses, so a released one never changes.
// clang-format off
enum class Word : std::uint8_t {
  // Families, and the predicate.
  Term, Fact, Proof, Holds, Proofs, Binding, Declared, Rule, Evaluate,
  // Values.
  Type, Bool, True, False, List, Nil, Cons, Apply, Opaque, Arrow, Quote, Var,
  Numeral, Rational, Decimal, Binary, Hexadecimal, String,
  // What patterns and programs have besides.
  Parameter, ListParameter, Lambda, Call, Itself, Sibling,
  // Operators.
  IsOk, Ite, Eq, IsEq, Requires, Hash, Typeof, Nameof, Cmp, IsZ, IsQ, IsBin, IsStr, IsBool, IsVar,
  And, Or, Xor, Not, Add, Mul, Neg, Qdiv, Zdiv, Zmod, IsNeg, Gt, Len, Concat, Extract, Find,
  ToZ, ToQ, ToBin, ToStr,
  NilOf, ListCons, ListLen, ListConcat, ListNth, ListFind, ListRev, ListErase, ListEraseAll,
  ListSetof, ListMinclude, ListMeq, ListDiff, ListInter, ListSingletonElim,
  DtConstructors, DtSelectors, Gather,
  // Descriptions of constants and rules.
  Nothing, Pair, Symbol, Member, Schema,
  RightAssoc, LeftAssoc, RightAssocNil, LeftAssocNil, RightAssocNonSingletonNil,
  LeftAssocNonSingletonNil, Chainable, Pairwise, ArgList, Binder,
  Datatype, Constructor, Group, Macro, Program, Forward,
  // Facts, and what puts proofs together.
  Sorted, Both, Entails, Supposing, Implies, Grant, First, Second, NoMore, More, Intro, Elim, Also,
  None,
};
// clang-format on

constexpr std::size_t kWords = static_cast<std::size_t>(Word::None);

constexpr bool is_in(Word word, Word first, Word last) { return first <= word && word <= last; }
constexpr bool is_literal(Word word) { return is_in(word, Word::Numeral, Word::String); }
constexpr bool is_operator(Word word) { return is_in(word, Word::IsOk, Word::Gather); }
constexpr bool is_parameter(Word word) { return is_in(word, Word::Parameter, Word::ListParameter); }

// Such as "eo::add".
std::string_view name_of(Word word);
// None if there is no such.
Word word_named(std::string_view name);
// Of a word that takes only terms.
std::size_t arity_of(Word word);

// The words of one signature. They are known by their addresses, so no name can mislead it.
class Vocabulary {
 public:
  explicit Vocabulary(const Signature& signature) : signature_(signature) {
    ids_.fill(ConstantId::None);
  }

  const Signature& signature() const { return signature_; }
  Terms& terms() const { return signature_.terms(); }
  // None if the signature lacks it.
  ConstantId id(Word word) const {
    const ConstantId known = ids_[static_cast<std::size_t>(word)];
    return known != ConstantId::None ? known : find(word);
  }
  bool is_complete() const;
  // The words before it must be in the signature.
  Declaration declaration(Word word) const;

  Word word(const Node& node) const {
    if (node.form != Form::Constant) return Word::None;
    if (node.head >= words_.size()) learn_words();
    return words_[node.head];
  }
  Word word(Term term) const { return word(terms()[term]); }
  Term make(Word word, TermSpan children) const {
    return terms().make(Form::Constant, index_of(id(word)), children);
  }
  Term make(Word word, std::initializer_list<Term> children = {}) const {
    return make(word, TermSpan(children.begin(), children.size()));
  }

  // A chain of `Pair`s, which is how a description holds several things.
  Term chain(TermSpan items) const;
  TermList items(Term chain) const;
  // The head of a curried application, and its arguments.
  Term unapply(Term term, TermList& arguments) const;

 private:
  using Addresses = std::array<Address, kWords>;

  static const Addresses& addresses();
  ConstantId find(Word word) const;
  void learn_words() const;

  const Signature& signature_;
  mutable std::array<ConstantId, kWords> ids_{};
  mutable std::vector<Word> words_;  // by constant
};

}  // namespace lfdb::eunoia
