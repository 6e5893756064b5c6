#include "certifier/unknowns.h"

#include "kernel/eta.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::certifier {

Term Unknowns::type_of(std::uint32_t number) {
  Variable& variable = variables_.at(number);
  return variable.pattern =
             instantiate(terms_, variable.pattern, std::exchange(variable.values, {}),
                         std::exchange(variable.lift, 0));
}

Term Unknowns::long_form(std::uint32_t number) {
  const Term term = terms_.variable(number);
  return terms_[(*this)[number].pattern].form == Form::Constant
             ? term
             : eta_expand(signature_, term, type_of(number));
}

std::uint32_t Unknowns::add(const Variable& variable) {
  if (variables_.empty()) variables_.reserve(64);
  variables_.push_back(variable);
  return size() - 1;
}

Term Unknowns::add_raised(Provenance provenance, TermSpan locals, const Mask& keep, Term type) {
  const auto depth = static_cast<std::uint32_t>(locals.size());
  // A type that lives under the first `count` binders, under those of them that are kept.
  const auto under_kept = [&](Term term, std::uint32_t count) {
    Arguments kept;
    for (std::uint32_t i = 0; i < count; ++i) {
      if (keep[i]) kept.push_back(count - 1 - i);
    }
    return strengthen(term, count, kept);
  };
  Term raised = under_kept(type, depth);
  TermList spine;
  for (std::uint32_t i = depth; i-- > 0 && raised != Term::None;) {
    if (!keep[i]) continue;
    const Term domain = under_kept(locals[i], i);
    raised = domain == Term::None ? domain : terms_.pi(domain, raised);
    const Term bound = terms_.variable(depth - 1 - i);
    spine.push_back(terms_[locals[i]].form == Form::Constant
                        ? bound
                        : eta_expand(signature_, bound, shift(terms_, locals[i], depth - i)));
  }
  if (raised == Term::None) return raised;
  std::reverse(spine.begin(), spine.end());
  const std::uint32_t number = add({.pattern = raised, .provenance = provenance});
  return eta_expand(signature_, terms_.make(Form::Variable, depth + number, spine), type);
}

void Unknowns::assign(std::uint32_t number, Term value) {
  variables_.at(number).value = value;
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

// A variable beyond those that were added is a parameter.
std::optional<std::uint32_t> Unknowns::flexible_head(const Node& node, std::uint32_t depth) const {
  if (node.form != Form::Variable || node.head < depth || node.head - depth >= size() ||
      variables_[node.head - depth].is_parameter)
    return std::nullopt;
  return node.head - depth;
}

bool Unknowns::is_rigid(const Node& node, std::uint32_t depth) const {
  if (node.form != Form::Constant) return !flexible_head(node, depth);
  const Role role = signature_[node.constant()].role;
  return role == Role::Object || role == Role::Family;
}

std::optional<std::uint32_t> Unknowns::index_if_variable(Term term, std::uint32_t depth) const {
  guard_stack();
  std::uint32_t bound = 0;
  for (term = resolve(term, depth); terms_[term].form == Form::Lambda;)
    term = resolve(terms_[term].body(), depth + ++bound);
  const Node node = terms_[term];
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

}  // namespace lfdb::certifier
