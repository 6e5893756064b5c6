#include "metatheory/coverage/case.h"

#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

using Outcome = Unknowns::Outcome;

Term peel(const Terms& terms, Term type, TermList& domains) {
  for (; terms[type].form == Form::Pi; type = terms[type].body())
    domains.push_back(terms[type].domain());
  return type;
}

class UnknownCollector {
 public:
  explicit UnknownCollector(Case& owner) : case_(owner), seen_(owner.unknowns.size()) {}

  std::vector<std::uint32_t> found;

  void visit(Term term, std::uint32_t depth) {
    const Node node = case_.unknowns.terms()[term];
    if (node.loose <= depth || (node.heavy() && !visited_.emplace(term, depth).second)) return;
    guard_stack();
    if (node.form == Form::Variable && node.head >= depth) {
      // A value may drop its arguments.
      if (node.arity > 0 && case_.unknowns[node.head - depth].value != Term::None)
        return visit(case_.unknowns.resolve(term, depth), depth);
      visit_unknown(node.head - depth);
    }
    for (std::uint32_t i = 0; i < node.arity; ++i) visit(node.first[i], depth + node.binds(i));
  }

 private:
  void visit_unknown(std::uint32_t number) {
    if (seen_[number]) return;
    seen_[number] = true;
    Unknowns& unknowns = case_.unknowns;
    if (unknowns[number].value != Term::None) return visit(unknowns[number].value, 0);
    if (unknowns[number].is_idle) return;
    if (!unknowns[number].is_parameter) {
      if (unknowns.terms()[unknowns[number].pattern].arity > 0) visit(unknowns.type_of(number), 0);
      return found.push_back(number);
    }
    for (const Case::Instance& instance : case_.instances) {
      if (number < instance.first || number >= instance.end) continue;
      for (std::uint32_t i = 0; i < instance.block->some; ++i) visit_unknown(instance.first + i);
    }
  }

  Case& case_;
  std::vector<bool> seen_;
  absl::flat_hash_set<std::pair<Term, std::uint32_t>> visited_;
};

}  // namespace

void Case::undo(const Mark& mark) {
  unknowns.undo(mark.unknowns);
  instances.resize(mark.instances);
}

std::optional<std::vector<Case::Head>> Case::heads(std::uint32_t unknown) {
  TermList domains;
  const Term end = peel(terms_, unknowns.type_of(unknown), domains);
  const ConstantId family = family_of(terms_, end);
  has_met_lock = has_met_lock || is_lock(terms_[end].form);
  if (terms_[end].form != Form::Constant || unknowns[unknown].is_parameter ||
      unknowns[unknown].is_idle || unknowns[unknown].value != Term::None ||
      (unknowns[unknown].is_foreign && !theory_.is_below(family, family_))) {
    return std::nullopt;
  }
  std::vector<Head> found;
  for (const ConstantId id : theory_.clauses(family)) {
    if (theory_.signature()[id].role != Role::Object) continue;
    Term conclusion = theory_.classifier(id);
    while (terms_[conclusion].form != Form::Constant) conclusion = terms_[conclusion].body();
    if (may_unify(conclusion, end, domains.size()))
      found.push_back({Head::Kind::Constant, index_of(id)});
  }
  for (std::uint32_t i = 0; i < domains.size(); ++i) {
    if (family_of(terms_, domains[i]) == family) found.push_back({Head::Kind::Bound, i});
  }
  for (const Instance& instance : instances) {
    for (std::uint32_t i = instance.first + instance.block->some; i < instance.end; ++i) {
      if (unknowns.family(i) == family) found.push_back({Head::Kind::Parameter, i});
    }
  }
  for (const Block* block : worlds_) {
    std::uint32_t i = 0;
    for (Node node = terms_[theory_.kind_of(*block)]; node.form == Form::Pi;
         node = terms_[node.body()], ++i) {
      if (i >= block->some && family_of(terms_, node.domain()) == family)
        found.push_back({Head::Kind::NewParameter, i, block});
    }
  }
  return found;
}

// False only if a constant of the pattern meets another rigid head. It saves building most cases.
bool Case::may_unify(Term pattern, Term term, std::uint32_t depth) const {
  const Node wanted = terms_[pattern];
  if (wanted.form != Form::Constant || unknowns.is_opaque(wanted)) return true;
  const Node given = terms_[unknowns.resolve(term, depth)];
  if (unknowns.flexible_head(given, depth) || unknowns.is_opaque(given)) return true;
  if (given.form != Form::Constant || given.head != wanted.head) return false;
  if (wanted.weight == UINT16_MAX) return true;
  for (std::uint32_t i = 0; i < wanted.arity; ++i) {
    if (!may_unify(wanted.first[i], given.first[i], depth)) return false;
  }
  return true;
}

Outcome Case::refine(std::uint32_t unknown, const Head& head) {
  TermList domains;
  const Term wanted = peel(terms_, unknowns.type_of(unknown), domains);
  const auto depth = static_cast<std::uint32_t>(domains.size());
  const bool is_constant = head.kind == Head::Kind::Constant;
  std::uint32_t number = head.number;
  Term type = Term::None;
  if (is_constant) {
    type = theory_.classifier(ConstantId{number});
  } else if (head.kind == Head::Kind::Bound) {
    type = shift(terms_, domains[number], depth - number);
    number = depth - 1 - number;
  } else {
    if (head.kind == Head::Kind::NewParameter) number += add_instance(*head.block).first;
    type = shift(terms_, unknowns.type_of(number), depth);
    number += depth;
  }
  TermList spine;
  const Term found =
      open(type, domains, is_constant ? ConstantId{number} : ConstantId::None, spine);
  unknowns.assign(
      unknown, lambdas(terms_, depth,
                       terms_.make(is_constant ? Form::Constant : Form::Variable, number, spine)));
  const Outcome outcome = unknowns.unify({&found, 1}, {&wanted, 1}, depth);
  const auto circular = [this](const Instance& instance) { return is_circular(instance); };
  return outcome != Outcome::Clash && std::ranges::any_of(instances, circular) ? Outcome::Clash
                                                                               : outcome;
}

Term Case::open(Term type, TermSpan domains, ConstantId origin, TermList& spine) {
  std::size_t binders = 0;
  for (Node node = terms_[type]; node.form == Form::Pi || is_lock(node.form);
       node = terms_[node.body()])
    ++binders;
  const std::span<Term> values = unknowns.allocate(binders);
  std::uint32_t count = 0;
  for (Node node = terms_[type]; node.form == Form::Pi || is_lock(node.form);
       node = terms_[type = node.body()]) {
    const TermSpan before = values.first(count);
    const auto here = [&](Term term) { return instantiate(terms_, term, before); };
    if (node.form == Form::Lock) {
      spine.push_back(terms_.unlock(node.constant(), here(node.subject()), here(node.domain())));
      continue;
    }
    const Term value =
        domains.empty()
            ? unknowns.add(
                  {.pattern = node.domain(), .values = before, .provenance = {origin, count}})
            : add_unknown(domains, here(node.domain()), {origin, count});
    spine.push_back(node.form == Form::Pi
                        ? value
                        : terms_.witness_unlock(node.constant(), value, here(node.domain())));
    values[count++] = value;
  }
  return instantiate(terms_, type, values.first(count));
}

Term Case::add_unknown(TermSpan domains, Term type, Provenance provenance) {
  std::vector<bool> keep;
  for (const Term domain : domains)
    keep.push_back(theory_.is_below(family_of(terms_, domain), family_of(terms_, type)));
  const Unknowns::Mark before = unknowns.mark();
  const Term term = unknowns.add_raised({.provenance = provenance}, domains, keep, type);
  if (term != Term::None) return term;
  unknowns.undo(before);
  return unknowns.add_raised({.provenance = provenance}, domains, std::vector(domains.size(), true),
                             type);
}

const Case::Instance& Case::add_instance(const Block& block) {
  TermList types;
  peel(terms_, theory_.kind_of(block), types);
  const std::span<Term> values = unknowns.allocate(types.size());
  Term relevant = theory_.relevant_part(block, family_);
  for (std::uint32_t i = 0; i < block.some; ++i) relevant = terms_[relevant].body();
  const std::vector<std::uint32_t> used = free_variables(terms_, {&relevant, 1});
  const std::uint32_t first = unknowns.size();
  for (std::size_t i = 0; i < types.size(); ++i)
    values[i] = unknowns.add(
        {.pattern = types[i],
         .values = values.first(i),
         .is_parameter = i >= block.some,
         .is_foreign = true,
         .is_idle = i < block.some && std::ranges::count(used, block.some - 1 - i) == 0});
  return instances.emplace_back(Instance{&block, first, unknowns.size()});
}

// A block's variables stand for terms from before it, which cannot mention its parameters.
bool Case::is_circular(const Instance& instance) {
  for (std::uint32_t i = 0; i < instance.block->some; ++i) {
    const Term value = unknowns[instance.first + i].value;
    if (value != Term::None && mentions_rigidly(value, 0, instance)) return true;
  }
  return false;
}

bool Case::mentions_rigidly(Term term, std::uint32_t depth, const Instance& instance) const {
  const Node node = terms_[unknowns.resolve(term, depth)];
  if (node.loose <= depth || node.weight == UINT16_MAX || unknowns.flexible_head(node, depth) ||
      unknowns.is_opaque(node))
    return false;
  if (node.form == Form::Variable && node.head >= depth + instance.first &&
      node.head < depth + instance.end)
    return true;
  guard_stack();
  for (std::uint32_t i = 0; i < node.arity; ++i) {
    if (mentions_rigidly(node.first[i], depth + node.binds(i), instance)) return true;
  }
  return false;
}

std::vector<std::uint32_t> Case::unknowns_in(TermSpan terms) {
  UnknownCollector collector(*this);
  for (const Term term : terms) collector.visit(term, 0);
  return std::move(collector.found);
}

// Each unknown of the goal stands for an object that exists. An output that is yet to be found is
// never among them, so it cannot narrow the inputs.
bool Case::apply_uniqueness() {
  std::vector<std::uint32_t> derivations = unknowns_in(goal);
  std::erase_if(derivations, [&](std::uint32_t number) {
    return terms_[unknowns[number].pattern].form != Form::Constant ||
           terms_[unknowns[number].pattern].arity == 0;
  });
  for (std::size_t i = 0; i < derivations.size(); ++i) {
    const ConstantId family = unknowns.family(derivations[i]);
    for (std::size_t j = 0; j < i; ++j) {
      if (unknowns.family(derivations[j]) != family) continue;
      const Knowns unique = proof_.usable(family, Directive::Unique);
      if (unique.empty() || !is_in_worlds_of(family)) break;
      for (const Known& known : unique) {
        const Outcome outcome = identify(unknowns.type_of(derivations[i]),
                                         unknowns.type_of(derivations[j]), known.subject->modes);
        if (outcome != Outcome::Stuck) return outcome == Outcome::Unified && apply_uniqueness();
      }
    }
  }
  return true;
}

// `Stuck`, and no change, if there is nothing to learn.
Outcome Case::identify(Term first, Term second, const Modes& modes) {
  TermList left;
  TermList right;
  for (std::size_t i = 0; i < modes.size(); ++i) {
    const Term a = terms_[first].first[i];
    const Term b = terms_[second].first[i];
    if ((modes[i] != kInput && modes[i] != kUniqueOutput) || unknowns.equal(a, b)) continue;
    if (modes[i] == kInput) return Outcome::Stuck;
    left.push_back(a);
    right.push_back(b);
  }
  const Unknowns::Mark before = unknowns.mark();
  const Outcome outcome = left.empty() ? Outcome::Stuck : unknowns.unify(left, right);
  if (outcome == Outcome::Stuck) unknowns.undo(before);
  return outcome;
}

bool Case::is_in_worlds_of(ConstantId family) {
  if (const auto found = in_worlds_.find(family); found != in_worlds_.end()) return found->second;
  const Knowns own = proof_.usable(family, Directive::Worlds);
  return in_worlds_[family] =
             !own.empty() && theory_.is_below(family, family_) &&
             WorldChecker(proof_, worlds_).foreign_block(family, own.back().fact->blocks) ==
                 nullptr;
}

Matcher::Outcome Case::match(const Pattern& pattern, std::vector<std::uint32_t>& obstacles) {
  const Matcher::Outcome outcome = matcher_.match(pattern.variables, pattern.arguments, goal);
  if (outcome == Matcher::Outcome::Undecided)
    std::ranges::copy(matcher_.obstacles(), std::back_inserter(obstacles));
  if (outcome != Matcher::Outcome::Instance) return outcome;
  // A lock opens if the case could not exist without its predicate holding.
  for (const Term lock : pattern.locks) {
    const auto is_open = [&](std::uint32_t index) {
      return index < pattern.variables && matcher_.values().rbegin()[index] == Term::None;
    };
    if (std::ranges::any_of(free_variables(terms_, {&lock, 1}), is_open))
      return Matcher::Outcome::Undecided;
    const Term unlock = instantiate(terms_, lock, matcher_.values());
    if (std::ranges::none_of(goal, [&](Term term) { return has_unlock(term, unlock); }))
      return Matcher::Outcome::Undecided;
  }
  return outcome;
}

// In every instance of the term, and under no binder or guard.
bool Case::has_unlock(Term term, Term unlock) {
  const Node node = terms_[unknowns.resolve(term, 0)];
  if (is_unlock(node.form)) return unknowns.equal(term, unlock);
  if ((node.form != Form::Constant && node.form != Form::Variable) ||
      unknowns.flexible_head(node, 0) || unknowns.is_opaque(node))
    return false;
  guard_stack();
  return std::ranges::any_of(node.children(),
                             [&](Term child) { return has_unlock(child, unlock); });
}

}  // namespace lfdb::metatheory
