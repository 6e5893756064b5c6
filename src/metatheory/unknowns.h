// Variables that stand for ground terms, and the equations between terms that have them.
//
// The variables are numbered, in no order of dependency: under `depth` binders, the index
// `depth + n` is variable n. Unification is on higher-order patterns, and loses no solution. It
// says `Clash` only if no instance makes the two sides equal.
#pragma once

#include <optional>

#include "metatheory/clause.h"

namespace lfdb::metatheory {

// For naming a variable in a message.
struct Provenance {
  ConstantId constant = ConstantId::None;
  std::uint32_t binder = 0;
};

class Unknowns {
 public:
  enum class Outcome : std::uint8_t { Unified, Stuck, Clash };

  struct Variable {
    // Its type is `instantiate(pattern, values, lift)`, which is seldom needed.
    Term pattern;
    TermSpan values;
    std::uint32_t lift = 0;
    bool is_parameter = false;  // it stands for itself
    bool is_foreign = false;    // its family may not be subordinate to the one in question
    bool is_idle = false;       // it may stand for nothing at all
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
  const Variable& operator[](std::uint32_t number) const { return variables_[number]; }
  Term type_of(std::uint32_t number);
  ConstantId family(std::uint32_t number) const {
    return family_of(terms_, variables_[number].pattern);
  }

  // Returns it in long form.
  Term add(const Variable& variable);
  // Makes the clause's indices the first variables. Only with `keep_parameters` are its parameters
  // such.
  void add_context(const Clause& clause, bool keep_parameters);
  void mark_foreign(std::uint32_t number) { variables_[number].is_foreign = true; }
  // A new variable as a term of `type`, under binders of the types `domains`. It takes those that
  // `keep` marks as its arguments. None if the type needs others.
  Term add_raised(Variable variable, TermSpan domains, const std::vector<bool>& keep, Term type);
  Term long_form(std::uint32_t number);
  // Room for `Variable::values`, until it is undone.
  std::span<Term> allocate(std::size_t count) { return memory_.array<Term>(count); }
  void assign(std::uint32_t number, Term value);

  Mark mark() const { return {variables_.size(), assigned_.size(), memory_.mark()}; }
  void undo(const Mark& mark);

  // Puts the value for the variable at the head, for as long as it has one.
  Term resolve(Term term, std::uint32_t depth) const;
  // The same everywhere.
  Term substitute(Term term, std::uint32_t depth = 0);
  // Of a resolved term: the number of the variable at its head, unless that is a parameter.
  std::optional<std::uint32_t> flexible_head(const Node& node, std::uint32_t depth) const;
  bool is_opaque(const Node& node) const {
    return node.form == Form::Constant && signature_[node.constant()].role == Role::Theorem;
  }
  // The index of the variable that the term is the long form of.
  std::optional<std::uint32_t> index_if_variable(Term term, std::uint32_t depth) const;

  // The indices of a spine of distinct variables below `bound`.
  using Arguments = absl::InlinedVector<std::uint32_t, 8>;
  bool is_pattern(TermSpan spine, std::uint32_t depth, std::uint32_t bound,
                  Arguments& arguments) const;
  // The function that gives `term` at these arguments, or none. It solves nothing.
  Term abstract(Term term, std::uint32_t depth, const Arguments& arguments);
  bool equal(Term left, Term right, std::uint32_t depth = 0);
  // Unless they are unified, some variables may be left assigned.
  Outcome unify(TermSpan left, TermSpan right, std::uint32_t depth = 0);

 private:
  class Inversion;
  struct Equation {
    Term left;
    Term right;
    std::uint32_t depth;
  };

  bool equate(Term left, Term right, std::uint32_t depth);
  Outcome solve(const Node& flexible, Term other, std::uint32_t depth);
  Outcome solve_with_itself(Term left, Term right, std::uint32_t depth);
  bool prune(std::uint32_t number, const std::vector<bool>& keep);
  bool equal_shared(Term left, Term right, std::uint32_t depth);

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

}  // namespace lfdb::metatheory
