#include "metatheory/termination/sizes.h"

#include "certifier/sizes.h"
#include "metatheory/termination/termination.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::metatheory {
namespace {

constexpr std::size_t kMostComparisons = 1'000'000;

}  // namespace

bool have_one_shape(const Order& left, const Order& right) {
  return left.kind == right.kind && std::ranges::equal(left.parts, right.parts, have_one_shape);
}

Sizes::Sizes(Proof& proof, const Clause& clause, std::optional<ConstantId> measure, bool by_rank)
    : proof_(proof),
      theory_(proof.theory),
      terms_(theory_.terms()),
      unknowns_(theory_.signature()),
      measure_(measure),
      by_rank_(by_rank) {
  add_context(unknowns_, clause, true);
}

std::vector<SizeFact> Sizes::take_used() {
  std::vector<SizeFact> facts = equations_;
  for (const SizeFact& fact : std::exchange(used_, {})) {
    const auto is_same = [&](const SizeFact& other) {
      return other.premise == fact.premise && other.known.subject == fact.known.subject &&
             other.measure == fact.measure;
    };
    if (std::ranges::none_of(facts, is_same)) facts.push_back(fact);
  }
  return facts;
}

// As a function of the call's locals.
Sizes::Sized Sizes::argument(const Call& call, std::uint32_t number) {
  const Node atom = terms_[call.atom];
  Term kind = theory_.classifier(atom.constant());
  for (std::uint32_t i = 0; i < number; ++i) kind = terms_[kind].body();
  Sized result{lambdas(terms_, call.locals.size(), atom.first[number]), terms_[kind].domain()};
  for (std::size_t i = call.locals.size(); i-- > 0;)
    result.type = terms_.pi(call.locals[i].type, result.type);
  return result;
}

void Sizes::assume(const Premise& premise, const Known& reduction) {
  const Call call{premise.locals, premise.call};
  const SizeFact source{premise.variable, reduction};
  const Relation relation = reduction.fact->assertion.relation;
  if (relation == Relation::Equal) equations_.push_back(source);
  if (relation != Relation::Equal && reduction.subject->order.kind != Order::Kind::Argument)
    tuples_.push_back({call, source});
  assume(call, reduction.subject->smaller, relation, reduction.subject->order, source);
}

// Of a tuple it keeps what follows for each part.
void Sizes::assume(const Call& call, const Order& smaller, Relation relation, const Order& larger,
                   const SizeFact& source) {
  if (smaller.kind != Order::Kind::Argument) {
    const bool is_strict = relation == Relation::Less && smaller.parts.size() == 1;
    for (std::size_t i = 0; i < smaller.parts.size(); ++i) {
      assume(call, smaller.parts[i],
             relation == Relation::Equal || is_strict ? relation : Relation::AtMost,
             larger.parts[i], source);
      if (smaller.kind == Order::Kind::Lexicographic && relation != Relation::Equal) return;
    }
    return;
  }
  const Sized left = argument(call, smaller.argument);
  const Sized right = argument(call, larger.argument);
  const auto binders = static_cast<std::uint32_t>(call.locals.size());
  if (relation != Relation::Equal) {
    inequalities_.push_back({left, right, binders, relation == Relation::Less ? 1 : 0, source});
  } else if (certifier::have_one_simple_type(terms_, left.type, right.type)) {
    const Unknowns::Outcome outcome = unknowns_.unify({&left.term, 1}, {&right.term, 1});
    is_absurd_ = is_absurd_ || outcome == Unknowns::Outcome::Clash;
    if (outcome != Unknowns::Outcome::Stuck) return;
    inequalities_.push_back({left, right, binders, 0, source});
    inequalities_.push_back({right, left, binders, 0, source});
  }
}

// An inequality is in the measure of its smaller side. In another it has to be proved again.
bool Sizes::may_use(SizeFact& source, ConstantId measure) {
  if (is_lower_ || source.known.fact->assertion.relation == Relation::Equal ||
      (theory_.is_below(measure, sought_) && theory_.is_below(sought_, measure)))
    return true;
  source.measure = sought_;
  return holds_in_measure(proof_, *source.known.fact, sought_);
}

bool Sizes::holds(const Call& left, const Order& smaller, Relation relation, const Call& right,
                  const Order& larger) {
  if (is_absurd_) return true;
  if (smaller.kind == Order::Kind::Argument) {
    const Sized a = argument(left, smaller.argument);
    const Sized b = argument(right, larger.argument);
    if (relation == Relation::Equal) return unknowns_.equal(a.term, b.term);
    sought_ = measure_.value_or(family_of(terms_, a.type));
    is_lower_ = by_rank_ && !theory_.is_below(family_of(terms_, b.type), sought_);
    return is_inside(a, b, relation == Relation::Less ? 1 : 0);
  }
  if (holds_by_parts(left, smaller, relation, right, larger)) return true;
  for (TupleFact& fact : tuples_) {
    const Assertion::Subject& stated = *fact.source.known.subject;
    if (fact.is_in_use || relation == Relation::Equal || !have_one_shape(smaller, stated.order))
      continue;
    const auto goes_through = [&](Relation before, Relation after) {
      fact.is_in_use = true;
      const bool is_shown = holds_by_parts(left, smaller, before, fact.call, stated.smaller) &&
                            holds(fact.call, stated.order, after, right, larger);
      fact.is_in_use = false;
      return is_shown;
    };
    const Relation rest =
        fact.source.known.fact->assertion.relation == Relation::Less ? Relation::AtMost : relation;
    if (!goes_through(Relation::AtMost, rest) &&
        !(rest == Relation::Less && goes_through(rest, Relation::AtMost)))
      continue;
    used_.push_back(fact.source);
    return true;
  }
  return false;
}

bool Sizes::holds_by_parts(const Call& left, const Order& smaller, Relation relation,
                           const Call& right, const Order& larger) {
  const auto part = [&](std::size_t i, Relation wanted) {
    return holds(left, smaller.parts[i], wanted, right, larger.parts[i]);
  };
  bool has_decreased = false;
  for (std::size_t i = 0; i < smaller.parts.size(); ++i) {
    if (relation != Relation::Equal && !has_decreased && part(i, Relation::Less)) {
      if (smaller.kind == Order::Kind::Lexicographic) return true;
      has_decreased = true;
    } else if (!part(i, relation == Relation::Equal ? relation : Relation::AtMost)) {
      return false;
    }
  }
  return has_decreased || relation != Relation::Less;
}

Term Sizes::new_parameter(Term type) {
  return unknowns_.long_form(unknowns_.add({.pattern = type, .is_parameter = true}));
}

// Its body, at new parameters.
Sizes::Sized Sizes::opened(Sized sized) {
  while (terms_[sized.term].form == Form::Lambda) {
    const Node type = terms_[sized.type];
    sized = {instantiate(terms_, terms_[sized.term].body(), new_parameter(type.domain())),
             type.body()};
  }
  return {unknowns_.resolve(sized.term, 0), sized.type};
}

bool Sizes::is_inside(Sized left, Sized right, int gap) {
  guard_stack();
  left = opened(left);
  TermList binders;
  if (search(left, right, 0, binders, [&](int level, TermSpan) { return level >= gap; }))
    return true;
  for (Inequality& known : inequalities_) {
    if (known.is_in_use) continue;
    known.is_in_use = true;
    const bool is_shown = search(left, known.smaller, 0, binders, [&](int level, TermSpan values) {
      TermList arguments(values.begin(), values.begin() + known.binders);
      Term type = known.larger.type;
      for (Term& value : arguments) {
        if (value == Term::None) value = new_parameter(terms_[type].domain());
        type = terms_[type].body();
      }
      return is_inside({eliminate(terms_, known.larger.term, arguments), type}, right,
                       gap - level - known.gap);
    });
    known.is_in_use = false;
    SizeFact source = known.source;
    if (!is_shown || !may_use(source, family_of(terms_, known.smaller.type))) continue;
    if (!is_lower_) used_.push_back(source);
    return true;
  }
  return gap < 0 && is_inside_by_parts(left, right, gap, sought_);
}

// What is strictly inside `left` is inside one of its arguments, so it is enough to place them all.
bool Sizes::is_inside_by_parts(const Sized& left, const Sized& right, int gap, ConstantId sought) {
  const Node node = terms_[left.term];
  Term type = head_type(node, {}, sought);
  if (type == Term::None) return false;
  for (const Term child : node.children()) {
    const Node pi = terms_[std::exchange(type, terms_[type].body())];
    if (pi.form != Form::Pi) return false;
    if (theory_.is_below(sought, family_of(terms_, pi.domain())) &&
        !is_inside({child, pi.domain()}, right, gap + 1))
      return false;
  }
  return true;
}

// None unless the head keeps its arguments in every instance.
Term Sizes::head_type(const Node& node, TermSpan binders, ConstantId sought) {
  const auto depth = static_cast<std::uint32_t>(binders.size());
  if (node.form == Form::Constant)
    return unknowns_.is_rigid(node, depth) ? theory_.classifier(node.constant()) : Term::None;
  if (node.form != Form::Variable || unknowns_.flexible_head(node, depth)) return Term::None;
  if (node.head >= depth) return unknowns_[node.head - depth].pattern;
  const Term type = binders.rbegin()[node.head];
  return node.arity == 0 || theory_.is_below(sought, family_of(terms_, type)) ? type : Term::None;
}

bool Sizes::search(const Sized& left, Sized right, int level, TermList& binders, Found found) {
  if (++steps_ > kMostComparisons) throw OutOfFuel("a comparison of sizes takes too long");
  guard_stack();
  const std::size_t outer = binders.size();
  for (; terms_[right.term].form == Form::Lambda;
       right = {terms_[right.term].body(), terms_[right.type].body()})
    binders.push_back(terms_[right.type].domain());
  const Term term = unknowns_.resolve(right.term, binders.size());
  const Node node = terms_[term];
  const ConstantId family = family_of(terms_, left.type);
  bool is_found = family == family_of(terms_, right.type) && matches(left, term, binders) &&
                  found(level, TermList(matcher_.values().begin(), matcher_.values().end()));
  Term type = node.arity == 0 ? Term::None : head_type(node, binders, family);
  // Explicit arguments come last, and are the likely ones.
  absl::InlinedVector<Sized, 12> parts;
  for (std::uint32_t i = 0; type != Term::None && i < node.arity; ++i, type = terms_[type].body()) {
    if (terms_[type].form == Form::Pi) parts.push_back({node.first[i], terms_[type].domain()});
  }
  for (; !is_found && !parts.empty(); parts.pop_back())
    is_found = search(left, parts.back(), level + 1, binders, found);
  binders.resize(outer);
  return is_found;
}

bool Sizes::matches(const Sized& left, Term right, const TermList& binders) {
  if (matcher_.match(binders.size(), {&right, 1}, {&left.term, 1}) != Matcher::Outcome::Instance)
    return false;
  for (std::size_t i = 0; i < binders.size(); ++i) {
    const Term value = matcher_.values()[i];
    if (value == Term::None) continue;
    const std::optional<std::uint32_t> index = unknowns_.index_if_variable(value, 0);
    if (!(index && unknowns_[*index].is_parameter) &&
        theory_.is_below(sought_, family_of(terms_, binders[i])))
      return false;
  }
  return true;
}

}  // namespace lfdb::metatheory
