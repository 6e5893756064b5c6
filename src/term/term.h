// Canonical kinds, families and objects: de Bruijn indices, spines, one handle for each structure.
//
// This folder and `kernel` are all that must be trusted for typing. `Terms` interns each term,
// substitution.h and definitions.h compute new terms from old, and a `Signature` gives constants
// their classifiers. content_address.h hashes a constant, which is how it is known outside a run.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include "term/arena.h"
#include "term/huge_pages.h"

namespace lfdb {

enum class Term : std::uint32_t { None = UINT32_MAX };
// A constant or a predicate: its place in the signature.
enum class ConstantId : std::uint32_t { None = UINT32_MAX };

constexpr std::uint32_t index_of(Term term) { return static_cast<std::uint32_t>(term); }
constexpr std::uint32_t index_of(ConstantId id) { return static_cast<std::uint32_t>(id); }

using TermList = absl::InlinedVector<Term, 12>;
using TermSpan = std::span<const Term>;

// The numbers are part of addresses and of packs. A spine holds objects and unlocks, so the
// paper's U[c M] N is the constant c with the spine M, U, N.
enum class Form : std::uint8_t {
  //                    head        children
  Type = 0,           //
  Pi = 1,             //             domain, body (binds)
  Lambda = 2,         //             body (binds)
  Constant = 3,       // constant    spine
  Variable = 4,       // index       spine
  Lock = 5,           // predicate   type, subject, body
  WitnessLock = 6,    // predicate   type, body (binds)
  Unlock = 7,         // predicate   type, subject
  WitnessUnlock = 8,  // predicate   type, witness
  IntegerType = 9,    //
  RationalType = 10,  //
  Integer = 11,       // numeral
  Rational = 12,      // numeral
};

constexpr bool is_unlock(Form form) { return form == Form::Unlock || form == Form::WitnessUnlock; }
constexpr bool is_lock(Form form) { return form == Form::Lock || form == Form::WitnessLock; }
constexpr bool is_literal(Form form) { return form == Form::Integer || form == Form::Rational; }
constexpr bool is_binder(Form form) {
  return form == Form::Pi || form == Form::Lambda || form == Form::WitnessLock;
}
constexpr bool names_constant(Form form) {
  return form == Form::Constant || is_lock(form) || is_unlock(form);
}

struct Node {
  // Traversals remember their results only for heavy terms. That bounds their cost by a
  // constant times the size of the DAG, and spares small terms the table.
  static constexpr std::uint16_t kHeavy = 48;

  Form form;
  bool has_unlock;
  std::uint16_t weight;  // the size of the tree, saturated
  std::uint32_t head;
  std::uint32_t loose;  // every free variable's index is below this
  std::uint32_t arity;
  const Term* first;

  TermSpan children() const { return {first, arity}; }
  bool heavy() const { return weight >= kHeavy; }
  ConstantId constant() const { return ConstantId{head}; }
  Term domain() const { return first[0]; }  // of a Pi; the subject's type, of a lock or unlock
  Term subject() const { return first[1]; }
  Term body() const { return first[arity - 1]; }
  // How many variables this node binds in its child `i`.
  std::uint32_t binds(std::size_t i) const { return is_binder(form) && i + 1 == arity ? 1 : 0; }
};

// Binder names are display data: a hint for each binder of one declaration.
using BinderNames = absl::flat_hash_map<Term, std::string_view>;

// Two terms of one store have the same handle exactly if they have the same structure.
class Terms {
 public:
  Terms();
  Terms(const Terms&) = delete;
  Terms& operator=(const Terms&) = delete;

  Node operator[](Term term) const { return nodes_[index_of(term)]; }
  // A literal in decimal; a rational is in lowest terms and always has a denominator.
  std::string_view numeral(Term literal) const { return numerals_[(*this)[literal].head]; }
  std::size_t size() const { return nodes_.size(); }
  // The terms so far, for another thread to read while this store grows. It lasts until `clear`.
  std::unique_ptr<const Terms> view() const;
  // Invalidates every handle.
  void clear();
  // Changes at each `clear`, so that a table keyed by handles can tell it is out of date.
  std::uint32_t generation() const { return generation_; }

  Term make(Form form, std::uint32_t head, TermSpan children) {
    if (form != Form::Variable || !children.empty() || head >= variables_.size())
      return intern(form, head, children);
    Term& known = variables_[head];
    return known != Term::None ? known : known = intern(form, head, children);
  }
  Term make(Form form, std::uint32_t head, std::initializer_list<Term> children) {
    return make(form, head, TermSpan(children.begin(), children.size()));
  }

  static constexpr Term type() { return Term{0}; }
  static constexpr Term integer_type() { return Term{1}; }
  static constexpr Term rational_type() { return Term{2}; }
  static constexpr Term type_of_literal(Form form) {
    return form == Form::Integer ? integer_type() : rational_type();
  }
  Term pi(Term domain, Term body) { return make(Form::Pi, 0, {domain, body}); }
  Term lambda(Term body) { return make(Form::Lambda, 0, {body}); }
  Term constant(ConstantId id, std::initializer_list<Term> spine = {}) {
    return make(Form::Constant, index_of(id), spine);
  }
  Term variable(std::uint32_t index, std::initializer_list<Term> spine = {}) {
    return make(Form::Variable, index, spine);
  }
  Term lock(ConstantId predicate, Term subject, Term type, Term body) {
    return make(Form::Lock, index_of(predicate), {type, subject, body});
  }
  Term witness_lock(ConstantId predicate, Term type, Term body) {
    return make(Form::WitnessLock, index_of(predicate), {type, body});
  }
  Term unlock(ConstantId predicate, Term subject, Term type) {
    return make(Form::Unlock, index_of(predicate), {type, subject});
  }
  Term witness_unlock(ConstantId predicate, Term witness, Term type) {
    return make(Form::WitnessUnlock, index_of(predicate), {type, witness});
  }
  // `numeral` is decimal, with an optional minus sign, and for a rational an optional
  // denominator. Throws std::invalid_argument on anything else.
  Term literal(Form form, std::string_view numeral);

 private:
  // Interning is mostly cache misses, and linear probing has one where Abseil's table has two.
  struct Slot {
    std::uint32_t hash = 0;
    Term term = Term::None;
  };

  Term intern(Form form, std::uint32_t head, TermSpan children);
  bool holds(const Slot& slot, std::uint32_t hash, Form form, std::uint32_t head,
             TermSpan children) const;
  void grow_table();
  void grow_nodes();
  Term append(Form form, std::uint32_t head, TermSpan children);

  std::uint32_t generation_ = 0;
  LargeVector<Node> nodes_;
  Arena arena_;
  // A term is put near the handle of its youngest child, and so beside what was made just before
  // it. Only if those slots are taken does it go to the table. No slot is ever emptied.
  LargeVector<Slot> near_;
  LargeVector<Slot> table_;  // a power of two, at most half full
  std::size_t in_table_ = 0;
  std::array<Term, 256> variables_{};  // the commonest terms, by index; none until made
  std::vector<std::string_view> numerals_;
  absl::flat_hash_map<std::string_view, std::uint32_t> numeral_indices_;
};

}  // namespace lfdb
