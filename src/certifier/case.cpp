#include "certifier/case.h"

#include "kernel/checker.h"
#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::certifier {

Mask needed_entries(Ledger& ledger, const Block& block, ConstantId family) {
  const Terms& terms = ledger.signature().terms();
  const TermSpan types = ledger.entries(block);
  Mask needed(types.size(), false);
  for (std::size_t i = types.size(); i-- > 0;) {
    needed[i] =
        needed[i] || (i >= block.some && ledger.is_below(family_of(terms, types[i]), family));
    if (!needed[i]) continue;
    Occurrences(terms, [&](std::uint32_t index) {
      needed[i - 1 - index] = true;
    }).visit(types[i], 0);
  }
  return needed;
}

void Case::undo(const Mark& mark) {
  unknowns.undo(mark.unknowns);
  instances.resize(mark.instances);
}

Term Case::pose(const Modes& modes, Term with_inputs_of) {
  TermList types;
  peel(terms, ledger.classifier(family), types);
  const std::span<Term> arguments = unknowns.allocate(types.size());
  for (std::uint32_t i = 0; i < types.size(); ++i) {
    const char mode = i < modes.size() ? modes[i] : kAnyMode;
    arguments[i] = with_inputs_of != Term::None && mode == kInput
                       ? terms[with_inputs_of].first[i]
                       : unknowns.long_form(unknowns.add({.pattern = types[i],
                                                          .values = arguments.first(i),
                                                          .exists = !is_output(mode),
                                                          .provenance = {family, i}}));
  }
  return terms.make(Form::Constant, index_of(family), arguments);
}

std::uint32_t Case::add_derivation(const Modes& modes, Term with_inputs_of) {
  const std::uint32_t first = unknowns.size();
  const Term type = pose(modes, with_inputs_of);
  for (std::uint32_t i = first; i < unknowns.size(); ++i) unknowns.mark_existing(i);
  return unknowns.add({.pattern = type});
}

void Case::enter(const Telescope& clause, ConstantId constant, const Block* block) {
  const auto size = static_cast<std::uint32_t>(clause.types.size());
  for (std::uint32_t i = size; i-- > 0;) {
    unknowns.add({.pattern = clause.types[i],
                  .lift = size - i,
                  .exists = false,
                  .provenance = {constant, i}});
  }
  if (block != nullptr) add_instance(*block);
  locks = clause.locks;
}

Case::Instance Case::add_instance(const Block& block) {
  const TermSpan types = ledger.entries(block);
  const Mask needed = needed_entries(ledger, block, family);
  const Instance instance{&block, unknowns.size(), static_cast<std::uint32_t>(types.size())};
  for (std::uint32_t i = instance.size; i-- > 0;) {
    unknowns.add({.pattern = types[i],
                  .lift = instance.variable(i) + 1,
                  .is_parameter = i >= block.some,
                  .exists = needed[i]});
  }
  return instances.emplace_back(instance);
}

Term Case::open(Term type, TermSpan locals, ConstantId origin, TermList& spine) {
  std::size_t binders = 0;
  for (Node node = terms[type]; node.form == Form::Pi || is_lock(node.form);
       node = terms[node.body()])
    ++binders;
  const std::span<Term> values = unknowns.allocate(binders);
  Goal goal{{locals.begin(), locals.end()}, Mask(locals.size(), true)};
  std::uint32_t count = 0;
  for (Node node = terms[type]; node.form == Form::Pi || is_lock(node.form);
       node = terms[type = node.body()]) {
    const TermSpan before = values.first(count);
    const auto here = [&](Term term) { return instantiate(terms, term, before); };
    if (node.form == Form::Lock) {
      spine.push_back(terms.unlock(node.constant(), here(node.subject()), here(node.domain())));
      continue;
    }
    if (locals.empty()) {
      values[count] = unknowns.long_form(unknowns.add(
          {.pattern = node.domain(), .values = before, .provenance = {origin, count}}));
    } else {
      goal.atom = here(node.domain());
      values[count] = add_variable(goal, {origin, count});
    }
    const Term value = values[count++];
    spine.push_back(node.form == Form::Pi
                        ? value
                        : terms.witness_unlock(node.constant(), value, here(node.domain())));
  }
  return instantiate(terms, type, values.first(count));
}

TermList Case::add_outputs(const Goal& goal, const Modes& modes) {
  const Node atom = terms[goal.atom];
  TermList arguments;
  Goal output = goal;
  Term kind = ledger.classifier(atom.constant());
  for (std::uint32_t i = 0; i < atom.arity; ++i, kind = terms[kind].body()) {
    if (!is_output(modes.at(i))) {
      arguments.push_back(atom.first[i]);
      continue;
    }
    output.atom = instantiate(terms, terms[kind].domain(), arguments);
    arguments.push_back(add_variable(output, {atom.constant(), i}));
  }
  return arguments;
}

// An object of the type `goal.atom`. It cannot use a local whose family is not below its own.
Term Case::add_variable(const Goal& goal, Provenance provenance) {
  Mask usable = goal.kept;
  for (std::size_t i = 0; i < usable.size(); ++i)
    usable[i] =
        usable[i] && ledger.is_below(family_of(terms, goal.locals[i]), family_of(terms, goal.atom));
  Term term = unknowns.add_raised(provenance, goal.locals, usable, goal.atom);
  if (term == Term::None) term = unknowns.add_raised(provenance, goal.locals, goal.kept, goal.atom);
  if (term == Term::None) throw Refusal(Rule::Call, "an output's type needs a local that is gone");
  return term;
}

std::optional<std::vector<Case::Head>> Case::heads(std::uint32_t variable) {
  const Goal goal = goal_of(variable);
  const ConstantId own = family_of(terms, goal.atom);
  const Unknowns::Variable& split = unknowns[variable];
  if (terms[goal.atom].form != Form::Constant || !split.exists || split.is_parameter ||
      split.value != Term::None || !ledger.is_below(own, family))
    return std::nullopt;
  std::vector<Head> found;
  for (const ConstantId id : ledger.constructors(own)) {
    Term conclusion = ledger.classifier(id);
    while (terms[conclusion].form != Form::Constant) conclusion = terms[conclusion].body();
    if (may_unify(conclusion, goal.atom, goal.depth()))
      found.push_back({Head::Kind::Constant, index_of(id)});
  }
  for (std::uint32_t i = 0; i < goal.depth(); ++i) {
    if (family_of(terms, goal.locals[i]) == own) found.push_back({Head::Kind::Bound, i});
  }
  for (const Instance& instance : instances) {
    for (std::uint32_t i = instance.block->some; i < instance.size; ++i) {
      if (unknowns.family(instance.variable(i)) == own)
        found.push_back({Head::Kind::Parameter, instance.variable(i)});
    }
  }
  for (const Block* block : worlds) {
    const TermSpan types = ledger.entries(*block);
    for (std::uint32_t i = block->some; i < types.size(); ++i) {
      if (family_of(terms, types[i]) == own) found.push_back({Head::Kind::NewParameter, i, block});
    }
  }
  return found;
}

// False only if a constant of the pattern meets another rigid head. It saves building most cases.
bool Case::may_unify(Term pattern, Term term, std::uint32_t depth) const {
  const Node wanted = terms[pattern];
  if (wanted.form != Form::Constant || !unknowns.is_rigid(wanted, 0)) return true;
  const Node given = terms[unknowns.resolve(term, depth)];
  if (!unknowns.is_rigid(given, depth)) return true;
  if (given.form != Form::Constant || given.head != wanted.head || given.arity != wanted.arity)
    return false;
  for (std::uint32_t i = 0; i < wanted.arity && wanted.weight < UINT16_MAX; ++i) {
    if (!may_unify(wanted.first[i], given.first[i], depth)) return false;
  }
  return true;
}

Case::Outcome Case::refine(std::uint32_t variable, const Head& head) {
  const Goal goal = goal_of(variable);
  const std::uint32_t depth = goal.depth();
  const bool is_constant = head.kind == Head::Kind::Constant;
  std::uint32_t number = head.number;
  Term type = Term::None;
  if (is_constant) {
    type = ledger.classifier(ConstantId{number});
  } else if (head.kind == Head::Kind::Bound) {
    type = shift(terms, goal.locals[number], depth - number);
    number = depth - 1 - number;
  } else {
    if (head.kind == Head::Kind::NewParameter) number = add_instance(*head.block).variable(number);
    type = shift(terms, unknowns.type_of(number), depth);
    number += depth;
  }
  TermList spine;
  const Term found =
      open(type, goal.locals, is_constant ? ConstantId{number} : ConstantId::None, spine);
  const Term body = terms.make(is_constant ? Form::Constant : Form::Variable, number, spine);
  unknowns.assign(variable, lambdas(terms, depth, body));
  const Outcome outcome = unknowns.unify({&found, 1}, {&goal.atom, 1}, depth);
  const auto circular = [this](const Instance& instance) { return is_circular(instance); };
  return outcome != Outcome::Clash && std::ranges::any_of(instances, circular) ? Outcome::Clash
                                                                               : outcome;
}

// A block's variables cannot mention its own parameters.
bool Case::is_circular(const Instance& instance) const {
  const auto is_own_parameter = [&](Term term, std::uint32_t depth) {
    const Node node = terms[term];
    return node.form == Form::Variable && node.head >= depth + instance.first &&
           node.head < depth + instance.first + instance.size;
  };
  Seen seen;
  for (std::uint32_t i = 0; i < instance.block->some; ++i) {
    const Term value = unknowns[instance.variable(i)].value;
    if (value != Term::None && occurs(is_own_parameter, value, 0, true, seen)) return true;
  }
  return false;
}

// Whether each instance of the term has a subterm that passes the test.
bool Case::occurs(Test test, Term term, std::uint32_t depth, bool under_binders, Seen& seen) const {
  const Node node = terms[term = unknowns.resolve(term, depth)];
  if (!unknowns.is_rigid(node, depth) || !seen.emplace(term, depth).second) return false;
  if (test(term, depth)) return true;
  if (!under_binders && node.form != Form::Constant && node.form != Form::Variable) return false;
  guard_stack();
  for (std::uint32_t i = 0; i < node.arity; ++i) {
    if (occurs(test, node.first[i], depth + node.binds(i), under_binders, seen)) return true;
  }
  return false;
}

std::optional<Case::Outcome> Case::identify(const Goal& first, const Goal& second,
                                            const Modes& modes) {
  const Node a = terms[first.atom];
  const Node b = terms[second.atom];
  if (first.depth() != second.depth() || a.form != b.form || a.head != b.head) return std::nullopt;
  for (std::uint32_t i = 0; i < first.depth(); ++i) {
    if (!unknowns.equal(first.locals[i], second.locals[i], i)) return std::nullopt;
  }
  TermList left;
  TermList right;
  for (std::uint32_t i = 0; i < a.arity; ++i) {
    if (modes.at(i) == kInput && !unknowns.equal(a.first[i], b.first[i], first.depth()))
      return std::nullopt;
    if (modes[i] != kUniqueOutput) continue;
    left.push_back(a.first[i]);
    right.push_back(b.first[i]);
  }
  return unknowns.unify(left, right, first.depth());
}

Goal Case::goal_of(std::uint32_t variable) {
  Goal goal;
  goal.atom = peel(terms, unknowns.type_of(variable), goal.locals);
  goal.kept.assign(goal.locals.size(), true);
  return goal;
}

bool Case::is_known(Term term, const Mask& kept, std::uint32_t depth) const {
  bool result = true;
  Occurrences(terms, [&](std::uint32_t index) {
    result =
        result && (index < depth ? kept.at(depth - 1 - index) : unknowns[index - depth].exists);
  }).visit(term, 0);
  return result;
}

// A term that exists is well typed, so each unlock in it that no lock or binder is around has had
// its verdict.
bool Case::holds(Term unlock, std::uint32_t depth) {
  const auto is_it = [&](Term term, std::uint32_t /*depth*/) {
    return unknowns.equal(shift(terms, term, depth), unlock, depth);
  };
  if (std::ranges::any_of(locks, [&](Term lock) { return is_it(lock, 0); })) return true;
  Seen seen;
  for (std::uint32_t i = 0; i < unknowns.size(); ++i) {
    const Unknowns::Variable& variable = unknowns[i];
    if (variable.exists && variable.value != Term::None &&
        occurs(is_it, variable.value, 0, false, seen))
      return true;
  }
  return false;
}

Term Case::checked_value(Term value, Term type, TermSpan locals) {
  struct Surroundings final : Predicates, FreeVariables {
    explicit Surroundings(Case& given) : known(given) {}
    Term type_of(std::uint32_t number) override {
      known.ledger.require(known.unknowns[number].exists, Rule::Value, "a value may not exist");
      return known.unknowns.substitute(known.unknowns.type_of(number));
    }
    Answer ask(const Question& question) override {
      const Term unlock =
          known.terms.make(question.is_witness ? Form::WitnessUnlock : Form::Unlock,
                           index_of(question.predicate), {question.type, question.subject});
      return {known.holds(unlock, question.context.size()) ? Truth::Holds : Truth::Unknown};
    }
    Case& known;
  };

  if (index_of(value) >= terms.size()) throw Refusal(Rule::Form, "a value is no term");
  // Most values are variables, whose types need only be compared.
  const auto depth = static_cast<std::uint32_t>(locals.size());
  std::uint32_t bound = depth;
  Node body = terms[value];
  for (; body.form == Form::Lambda; body = terms[body.body()]) ++bound;
  if (body.form == Form::Variable && body.head >= bound) {
    const std::uint32_t number = body.head - bound;
    if (unknowns[number].exists && value == shift(terms, unknowns.long_form(number), depth) &&
        unknowns.equal(shift(terms, unknowns.type_of(number), depth), type, depth))
      return value;
  }
  value = unknowns.substitute(value, depth);
  for (std::size_t i = depth; i-- > 0;) type = terms.pi(locals[i], type);
  Surroundings surroundings(*this);
  try {
    Checker(ledger.signature(), surroundings, nullptr, &surroundings)
        .check_object(lambdas(terms, depth, value), unknowns.substitute(type));
  } catch (const lfdb::Refusal& fault) {
    Refusal refusal(Rule::Value, std::string("the kernel refuses a value: ") + fault.what());
    refusal.has_met_lock = fault.answer.has_value();
    if (ledger.waived != Rule::Value) throw std::move(refusal);
  }
  return value;
}

}  // namespace lfdb::certifier
