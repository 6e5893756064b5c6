// Names, and their application to arguments and holes.
#include <algorithm>

#include "kernel/eta.h"
#include "lfsc/reader/elaborator.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::lfsc {
namespace {

using Kind = Word::Kind;

bool takes_more(Form form) { return form == Form::Pi || is_lock(form); }

}  // namespace

Elaborator::Head Elaborator::head() {
  const std::uint32_t position = cursor_.position();
  if (cursor_.at(Kind::Open)) {
    const Typed function = infer();
    return {function.term, function.type, false};
  }
  if (cursor_.at(Kind::Close)) throw cursor_.unexpected("a term");
  if (cursor_.at(Kind::Hole)) throw problem(position, "a hole can stand only as an argument");
  const Word& name = cursor_.take();
  if (bound_[name.number] == 0) {
    Head& known = globals_[name.number];
    if (known.term == Term::None) known = global(name, position);
    return known;
  }
  const Local& local = locals_[bound_[name.number] - 1];
  if (local.kind == Local::Kind::Condition) {
    throw problem(position, "this names a side condition, which is not a term");
  }
  const std::uint32_t distance = depth() - local.depth;
  const Term type = local.type == Term::None ? local.type : shift(terms_, local.type, distance);
  if (local.kind == Local::Kind::Variable) return {terms_.variable(distance - 1), type};
  return {shift(terms_, local.term, distance), type, false};
}

Elaborator::Head Elaborator::global(const Word& name, std::uint32_t position) {
  if (name.is_numeral()) {
    const Term literal = numeral_of(terms_, name.text, cursor_.span_at(position));
    return {literal, Terms::type_of_literal(terms_[literal].form), false};
  }
  if (const Term builtin = builtin_named(name.text); builtin != Term::None) {
    return {builtin, builtin == Terms::type() ? Term::None : Terms::type(), false};
  }
  ConstantId id = surroundings_.resolve(name.text, Namespace::Constants);
  if (id == ConstantId::None) {
    throw undeclared(name.text, cursor_.span_at(position), surroundings_.environment.scope);
  }
  Head result{terms_.constant(id)};
  if (signature_[id].role == Role::Family) {
    const ConstantId conditions =
        surroundings_.resolve(conditions_name(name.text), Namespace::Constants);
    if (conditions != ConstantId::None) result.conditions = terms_.constant(id = conditions);
  }
  result.type = normalizer_.normal(signature_.classifier(id));
  return result;
}

Typed Elaborator::apply(const Head& head, const Expected* expected, std::uint32_t start,
                        bool has_arguments) {
  if ((head.type == Term::None || !takes_more(terms_[head.type].form)) &&
      (!has_arguments || cursor_.accept(Kind::Close))) {
    conform(expected, head.type, start);
    return {head.term, head.type};
  }
  if (head.type == Term::None) throw problem(start, "a kind takes no arguments");

  const std::uint32_t outer_holes = holes_.size();
  Application application{start, head.type};
  while (has_arguments && !cursor_.accept(Kind::Close)) {
    while (terms_[application.classifier].form == Form::Lock) add_unlock(application, false);
    add_argument(application, expected);
  }
  if (expected == nullptr || terms_[expected->pattern].form != Form::Lock) {
    while (terms_[application.classifier].form == Form::Lock) add_unlock(application, true);
  }
  resolve_arguments(application);
  Term type = instantiate(terms_, application.classifier, application.values);
  if (head.conditions != Term::None) {
    if (type != Terms::integer_type())
      throw problem(start, "a family with side conditions needs all its arguments");
    type = Terms::type();
  }
  conform(expected, type, start);
  resolve_arguments(application);

  const Typed result = assemble(head, application, holes_.resolve(type, depth()));
  const std::uint32_t loose =
      std::max({terms_[result.term].loose, terms_[result.type].loose, depth()});
  holes_.release(std::max(outer_holes, loose - depth()));
  return result;
}

void Elaborator::add_argument(Application& application, const Expected* expected) {
  const std::uint32_t position = cursor_.position();
  const Node pi = terms_[application.classifier];
  TermList& values = application.values;
  if (pi.form != Form::Pi) {
    throw problem(position, "this is one argument too many",
                  {{"what is applied has", instantiate(terms_, application.classifier, values)}});
  }
  Term argument = Term::None;
  Term value = Terms::type();  // if nothing depends on it
  if (cursor_.accept(Kind::Hole)) {
    argument = holes_.make(depth(), position);
    if (takes_more(terms_[pi.domain()].form)) {
      argument = eta_expand(signature_, argument, instantiate(terms_, pi.domain(), values));
    }
    value = argument;
  } else {
    const bool dependent = is_dependent(application.classifier);
    // What the whole must be may say what a last lambda assumes and proves.
    if (expected != nullptr && !dependent && terms_[pi.domain()].form == Form::Pi &&
        !takes_more(terms_[pi.body()].form) && terms_[pi.body()].form != Form::IntegerType) {
      resolve_arguments(application);
      values.push_back(value);
      conform(expected, instantiate(terms_, pi.body(), values), application.start);
      values.pop_back();
      resolve_arguments(application);
    }
    const Expected domain{pi.domain(), values};
    argument = term(&domain).term;
    if (dependent) value = normalizer_.normal(argument);
  }
  application.spine.push_back(argument);
  values.push_back(value);
  application.classifier = pi.body();
}

// A proof among the arguments may be large, so its holes wait for `finish`.
void Elaborator::resolve_arguments(Application& application) {
  auto value = application.values.begin();
  for (Term& argument : application.spine) {
    if (is_unlock(terms_[argument].form)) continue;
    const Term resolved = holes_.resolve(*value, depth());
    if (argument == *value) argument = resolved;
    *value++ = resolved;
  }
}

Typed Elaborator::assemble(const Head& head, Application& application, Term type) {
  TermList& spine = application.spine;
  if (!head.is_atomic) return {eliminate(terms_, head.term, spine), type};
  if (head.conditions != Term::None) {
    oblige(terms_.make(Form::Constant, terms_[head.conditions].head, spine));
    const auto opens = [&](Term item) { return is_unlock(terms_[item].form); };
    spine.erase(std::remove_if(spine.begin(), spine.end(), opens), spine.end());
  }
  const Node node = terms_[head.term];
  const Term atomic = terms_.make(node.form, node.head, spine);
  return {takes_more(terms_[type].form) ? eta_expand(signature_, atomic, type) : atomic, type};
}

bool Elaborator::is_dependent(Term pi) {
  const auto [place, is_new] = dependent_.try_emplace(pi);
  if (is_new) {
    const Term body = terms_[pi].body();
    place->second = std::ranges::count(free_variables(terms_, {&body, 1}), 0) > 0;
  }
  return place->second;
}

}  // namespace lfdb::lfsc
