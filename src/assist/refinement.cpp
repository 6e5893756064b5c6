#include "assist/refinement.h"

#include <fmt/core.h>

#include "analysis/subterms.h"
#include "print/lambda_names.h"
#include "print/term_printer.h"

namespace lfdb::assist {

Refinement::Refinement(const OpenStatement& statement, const std::vector<bool>& is_flexible)
    : evaluator(statement.environment.signature), statement_(statement) {
  const Env* env = nullptr;
  for (const OpenStatement::Implicit& implicit : statement.implicits()) {
    Value* type = evaluator.eval(evaluator.embed(implicit.type), env);
    Value* object = evaluator.variable(is_flexible[variables.size()] ? Tag::Meta : Tag::Free,
                                       {.type = {type}, .name = implicit.variable->name});
    variables.push_back({object, type});
    env = evaluator.extend(env, object);
  }
}

std::optional<Refinement::Goal> Refinement::introduce(Goal goal) {
  Closure type = evaluator.expose({goal.type});
  while (type.expression->tag == Tag::Pi) {
    Value* domain = evaluator.eval(type.expression->domain(), type.env);
    if (domain->tag == Tag::Condition) return std::nullopt;
    goal.context = evaluator.bind(goal.context, domain, nullptr, true);
    goal.object = evaluator.apply(goal.object, goal.context->parameter);
    type = evaluator.expose(evaluator.next(type, goal.context->parameter));
  }
  goal.type = evaluator.eval(type);
  return goal;
}

ConstantId Refinement::target_of(Value* type) {
  Closure end = evaluator.expose({type});
  while (end.expression->tag == Tag::Pi)
    end = evaluator.expose(evaluator.next(end, evaluator.argument_for(end.expression)));
  return end.expression->tag == Tag::Constant ? end.expression->constant() : ConstantId::None;
}

std::vector<Value*> Refinement::parameters_for(const Goal& goal) {
  std::vector<Value*> parameters;
  for (const Binder* entry = goal.context; entry != nullptr; entry = entry->parent) {
    if (entry->visible && target_of(entry->domain) == target_of(goal.type))
      parameters.push_back(entry->parameter);
  }
  return parameters;
}

const std::vector<ConstantId>& Refinement::constructors_of(ConstantId family) {
  const auto [place, is_new] = constructors_.try_emplace(family);
  if (!is_new || family == ConstantId::None) return place->second;
  const Environment& environment = statement_.environment;
  for (const ConstantId id : environment.scope.clauses(family)) {
    const Constant& constant = environment.signature[id];
    const ConstantId meant = statement_.lookup(constant.name, Namespace::Constants).id;
    // If the name means an earlier constant or none, this one is still to come.
    if (constant.role == Role::Object && meant != ConstantId::None && meant >= id)
      place->second.push_back(id);
  }
  return place->second;
}

Value* Refinement::type_of(Value* head) {
  return head->tag == Tag::Constant ? evaluator.classifier(head->constant())
                                    : evaluator.eval(head->variable->type);
}

// Judged by the families that constructors and kinds mention, which is wider than subordination.
bool Refinement::may_occur(ConstantId inner, ConstantId outer) {
  const auto [place, is_new] = families_within_.try_emplace(outer);
  const Signature& signature = evaluator.signature();
  if (is_new && outer != ConstantId::None) {
    Subterms subterms(signature.terms());
    place->second.insert(outer);
    for (std::vector pending = {outer}; !pending.empty();) {
      const ConstantId family = pending.back();
      pending.pop_back();
      std::vector roots = {signature.classifier(family)};
      if (is_transparent(signature[family].role)) roots.push_back(signature.body(family));
      for (const ConstantId id : constructors_of(family)) roots.push_back(signature.classifier(id));
      for (const ConstantId id : constants_among(signature.terms(), subterms.list(roots))) {
        if (is_family(signature[id].role) && place->second.insert(id).second) pending.push_back(id);
      }
    }
  }
  return place->second.contains(inner);
}

// The same context, with the parameters hidden that an object of the family cannot mention.
const Binder* Refinement::context_for(const Binder* context, ConstantId family) {
  if (context == nullptr) return nullptr;
  guard_stack();
  Binder copy = *context;
  copy.parent = context_for(context->parent, family);
  copy.visible = copy.visible && may_occur(target_of(copy.domain), family);
  copy.parameters = {};
  return evaluator.arena().make(copy);
}

Refinement::Outcome Refinement::refine(const Goal& goal, Value* head, std::vector<Goal>& subgoals) {
  const std::size_t implicit = head->tag == Tag::Constant
                                   ? statement_.environment.scope.display(head->constant()).implicit
                                   : 0;
  absl::InlinedVector<Value*, 16> arguments;
  absl::InlinedVector<Goal, 8> premises;
  bool is_locked = false;
  Closure type = evaluator.expose({type_of(head)});
  while (type.expression->tag == Tag::Pi) {
    Value* domain = evaluator.eval(type.expression->domain(), type.env);
    Value* argument = evaluator.key();
    if (domain->tag == Tag::Condition) {
      is_locked = true;
      if (!type.expression->has(Value::kSealed))
        argument = evaluator.meta(goal.context, {domain->domain()});
    } else {
      const Binder* context =
          goal.context == nullptr ? nullptr : context_for(goal.context, target_of(domain));
      argument = evaluator.meta(context, {domain});
      if (arguments.size() >= implicit && type.expression->has(Value::kDependent)) {
        subgoals.push_back({argument, domain, context});
      } else if (arguments.size() >= implicit) {
        premises.push_back({argument, domain, context});
      }
    }
    arguments.push_back(argument);
    type = evaluator.expose(evaluator.next(type, argument));
  }
  if (!unifier.unify(evaluator.eval(type), goal.type)) return Outcome::Clash;
  if (is_locked) return Outcome::Locked;
  subgoals.insert(subgoals.end(), premises.begin(), premises.end());
  return unifier.unify(goal.object, evaluator.respine(head, evaluator.keep(arguments))) &&
                 unifier.retry_all() == nullptr
             ? Outcome::Refined
             : Outcome::Clash;
}

std::string source_text(const OpenStatement& statement, Term term, Term type,
                        std::span<const std::string> variables,
                        std::span<const std::string> arguments) {
  const Environment& environment = statement.environment;
  LambdaNames lambdas(environment);
  lambdas.add_arguments(term);
  lambdas.add(term, type);
  for (std::size_t i = 0; i < arguments.size(); ++i) term = environment.terms[term].body();
  // Names are as of the statement, whatever comes after it.
  absl::flat_hash_map<ConstantId, std::string> shadowed;
  absl::flat_hash_set<std::string> taken;
  for (const ConstantId id :
       constants_among(environment.terms, Subterms(environment.terms).list({term}))) {
    const std::string_view name = environment.signature[id].name;
    taken.emplace(name);
    if (statement.lookup(name, Namespace::Constants).id != id)
      shadowed.emplace(id, fmt::format("%{}%", name));
  }
  for (const std::string& name : arguments) taken.erase(name);
  TermPrinter printer(environment, {.most_nodes = 100'000, .renamed = &shadowed, .taken = &taken},
                      &lambdas.hints());
  for (const std::string& name : variables) printer.bind(name.empty() ? "_" : name);
  for (const std::string& name : arguments) printer.bind(name.empty() ? "_" : name);
  const std::string text = printer.print(term);
  return text.find(' ') == std::string::npos ? text : "(" + text + ")";
}

}  // namespace lfdb::assist
