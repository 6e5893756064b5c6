#include "metatheory/unknowns.h"

#include "kernel/eta.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::metatheory {

// Moves a term from under `outer` binders to under as many as it has `arguments`.
class Unknowns::Inversion {
 public:
  static constexpr std::uint32_t kNoVariable = UINT32_MAX;
  // What lies between the root and a subterm: only constants and parameters; also bound variables;
  // or something that may drop its arguments.
  enum class Path : std::uint8_t { Constant, Rigid, Flexible };

  Inversion(Unknowns& unknowns, std::uint32_t outer, const Arguments& arguments,
            std::uint32_t solved = kNoVariable)
      : unknowns_(unknowns),
        terms_(unknowns.terms_),
        outer_(outer),
        arguments_(arguments),
        solved_(solved) {}

  Outcome failure = Outcome::Stuck;

  // None, with `failure` set, if another binder's variable or the solved one is in the way.
  Term move(Term term, std::uint32_t inner, Path path) {
    const Node written = terms_[term];
    if (written.loose <= inner) return term;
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
    const auto count = static_cast<std::uint32_t>(arguments_.size());
    std::uint32_t head = node.head;
    if (node.form == Form::Variable && head < inner + outer_) {
      if (head >= inner) {
        const auto* found = std::ranges::find(arguments_, head - inner);
        if (found == arguments_.end()) return fail(path != Path::Flexible);
        head = inner + static_cast<std::uint32_t>(arguments_.end() - found) - 1;
      }
      path = std::max(path, Path::Rigid);
    } else if (node.form == Form::Variable) {
      head = head - outer_ + count;
    }
    if (const std::optional<std::uint32_t> number = unknowns_.flexible_head(node, outer_ + inner)) {
      Arguments own;
      const bool is_pattern =
          path != Path::Flexible &&
          unknowns_.is_pattern(node.children(), outer_ + inner, outer_ + inner, own);
      if (*number == solved_) return fail(path == Path::Constant || is_pattern);
      const auto is_allowed = [&](std::uint32_t index) {
        return index < inner || std::ranges::count(arguments_, index - inner) > 0;
      };
      if (is_pattern && !std::ranges::all_of(own, is_allowed)) {
        std::vector<bool> keep;
        for (const std::uint32_t index : own) keep.push_back(is_allowed(index));
        return unknowns_.prune(*number, keep) ? move(term, inner, path) : fail(false);
      }
      path = Path::Flexible;
    }
    if (unknowns_.is_opaque(node)) path = Path::Flexible;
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
  std::uint32_t solved_;
  std::size_t steps_ = 0;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Term> done_;
};

Term Unknowns::type_of(std::uint32_t number) {
  Variable& variable = variables_[number];
  return variable.pattern =
             instantiate(terms_, variable.pattern, std::exchange(variable.values, {}),
                         std::exchange(variable.lift, 0));
}

Term Unknowns::add(const Variable& variable) {
  variables_.push_back(variable);
  return long_form(size() - 1);
}

Term Unknowns::long_form(std::uint32_t number) {
  const Term term = terms_.variable(number);
  return terms_[variables_[number].pattern].form == Form::Constant
             ? term
             : eta_expand(signature_, term, type_of(number));
}

void Unknowns::add_context(const Clause& clause, bool keep_parameters) {
  for (std::uint32_t index = 0; index < clause.size(); ++index) {
    const Local& local = clause.local(index);
    variables_.push_back({.pattern = local.type,
                          .lift = index + 1,
                          .is_parameter = keep_parameters && local.is_parameter,
                          .provenance = {clause.constant, clause.size() - 1 - index}});
  }
}

Term Unknowns::add_raised(Variable variable, TermSpan domains, const std::vector<bool>& keep,
                          Term type) {
  const auto depth = static_cast<std::uint32_t>(domains.size());
  // The type that lives under the first `count` binders, under those of them that are kept.
  const auto strengthened = [&](Term term, std::uint32_t count) {
    Arguments kept;
    for (std::uint32_t i = 0; i < count; ++i) {
      if (keep[i]) kept.push_back(count - 1 - i);
    }
    return kept.size() == count
               ? term
               : Inversion(*this, count, kept).move(term, 0, Inversion::Path::Constant);
  };
  Term raised = strengthened(type, depth);
  TermList spine;
  for (std::uint32_t i = depth; i-- > 0 && raised != Term::None;) {
    if (!keep[i]) continue;
    const Term domain = strengthened(domains[i], i);
    raised = domain == Term::None ? domain : terms_.pi(domain, raised);
    const Term bound = terms_.variable(depth - 1 - i);
    spine.push_back(terms_[domains[i]].form == Form::Constant
                        ? bound
                        : eta_expand(signature_, bound, shift(terms_, domains[i], depth - i)));
  }
  if (raised == Term::None) return raised;
  std::reverse(spine.begin(), spine.end());
  variables_.push_back(
      {.pattern = raised, .is_foreign = variable.is_foreign, .provenance = variable.provenance});
  return eta_expand(signature_, terms_.make(Form::Variable, depth + size() - 1, spine), type);
}

void Unknowns::assign(std::uint32_t number, Term value) {
  variables_[number].value = value;
  assigned_.push_back(number);
}

void Unknowns::undo(const Mark& mark) {
  for (; assigned_.size() > mark.assignments; assigned_.pop_back())
    variables_[assigned_.back()].value = Term::None;
  variables_.resize(mark.variables);
  memory_.rewind(mark.memory);
}

Term Unknowns::resolve(Term term, std::uint32_t depth) const {
  for (;;) {
    const Node node = terms_[term];
    if (node.form != Form::Variable || node.head < depth || node.head - depth >= size())
      return term;
    const Term value = variables_[node.head - depth].value;
    if (value == Term::None) return term;
    term = depth == 0 && node.arity == 0 ? value : eliminate(terms_, value, node.children(), depth);
  }
}

Term Unknowns::substitute(Term term, std::uint32_t depth) {
  return Inversion(*this, 0, {}).move(term, depth, Inversion::Path::Flexible);
}

// A variable beyond those that were added is a parameter.
std::optional<std::uint32_t> Unknowns::flexible_head(const Node& node, std::uint32_t depth) const {
  if (node.form != Form::Variable || node.head < depth || node.head - depth >= size() ||
      variables_[node.head - depth].is_parameter)
    return std::nullopt;
  return node.head - depth;
}

std::optional<std::uint32_t> Unknowns::index_if_variable(Term term, std::uint32_t depth) const {
  guard_stack();
  std::uint32_t bound = 0;
  for (; terms_[term].form == Form::Lambda; term = terms_[term].body()) ++bound;
  const Node node = terms_[resolve(term, depth + bound)];
  if (node.form != Form::Variable || node.head < bound || node.arity != bound) return std::nullopt;
  for (std::uint32_t i = 0; i < bound; ++i) {
    if (index_if_variable(node.first[i], depth + bound) != bound - 1 - i) return std::nullopt;
  }
  return node.head - bound;
}

bool Unknowns::is_pattern(TermSpan spine, std::uint32_t depth, std::uint32_t bound,
                          Arguments& arguments) const {
  arguments.clear();
  return std::ranges::all_of(spine, [&](Term item) {
    const std::uint32_t index = index_if_variable(item, depth).value_or(bound);
    if (index >= bound || std::ranges::count(arguments, index) > 0) return false;
    arguments.push_back(index);
    return true;
  });
}

Term Unknowns::abstract(Term term, std::uint32_t depth, const Arguments& arguments) {
  const bool is_identity =
      arguments.size() == depth && std::is_sorted(arguments.rbegin(), arguments.rend());
  if (!is_identity)
    term = Inversion(*this, depth, arguments).move(term, 0, Inversion::Path::Flexible);
  return term == Term::None ? term : lambdas(terms_, arguments.size(), term);
}

bool Unknowns::equal(Term left, Term right, std::uint32_t depth) {
  if (!found_equal_.empty()) found_equal_.clear();
  return equal_shared(left, right, depth);
}

bool Unknowns::equal_shared(Term left, Term right, std::uint32_t depth) {
  if (left == right) return true;
  left = resolve(left, depth);
  right = resolve(right, depth);
  if (left == right) return true;
  const Node a = terms_[left];
  const Node b = terms_[right];
  if (a.form != b.form || a.head != b.head || a.arity != b.arity) return false;
  // A difference ends the whole comparison, so a pair that recurs was equal.
  if (a.heavy() && !found_equal_.emplace(left, right, depth).second) return true;
  guard_stack();
  for (std::uint32_t i = 0; i < a.arity; ++i) {
    if (!equal_shared(a.first[i], b.first[i], depth + a.binds(i))) return false;
  }
  return true;
}

Unknowns::Outcome Unknowns::unify(TermSpan left, TermSpan right, std::uint32_t depth) {
  postponed_.clear();
  for (std::size_t i = 0; i < left.size(); ++i) postponed_.push_back({left[i], right[i], depth});
  for (std::size_t before = SIZE_MAX; !postponed_.empty();) {
    if (std::exchange(before, assigned_.size()) == assigned_.size()) return Outcome::Stuck;
    if (!equated_.empty()) equated_.clear();
    for (const Equation& equation : std::exchange(postponed_, {})) {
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
  std::optional<std::uint32_t> first = flexible_head(a, depth);
  std::optional<std::uint32_t> second = flexible_head(b, depth);
  if (!first && !second && !is_opaque(a) && !is_opaque(b)) {
    if (a.form != b.form || a.head != b.head || a.arity != b.arity) return false;
    for (std::uint32_t i = 0; i < a.arity; ++i) {
      if (!equate(a.first[i], b.first[i], depth + a.binds(i))) return false;
    }
    return true;
  }
  // The newer variable gives way, so that messages keep the older name.
  if (first < second) {
    std::swap(left, right);
    std::swap(a, b);
    std::swap(first, second);
  }
  Outcome outcome = Outcome::Stuck;
  if (first == second) {
    outcome = solve_with_itself(left, right, depth);
  } else {
    outcome = solve(a, right, depth);
    if (outcome == Outcome::Stuck && second && variables_[*first].value == Term::None &&
        variables_[*second].value == Term::None)
      outcome = solve(b, left, depth);
  }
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
  // Pruning another variable's type may have pruned this one. The equation is then tried again.
  if (variables_[number].value != Term::None) return Outcome::Stuck;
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
      !is_pattern(terms_[right].children(), depth, depth, second))
    return Outcome::Stuck;
  std::vector<bool> keep;
  for (std::size_t i = 0; i < first.size(); ++i) keep.push_back(first[i] == second[i]);
  return prune(*number, keep) ? Outcome::Unified : Outcome::Stuck;
}

bool Unknowns::prune(std::uint32_t number, const std::vector<bool>& keep) {
  TermList domains;
  Term type = type_of(number);
  for (; domains.size() < keep.size(); type = terms_[type].body())
    domains.push_back(terms_[type].domain());
  const Term body = add_raised(variables_[number], domains, keep, type);
  if (body == Term::None || variables_[number].value != Term::None) return false;
  assign(number, lambdas(terms_, keep.size(), body));
  return true;
}

}  // namespace lfdb::metatheory
