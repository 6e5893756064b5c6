// Pattern unification, after Miller (1991). An equation outside the fragment waits.
#include "certifier/unknowns.h"
#include "term/limits.h"

namespace lfdb::certifier {

// Moves a term from under `outer` binders to under as many as it has `arguments`.
class Unknowns::Inversion {
 public:
  // What lies between the root and a subterm: only constants and parameters; also bound variables;
  // or something that may drop its arguments. From a `Flexible` path nothing is inferred.
  enum class Path : std::uint8_t { Constant, Rigid, Flexible };

  Inversion(Unknowns& unknowns, std::uint32_t outer, const Arguments& arguments,
            std::optional<std::uint32_t> solved = std::nullopt)
      : unknowns_(unknowns),
        terms_(unknowns.terms_),
        outer_(outer),
        arguments_(arguments),
        solved_(solved) {}

  Outcome failure = Outcome::Stuck;

  // None, with `failure` set, if another binder's variable or the solved one is in the way.
  Term move(Term term, std::uint32_t inner, Path path) {
    if (terms_[term].loose <= inner) return term;
    // A small term may have a large value.
    const bool is_remembered = ++steps_ > kStepsBeforeMemo;
    if (is_remembered) {
      if (const auto found = done_.find({term, inner}); found != done_.end()) return found->second;
    }
    guard_stack();
    const Term result = move_resolved(unknowns_.resolve(term, outer_ + inner), inner, path);
    if (is_remembered && result != Term::None) done_[{term, inner}] = result;
    return result;
  }

 private:
  static constexpr std::size_t kStepsBeforeMemo = 256;

  Term move_resolved(Term term, std::uint32_t inner, Path path) {
    const Node node = terms_[term];
    const std::uint32_t depth = outer_ + inner;
    std::uint32_t head = node.head;
    if (node.form == Form::Variable && head < depth) {
      if (head >= inner) {
        const auto* found = std::ranges::find(arguments_, head - inner);
        if (found == arguments_.end()) return fail(path != Path::Flexible);
        head = inner + static_cast<std::uint32_t>(arguments_.end() - found) - 1;
      }
      path = std::max(path, Path::Rigid);
    } else if (node.form == Form::Variable) {
      head = head - outer_ + static_cast<std::uint32_t>(arguments_.size());
    }
    if (const std::optional<std::uint32_t> number = unknowns_.flexible_head(node, depth)) {
      Arguments own;
      const bool is_pattern =
          path != Path::Flexible && unknowns_.is_pattern(node.children(), depth, depth, own);
      if (number == solved_) return fail(path == Path::Constant || is_pattern);
      Mask keep;
      for (const std::uint32_t index : own)
        keep.push_back(index < inner || std::ranges::count(arguments_, index - inner) > 0);
      if (is_pattern && std::ranges::count(keep, false) > 0)
        return unknowns_.prune(*number, keep) ? move(term, inner, path) : fail(false);
    }
    if (!unknowns_.is_rigid(node, depth)) path = Path::Flexible;
    TermList children;
    for (std::uint32_t i = 0; i < node.arity; ++i) {
      if (children.emplace_back(move(node.first[i], inner + node.binds(i), path)) == Term::None)
        return Term::None;
    }
    return head == node.head && std::ranges::equal(children, node.children())
               ? term
               : terms_.make(node.form, head, children);
  }

  Term fail(bool is_definite) {
    failure = is_definite ? Outcome::Clash : Outcome::Stuck;
    return Term::None;
  }

  Unknowns& unknowns_;
  Terms& terms_;
  std::uint32_t outer_;
  const Arguments& arguments_;
  std::optional<std::uint32_t> solved_;
  std::size_t steps_ = 0;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Term> done_;
};

Term Unknowns::substitute(Term term, std::uint32_t depth) {
  return Inversion(*this, 0, {}).move(term, depth, Inversion::Path::Flexible);
}

Term Unknowns::strengthen(Term term, std::uint32_t depth, const Arguments& arguments) {
  if (arguments.size() == depth && std::is_sorted(arguments.rbegin(), arguments.rend()))
    return term;
  return Inversion(*this, depth, arguments).move(term, 0, Inversion::Path::Flexible);
}

Unknowns::Outcome Unknowns::unify(TermSpan left, TermSpan right, std::uint32_t depth) {
  postponed_.clear();
  for (std::size_t i = 0; i < left.size(); ++i) postponed_.push_back({left[i], right[i], depth});
  for (std::size_t before = SIZE_MAX; !postponed_.empty();) {
    if (std::exchange(before, assigned_.size()) == assigned_.size()) return Outcome::Stuck;
    if (!equated_.empty()) equated_.clear();
    const absl::InlinedVector<Equation, 4> equations(postponed_.begin(), postponed_.end());
    postponed_.clear();
    for (const Equation& equation : equations) {
      if (!equate(equation.left, equation.right, equation.depth)) return Outcome::Clash;
    }
  }
  return Outcome::Unified;
}

// False on a clash. What cannot be decided yet is postponed.
bool Unknowns::equate(Term left, Term right, std::uint32_t depth) {
  left = resolve(left, depth);
  right = resolve(right, depth);
  if (left == right) return true;
  guard_stack();
  Node a = terms_[left];
  Node b = terms_[right];
  if (a.heavy() && !equated_.emplace(left, right, depth).second) return true;
  if (is_rigid(a, depth) && is_rigid(b, depth)) {
    if (a.form != b.form || a.head != b.head || a.arity != b.arity) return false;
    for (std::uint32_t i = 0; i < a.arity; ++i) {
      if (!equate(a.first[i], b.first[i], depth + a.binds(i))) return false;
    }
    return true;
  }
  // The newer variable gives way, so that messages keep the older name.
  if (flexible_head(a, depth) < flexible_head(b, depth)) {
    std::swap(left, right);
    std::swap(a, b);
  }
  const std::size_t before = assigned_.size();
  const bool has_one_head = flexible_head(a, depth) == flexible_head(b, depth);
  Outcome outcome = has_one_head ? solve_with_itself(left, right, depth) : solve(a, right, depth);
  if (outcome == Outcome::Stuck && !has_one_head && flexible_head(b, depth) &&
      assigned_.size() == before)
    outcome = solve(b, left, depth);
  if (outcome == Outcome::Stuck) postponed_.push_back({left, right, depth});
  return outcome != Outcome::Clash;
}

Unknowns::Outcome Unknowns::solve(const Node& flexible, Term other, std::uint32_t depth) {
  Arguments arguments;
  if (!is_pattern(flexible.children(), depth, depth, arguments)) return Outcome::Stuck;
  const std::uint32_t number = flexible.head - depth;
  Inversion inversion(*this, depth, arguments, number);
  const Term body = inversion.move(other, 0, Inversion::Path::Constant);
  if (body == Term::None) return inversion.failure;
  assign(number, lambdas(terms_, arguments.size(), body));
  return Outcome::Unified;
}

// Both sides have one flexible head, or neither has one and some head is opaque.
Unknowns::Outcome Unknowns::solve_with_itself(Term left, Term right, std::uint32_t depth) {
  if (equal(left, right, depth)) return Outcome::Unified;
  const std::optional<std::uint32_t> number = flexible_head(terms_[left], depth);
  Arguments first;
  Arguments second;
  if (!number || !is_pattern(terms_[left].children(), depth, depth, first) ||
      !is_pattern(terms_[right].children(), depth, depth, second) || first.size() != second.size())
    return Outcome::Stuck;
  Mask keep;
  for (std::size_t i = 0; i < first.size(); ++i) keep.push_back(first[i] == second[i]);
  return prune(*number, keep) ? Outcome::Unified : Outcome::Stuck;
}

// The variable's value is known not to use the other arguments. False if its type does.
bool Unknowns::prune(std::uint32_t number, const Mask& keep) {
  TermList domains;
  const Term end = peel(terms_, type_of(number), domains);
  if (domains.size() != keep.size()) return false;
  const Term body = add_raised(variables_[number].provenance, domains, keep, end);
  if (body != Term::None) assign(number, lambdas(terms_, keep.size(), body));
  return body != Term::None;
}

}  // namespace lfdb::certifier
