// Variables that stand for ground terms, and the equations between terms that have them.
//
// The variables are numbered, in no order of dependency: under `depth` binders, the index
// `depth + n` is variable n. Unification is on higher-order patterns, and loses no solution. It
// says `Clash` only if no instance makes the two sides equal.
#pragma once

#include <optional>

#include "certifier/telescope.h"

namespace lfdb::certifier {

// The binder that a variable was made for. It only names the variable in messages.
struct Provenance {
  ConstantId constant = ConstantId::None;
  std::uint32_t binder = 0;
};

class Unknowns {
 public:
  enum class Outcome : std::uint8_t { Unified, Stuck, Clash };
  using Arguments = absl::InlinedVector<std::uint32_t, 8>;
  using Mask = absl::InlinedVector<bool, 16>;

  struct Variable {
    // Its type is `instantiate(pattern, values, lift)`, which is seldom needed.
    Term pattern;
    TermSpan values;
    std::uint32_t lift = 0;
    bool is_parameter = false;  // it stands for itself
    bool exists = true;         // if not, it stands for nothing yet, and nothing may mention it
    Provenance provenance;
    Term value = Term::None;
  };
  struct Mark {
    std::size_t variables;
    std::size_t assignments;
    Arena::Mark memory;
  };

  explicit Unknowns(const Signature& signature)
      : signature_(signature), terms_(signature.terms()) {}

  Terms& terms() const { return terms_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(variables_.size()); }
  const Variable& operator[](std::uint32_t number) const { return variables_.at(number); }
  Term type_of(std::uint32_t number);
  ConstantId family(std::uint32_t number) const {
    return family_of(terms_, (*this)[number].pattern);
  }
  // The variable as a canonical term.
  Term long_form(std::uint32_t number);

  std::uint32_t add(const Variable& variable);
  // A new variable as a term of `type`, under binders of the types `locals`. It takes those that
  // `keep` marks as its arguments. None, and no new variable, if the types mention others.
  Term add_raised(Provenance provenance, TermSpan locals, const Mask& keep, Term type);
  // Room for `Variable::values`, until it is undone.
  std::span<Term> allocate(std::size_t count) { return memory_.array<Term>(count); }
  void assign(std::uint32_t number, Term value);
  // This alone is never undone.
  void mark_existing(std::uint32_t number) { variables_.at(number).exists = true; }
  Mark mark() const { return {variables_.size(), assigned_.size(), memory_.mark()}; }
  void undo(const Mark& mark);

  // Puts the value for the variable at the head, for as long as it has one.
  Term resolve(Term term, std::uint32_t depth) const;
  // The same everywhere.
  Term substitute(Term term, std::uint32_t depth = 0);
  // Of a resolved term: the number of the variable at its head, unless that is a parameter.
  std::optional<std::uint32_t> flexible_head(const Node& node, std::uint32_t depth) const;
  // Of a resolved term: whether each instance has this head and keeps all its arguments. An opaque
  // theorem is a function of which nothing is known, so what is proved holds whatever its proof is.
  bool is_rigid(const Node& node, std::uint32_t depth) const;
  // The index of the variable that the term is the long form of.
  std::optional<std::uint32_t> index_if_variable(Term term, std::uint32_t depth) const;
  // Whether the spine is of distinct variables below `bound`, whose indices `arguments` then has.
  bool is_pattern(TermSpan spine, std::uint32_t depth, std::uint32_t bound,
                  Arguments& arguments) const;
  // Moves a term from under `depth` binders to under those of `arguments`. None if it needs others.
  Term strengthen(Term term, std::uint32_t depth, const Arguments& arguments);

  bool equal(Term left, Term right, std::uint32_t depth = 0);
  // Whatever the outcome, each assignment that it makes follows from the equations.
  Outcome unify(TermSpan left, TermSpan right, std::uint32_t depth = 0);

 private:
  class Inversion;
  struct Equation {
    Term left;
    Term right;
    std::uint32_t depth;
  };

  bool equal_shared(Term left, Term right, std::uint32_t depth);
  bool equate(Term left, Term right, std::uint32_t depth);
  Outcome solve(const Node& flexible, Term other, std::uint32_t depth);
  Outcome solve_with_itself(Term left, Term right, std::uint32_t depth);
  bool prune(std::uint32_t number, const Mask& keep);

  const Signature& signature_;
  Terms& terms_;
  std::vector<Variable> variables_;
  std::vector<std::uint32_t> assigned_;
  Arena memory_;
  std::vector<Equation> postponed_;
  // Of large terms, within one call of `unify` or `equal`.
  absl::flat_hash_set<std::tuple<Term, Term, std::uint32_t>> equated_;
  absl::flat_hash_set<std::tuple<Term, Term, std::uint32_t>> found_equal_;
};

}  // namespace lfdb::certifier
