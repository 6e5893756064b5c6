#include "metatheory/matcher.h"

#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::metatheory {

Matcher::Outcome Matcher::match(std::uint32_t variables, TermSpan pattern, TermSpan terms) {
  variables_ = variables;
  is_undecided_ = false;
  obstacles_.clear();
  equations_.clear();
  if (!compared_.empty()) compared_.clear();
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (!compare(pattern[i], terms[i], 0, true)) return Outcome::Disjoint;
  }
  return !is_undecided_ && solve_equations() ? Outcome::Instance : Outcome::Undecided;
}

// False if they differ in every instance. Below a head that may drop its arguments, `is_rigid` is
// false: equal arguments are then enough, and different ones prove nothing.
bool Matcher::compare(Term pattern, Term term, std::uint32_t depth, bool is_rigid) {
  Node wanted = terms_[pattern];
  if (wanted.loose <= depth && pattern == term) return true;
  if (wanted.form == Form::Variable && wanted.head >= depth) {
    if (wanted.head < depth + variables_) {
      equations_.push_back({pattern, term, depth});
      return true;
    }
    const Term resolved = unknowns_.resolve(pattern, depth + variables_);
    if (resolved != pattern) return compare(resolved, term, depth, is_rigid);
  }
  term = unknowns_.resolve(term, depth);
  if (wanted.heavy() && !compared_.emplace(pattern, term, depth).second) return true;
  guard_stack();
  const Node given = terms_[term];
  const std::optional<std::uint32_t> unknown = unknowns_.flexible_head(given, depth);
  const bool may_change =
      !unknowns_.is_rigid(given, depth) || !unknowns_.is_rigid(wanted, depth + variables_);
  if (wanted.form == Form::Variable && wanted.head >= depth) wanted.head -= variables_;
  if (wanted.form != given.form || wanted.head != given.head || wanted.arity != given.arity) {
    if (is_rigid && unknown) obstacles_.push_back(*unknown);
    is_undecided_ = true;
    return !is_rigid || may_change;
  }
  for (std::uint32_t i = 0; i < wanted.arity; ++i) {
    if (!compare(wanted.first[i], given.first[i], depth + wanted.binds(i), is_rigid && !may_change))
      return false;
  }
  return true;
}

// The function that gives `term` at these arguments, or none.
Term Matcher::abstract(Term term, std::uint32_t depth, const Unknowns::Arguments& arguments) {
  const Term body = unknowns_.strengthen(term, depth, arguments);
  return body == Term::None ? body : lambdas(terms_, arguments.size(), body);
}

// An equation whose variable is not applied to distinct bound ones waits until another solves it.
bool Matcher::solve_equations() {
  values_.assign(variables_, Term::None);
  Unknowns::Arguments arguments;
  std::vector<Equation> waiting;
  for (bool has_moved = true; has_moved && !equations_.empty(); equations_.swap(waiting)) {
    has_moved = false;
    waiting.clear();
    // NOLINTNEXTLINE(modernize-loop-convert): comparing appends.
    for (std::size_t i = 0; i < equations_.size(); ++i) {
      const auto [pattern, term, depth] = equations_[i];
      const Node node = terms_[pattern];
      Term& value = values_.rbegin()[node.head - depth];
      if (value == Term::None) {
        if (!unknowns_.is_pattern(node.children(), depth + variables_, depth, arguments)) {
          waiting.push_back(equations_[i]);
          continue;
        }
        value = abstract(term, depth, arguments);
        if (value == Term::None) return false;
      } else if (node.arity == 0) {
        if (!unknowns_.equal(shift(terms_, value, depth), term, depth)) return false;
      } else if (!(depth == node.arity &&
                   unknowns_.is_pattern(node.children(), depth + variables_, depth, arguments) &&
                   abstract(term, depth, arguments) == value)) {
        compare(eliminate(terms_, value, node.children(), depth + variables_), term, depth, false);
        if (is_undecided_) return false;
      }
      has_moved = true;
    }
  }
  return equations_.empty();
}

}  // namespace lfdb::metatheory
