#include "oracle/variants.h"

#include "analysis/binders.h"
#include "analysis/domains.h"
#include "analysis/families.h"
#include "analysis/subterms.h"
#include "elab/readback.h"
#include "kernel/eta.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb {
namespace {

// Moves each variable of the judgement's terms from `first` on. `place` gives the new place in the
// context for an old one; an entry's own place has as many variables before it.
void move_variables(Terms& terms, Judgement& judgement, std::size_t first, std::size_t added,
                    absl::FunctionRef<std::size_t(std::size_t)> place) {
  const auto move = [&](Term& term, std::size_t size) {
    term = rename_variables(terms, term, [&](std::uint32_t index) {
      return static_cast<std::uint32_t>(size + added - 1 - place(size - 1 - index));
    });
  };
  for (std::size_t i = first; i < judgement.context.size(); ++i) move(judgement.context[i], i);
  move(judgement.subject, judgement.context.size());
  move(judgement.type, judgement.context.size());
}

}  // namespace

std::optional<Variant> Variants::of(const Judgement& given) {
  if (const std::size_t special = below(8); special < 2) {
    const std::optional<Judgement> found =
        special == 0 ? opened_theorem(given) : constant_function(given);
    if (found)
      return Variant{*found, special == 0 ? "an opaque theorem's body in the place" : "an instance",
                     special == 1};
  }
  const std::size_t choice = given.context.empty() ? 0 : below(6);
  const std::optional<Judgement> found = choice == 0   ? weakening(given)
                                         : choice == 1 ? permutation(given)
                                                       : instance(given);
  if (!found) return std::nullopt;
  return Variant{*found, choice == 0   ? "a weakening"
                         : choice == 1 ? "a permutation"
                                       : "an instance"};
}

// The new variable has the subject's type, or an earlier variable's, or any type without arguments.
std::optional<Judgement> Variants::weakening(const Judgement& given) {
  const std::size_t choice = below(given.context.size() + 2);
  std::size_t place = std::min(choice, given.context.size());
  Term type = choice < given.context.size() ? given.context[choice] : given.type;
  if (choice > given.context.size()) {
    const ConstantId id{static_cast<std::uint32_t>(below(environment_.signature.size()))};
    const ConstantId family =
        environment_.signature[id].role == Role::Family ? id : environment_.scope.family_of(id);
    if (family == ConstantId::None || environment_.signature[family].role != Role::Family ||
        is_indexed(environment_.signature, family))
      return std::nullopt;
    type = terms_.constant(family);
  }
  if (terms_[type].loose == 0) place = below(given.context.size() + 1);
  Judgement result = given;
  move_variables(terms_, result, place, 1,
                 [&](std::size_t old) { return old < place ? old : old + 1; });
  result.context.insert(result.context.begin() + static_cast<std::ptrdiff_t>(place), type);
  return result;
}

std::optional<Judgement> Variants::permutation(const Judgement& given) {
  if (given.context.size() < 2) return std::nullopt;
  const std::size_t first = below(given.context.size() - 1);
  if (std::ranges::count(free_variables(terms_, {&given.context[first + 1], 1}), 0) > 0)
    return std::nullopt;
  Judgement result = given;
  result.context[first] = rename_variables(terms_, given.context[first + 1],
                                           [](std::uint32_t index) { return index - 1; });
  result.context[first + 1] = shift(terms_, given.context[first], 1);
  move_variables(terms_, result, first + 2, 0, [&](std::size_t old) {
    return old == first ? old + 1 : old == first + 1 ? first : old;
  });
  return result;
}

// Puts the proof of one of its opaque theorems for it, everywhere.
std::optional<Judgement> Variants::opened_theorem(const Judgement& given) {
  const Term closed = given.close(terms_);
  Subterms subterms(terms_);
  const TermSpan parts = subterms.list({closed});
  std::vector<ConstantId> theorems = constants_among(terms_, parts);
  std::erase_if(theorems, [&](ConstantId id) {
    return environment_.signature[id].role != Role::Theorem ||
           operator_of(environment_.signature, id);
  });
  if (theorems.empty()) return std::nullopt;
  const ConstantId chosen = theorems[below(theorems.size())];
  const Term body = environment_.normalizer.normal(body_of_(chosen));
  std::vector<Term> opened;
  for (const Term part : parts) {
    const Node node = terms_[part];
    TermList children;
    for (const Term child : node.children()) children.push_back(opened[subterms.position(child)]);
    opened.push_back(node.form == Form::Constant && node.constant() == chosen
                         ? eliminate(terms_, body, children)
                         : terms_.make(node.form, node.head, children));
  }
  return Judgement::open(terms_, opened.back());
}

// Puts a function that drops its argument for a variable, and keeps only the variables that are
// still needed, as a check would.
std::optional<Judgement> Variants::constant_function(const Judgement& given) {
  if (given.context.empty()) return std::nullopt;
  const std::size_t place = below(given.context.size());
  const Node type = terms_[given.context[place]];
  if (type.form != Form::Pi || dependent_binders(terms_, given.context[place])[0])
    return std::nullopt;
  const Term result = instantiate(terms_, type.body(), Terms::type());
  const Term dropping = terms_.lambda(
      eta_expand(environment_.signature, terms_.variable(1), shift(terms_, result, 2)));
  Term closed = given.close(terms_);
  for (std::size_t i = 0; i <= place; ++i) closed = terms_[closed].body();
  closed = terms_.pi(result, instantiate(terms_, closed, {&dropping, 1}, 1));
  for (std::size_t i = place; i-- > 0;) closed = terms_.pi(given.context[i], closed);
  const Judgement found = Judgement::open(terms_, closed);
  return normalize_judgement(terms_, environment_.normalizer, found.predicate, found.context,
                             found.subject, found.type, false)
      .judgement;
}

// Each variable becomes a meta, and one of them is solved. Those that are left make the new
// context.
std::optional<Judgement> Variants::instance(const Judgement& given) {
  evaluator_.reset();
  Unifier unifier(evaluator_);
  std::vector<Value*> variables;
  const Env* env = nullptr;
  const auto value_of = [&](Term term) { return evaluator_.eval(evaluator_.embed(term), env); };
  for (const Term type : given.context) {
    variables.push_back(evaluator_.meta(nullptr, {value_of(type)}));
    env = evaluator_.extend(env, variables.back());
  }
  if (!refine(unifier, variables[below(variables.size())], variables) ||
      unifier.first_waiting() != nullptr)
    return std::nullopt;

  Readback readback(unifier);
  for (Value* variable : variables)
    readback.term(variable, evaluator_.eval(variable->variable->type));
  const Readback::Draft type = readback.classifier(value_of(given.type));
  const Readback::Draft subject = readback.term(value_of(given.subject), value_of(given.type));
  if (readback.defective() != nullptr) return std::nullopt;
  Normalizer& normalizer = environment_.normalizer;
  Judgement result{given.predicate};
  for (const Readback::OpenVariable& open : readback.context())
    result.context.push_back(normalizer.normal(open.type));
  result.subject = normalizer.normal(readback.finish(subject));
  result.type = normalizer.normal(readback.finish(type));
  return result;
}

// Solves it with a constant, another variable or one of its own arguments, applied to new metas.
bool Variants::refine(Unifier& unifier, Value* variable, Values others) {
  std::vector<Value*> heads(others.begin(), others.end());
  std::erase(heads, variable);
  const Binder* context = nullptr;
  Closure type = evaluator_.expose(variable->variable->type);
  for (; type.expression->tag == Tag::Pi;
       type = evaluator_.expose(evaluator_.next(type, context->parameter))) {
    if (type.expression->domain()->tag == Tag::Condition) return false;
    context = evaluator_.bind(context, evaluator_.eval(type.expression->domain(), type.env),
                              nullptr, true);
    variable = evaluator_.apply(variable, context->parameter);
    heads.push_back(context->parameter);
  }
  if (type.expression->tag != Tag::Constant) return false;
  const std::span<const ConstantId> constants =
      environment_.scope.clauses(type.expression->constant());
  const bool takes_constant = !constants.empty() && (heads.empty() || below(3) > 0);
  if (!takes_constant && heads.empty()) return false;
  Value* head = takes_constant ? evaluator_.make(Tag::Constant,
                                                 index_of(constants[below(constants.size())]), {})
                               : heads[below(heads.size())];
  Closure rest = evaluator_.expose(takes_constant ? Closure{evaluator_.classifier(head->constant())}
                                                  : head->variable->type);
  while (rest.expression->tag == Tag::Pi) {
    const Value* domain = rest.expression->domain();
    // Only an oracle could open a lock.
    if (domain->tag == Tag::Condition) return false;
    const bool is_number = domain->tag == Tag::Leaf;
    Value* argument =
        is_number
            ? evaluator_.embed(terms_.literal(
                  domain->id == static_cast<std::uint32_t>(Form::IntegerType) ? Form::Integer
                                                                              : Form::Rational,
                  std::to_string(below(4))))
            : evaluator_.meta(context, {rest.expression->domain(), rest.env});
    head = evaluator_.apply(head, argument);
    rest = evaluator_.expose(evaluator_.next(rest, argument));
  }
  return unifier.unify(evaluator_.eval(rest), evaluator_.eval(type)) &&
         unifier.unify(variable, head);
}

}  // namespace lfdb
