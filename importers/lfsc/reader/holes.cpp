#include "lfsc/reader/holes.h"

#include <algorithm>

#include "analysis/binders.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::lfsc {

Term Holes::make(std::uint32_t depth, std::uint32_t token) {
  const std::uint32_t index = depth + size();
  holes_.push_back({Term::None, depth, token});
  while (variables_.size() <= index) {
    variables_.push_back(terms_.variable(static_cast<std::uint32_t>(variables_.size())));
  }
  return variables_[index];
}

std::optional<std::uint32_t> Holes::unfilled(Term term, std::uint32_t depth) const {
  const std::uint32_t loose = terms_[term].loose;
  if (loose <= depth) return std::nullopt;
  return holes_[loose - 1 - depth].token;
}

// Until the head is not a hole with a value.
Term Holes::expose(Term term, std::uint32_t depth) {
  for (Node node = terms_[term]; is_hole(node, depth); node = terms_[term]) {
    const Hole& hole = holes_[node.head - depth];
    if (hole.value == Term::None) break;
    if (terms_[hole.value].loose == 0 && node.arity == 0) return hole.value;
    // It has left the scope of its value, and stays as if unfilled.
    if (depth < hole.depth) break;
    term = eliminate(terms_, hole.value, node.children(), depth - hole.depth);
  }
  return term;
}

Term Holes::resolve_open(Term term, std::uint32_t depth) {
  term = expose(term, depth);
  if (terms_[term].loose <= depth) return term;
  absl::flat_hash_map<Place, Term> done;
  return rebuild(term, depth, done);
}

Term Holes::rebuild(Term term, std::uint32_t depth, absl::flat_hash_map<Place, Term>& done) {
  term = expose(term, depth);
  const Node node = terms_[term];
  if (node.loose <= depth || node.arity == 0) return term;
  if (const auto found = done.find({term, depth}); found != done.end()) return found->second;
  guard_stack();
  TermList children;
  for (std::uint32_t i = 0; i < node.arity; ++i) {
    children.push_back(rebuild(node.first[i], depth + node.binds(i), done));
  }
  return done[{term, depth}] = terms_.make(node.form, node.head, children);
}

bool Holes::match(Term pattern, TermSpan values, Term term, std::uint32_t depth) {
  const Node expected = terms_[pattern];
  if (expected.loose == 0) return unify(pattern, term, depth);
  if (expected.form == Form::Variable && expected.arity == 0 && expected.head < values.size()) {
    return unify(values.rbegin()[expected.head], term, depth);
  }
  const Node found = terms_[term];
  if (expected.form != Form::Constant || found.form != Form::Constant || expected.heavy()) {
    return unify(instantiate(terms_, pattern, values), term, depth);
  }
  return expected.head == found.head &&
         std::ranges::equal(expected.children(), found.children(),
                            [&](Term a, Term b) { return match(a, values, b, depth); });
}

bool Holes::unify(Term left, Term right, std::uint32_t depth) {
  if (left == right) return true;
  absl::flat_hash_set<std::pair<Place, Term>> seen;
  return unify_within(left, right, depth, seen);
}

bool Holes::unify_within(Term left, Term right, std::uint32_t depth,
                         absl::flat_hash_set<std::pair<Place, Term>>& seen) {
  left = expose(left, depth);
  right = expose(right, depth);
  if (left == right) return true;
  const Node a = terms_[left];
  const Node b = terms_[right];
  if (a.loose <= depth && b.loose <= depth) return false;
  if (a.form != b.form || a.head != b.head) {
    // Of two holes the later is filled, so that it can be released.
    const bool right_first = is_hole(b, depth) && (!is_hole(a, depth) || b.head > a.head);
    return (right_first && fill(b, left, depth)) || (is_hole(a, depth) && fill(a, right, depth)) ||
           (!right_first && is_hole(b, depth) && fill(b, left, depth));
  }
  if (a.arity != b.arity) return false;
  if (a.heavy() && !seen.insert({{left, depth}, right}).second) return true;
  guard_stack();
  for (std::uint32_t i = 0; i < a.arity; ++i) {
    if (!unify_within(a.first[i], b.first[i], depth + a.binds(i), seen)) return false;
  }
  return true;
}

// Solves ?h x1 … xn = value, for variables xi.
bool Holes::fill(const Node& flexible, Term value, std::uint32_t depth) {
  const std::uint32_t number = flexible.head - depth;
  Hole& hole = holes_[number];
  if (hole.value != Term::None) return false;
  value = resolve(value, depth);
  if (terms_[value].loose == 0 && flexible.arity == 0) {
    hole.value = value;
    return true;
  }
  hole.depth = std::min(hole.depth, depth);
  const std::uint32_t hidden = depth - hole.depth;
  absl::flat_hash_map<std::uint32_t, std::uint32_t> parameters;
  for (std::uint32_t i = 0; i < flexible.arity; ++i) {
    const Node argument = terms_[resolve(flexible.first[i], depth)];
    if (argument.form != Form::Variable || argument.arity > 0 || argument.head >= depth)
      return false;
    parameters[argument.head] = flexible.arity - 1 - i;
  }
  for (const std::uint32_t index : free_variables(terms_, {&value, 1})) {
    if (index == flexible.head || (index < hidden && !parameters.contains(index))) return false;
    if (index < depth) continue;
    Hole& other = holes_[index - depth];
    other.depth = std::min(other.depth, hole.depth);
    needed_ = std::max(needed_, index - depth + 1);
  }
  hole.value = rename_variables(terms_, value, [&](std::uint32_t index) {
    const auto found = parameters.find(index);
    return found != parameters.end() ? found->second : index - hidden + flexible.arity;
  });
  for (std::uint32_t i = 0; i < flexible.arity; ++i) hole.value = terms_.lambda(hole.value);
  return true;
}

}  // namespace lfdb::lfsc
