#include "oracle/case_studies/deduction_rules.h"

#include <bit>

#include <fmt/core.h>

#include "analysis/binders.h"
#include "analysis/families.h"
#include "term/content_address.h"
#include "term/normalizer.h"

namespace lfdb {
namespace {

// The position of a formula such as `false`, which is no argument of the connective.
constexpr std::uint32_t kConstantPosition = 1U << (Fit::kPositions - 1);

}  // namespace

const DeductionRule& DeductionRules::of(ConstantId id) {
  if (const auto found = rules_.find(id); found != rules_.end()) return found->second;
  try {
    const Inference rule = inference(Normalizer(signature_).normal(signature_.classifier(id)));
    if (rule.result.judgement != apodictic_) throw Unrecognized("it has another judgement");
    if (std::ranges::count(rule.premises, generic_, &Sequent::judgement) > 0) {
      const Sequent& premise = rule.premises.front();
      if (rule.premises.size() > 1 || !premise.binders.empty() ||
          premise.conclusion != rule.result.conclusion)
        throw Unrecognized("it does more with a hypothesis than use it");
      return rules_[id] = {DeductionRule::Kind::Coercion, {{premise.argument}}};
    }
    const bool introduces = is_compound(rule.result.conclusion) || rule.premises.empty();
    return rules_[id] = introduces ? introduction(rule) : elimination(rule);
  } catch (const Unrecognized& reason) {
    throw Unrecognized(fmt::format("`{}` is neither an introduction nor an elimination: {}",
                                   signature_[id].name, reason.what()));
  }
}

void DeductionRules::require_assumption(ConstantId id) const {
  if (!inference(Normalizer(signature_).normal(signature_.classifier(id))).premises.empty())
    throw Unrecognized(
        fmt::format("`{}` makes a hypothesis out of a deduction", signature_[id].name));
}

DeductionRule DeductionRules::of_tuple(Term type) const {
  std::vector<Sequent> components;
  for (Node selector = terms_[terms_[type].domain()]; selector.form == Form::Pi;
       selector = terms_[selector.body()]) {
    const auto number = static_cast<std::uint32_t>(components.size());
    components.push_back(sequent(selector.domain(), number));
    components.back().argument = number;
    if (components.back().judgement != apodictic_)
      throw NoSkeleton("a component is not a deduction");
  }
  const auto is_plain = [](const Sequent& component) { return component.binders.empty(); };
  const bool branches = !std::ranges::all_of(components, is_plain);
  const auto major = std::ranges::find_if(components, [&](const Sequent& candidate) {
    return is_plain(candidate) && std::ranges::all_of(components, [&](const Sequent& other) {
             return &other == &candidate ||
                    (branches ? !is_plain(other)
                              : occurrences(other.conclusion, candidate.conclusion) != 0);
           });
  });
  if (major == components.end())
    throw Unrecognized("no component is the major premise of the others");
  std::rotate(components.begin(), major, major + 1);

  const Term principal = components.front().conclusion;
  DeductionRule rule{branches ? DeductionRule::Kind::Case : DeductionRule::Kind::Projection};
  for (const Sequent& component : components) {
    std::uint32_t assumed = 0;
    for (const Term hypothesis : component.hypotheses) {
      const std::uint32_t found = occurrences(hypothesis, principal);
      assumed |= found == 0 ? Fit::kAnywhere : found;
    }
    rule.premises.push_back({component.argument, component.binders, {assumed}});
    // What is given for a hypothesis is not what is concluded.
    const std::uint32_t given = occurrences(component.conclusion, principal);
    if (!branches && std::has_single_bit(given)) rule.fit.positions &= ~given;
  }
  return rule;
}

// Formulas and terms have families without indices. Anything else may be a judgement.
bool DeductionRules::is_syntax(Term type) const {
  return !is_indexed(signature_, target_family(signature_, type));
}

DeductionRules::Sequent DeductionRules::sequent(Term type, std::uint32_t depth) const {
  constexpr std::uint32_t kOrigin = 1U << 24;  // leaves room for the variables of the context
  Sequent result;
  const auto formula = [&](const Node& judgement) {
    const auto local = static_cast<std::uint32_t>(result.binders.size());
    return rename_variables(terms_, judgement.body(), [&](std::uint32_t index) {
      return (index < local ? 2 * kOrigin : kOrigin) + depth + local - index;
    });
  };
  Node node = terms_[type];
  for (; node.form == Form::Pi; node = terms_[node.body()]) {
    const Node domain = terms_[node.domain()];
    const bool hypothesis = domain.form == Form::Constant && domain.constant() == generic_;
    if (!hypothesis && !is_syntax(node.domain()))
      throw Unrecognized("a premise assumes something other than a hypothesis");
    if (hypothesis) result.hypotheses.push_back(formula(domain));
    result.binders.push_back(hypothesis);
  }
  if (node.form == Form::Constant &&
      (node.constant() == apodictic_ || node.constant() == generic_)) {
    result.judgement = node.constant();
    result.conclusion = formula(node);
  }
  return result;
}

DeductionRules::Inference DeductionRules::inference(Term type) const {
  Inference rule;
  std::uint32_t depth = 0;
  for (std::size_t argument = 0; terms_[type].form == Form::Pi || is_lock(terms_[type].form);
       ++argument) {
    const Node node = terms_[type];
    if (is_binder(node.form) && !is_syntax(node.domain())) {
      Sequent& premise = rule.premises.emplace_back(sequent(node.domain(), depth));
      premise.argument = argument;
      if (node.form != Form::Pi || premise.judgement == ConstantId::None)
        throw Unrecognized("a premise has another judgement");
    }
    depth += is_binder(node.form) ? 1 : 0;
    type = node.body();
  }
  rule.result = sequent(type, depth);
  return rule;
}

DeductionRule DeductionRules::introduction(const Inference& rule) {
  const Term principal = rule.result.conclusion;
  DeductionRule result{DeductionRule::Kind::Introduction};
  std::vector<Term> parts;
  for (const Sequent& premise : rule.premises) {
    parts.push_back(premise.conclusion);
    result.premises.push_back({premise.argument, premise.binders,
                               fit(principal, {&premise.conclusion, 1}, premise.hypotheses)});
  }
  result.fit = fit(principal, parts);
  return result;
}

DeductionRule DeductionRules::elimination(Inference rule) {
  std::vector<Sequent>& premises = rule.premises;
  const Term conclusion = rule.result.conclusion;
  const auto rest =
      std::stable_partition(premises.begin(), premises.end(), [&](const Sequent& premise) {
        return premises.size() == 1 ? terms_[premise.conclusion].form == Form::Constant
                                    : is_compound(premise.conclusion);
      });
  if (rest != premises.begin() + 1 || !premises[0].binders.empty())
    throw Unrecognized("it has no one major premise");
  const Term principal = premises[0].conclusion;
  const bool projects = position(conclusion, principal) != 0;
  DeductionRule result{projects ? DeductionRule::Kind::Projection : DeductionRule::Kind::Case,
                       {{premises[0].argument}}};
  std::vector<Term> minors;
  for (const Sequent& premise : std::span(premises).subspan(1)) {
    const Node own = terms_[premise.conclusion];
    if (projects ? !premise.binders.empty()
                 : own.form != Form::Variable || own.head != terms_[conclusion].head)
      throw Unrecognized("a minor premise is neither an argument nor a branch");
    minors.push_back(premise.conclusion);
    result.premises.push_back(
        {premise.argument, premise.binders, projects ? Fit{} : fit(principal, premise.hypotheses)});
  }
  if (projects) result.fit = fit(principal, {&conclusion, 1}, minors);
  return result;
}

// For what proves `parts` of the principal formula, under `hypotheses`.
Fit DeductionRules::fit(Term principal, std::span<const Term> parts,
                        std::span<const Term> hypotheses) {
  const std::vector<std::uint32_t> variables = free_variables(terms_, {&principal, 1});
  const Term pattern = rename_variables(terms_, principal, [&](std::uint32_t index) {
    return static_cast<std::uint32_t>(std::ranges::find(variables, index) - variables.begin());
  });
  Hasher hasher;
  hasher.address(TermAddresses(signature_).of(pattern)).number(parts.size());
  const auto add = [&](Term part) {
    const std::uint32_t found = position(part, principal);
    if (found == 0) throw Unrecognized("a formula is not a part of the principal one");
    hasher.number(found);
    return found;
  };
  Fit result{0};
  for (const Term part : parts) result.positions |= add(part);
  for (const Term part : hypotheses) add(part);
  if (fit_numbers_.size() == UINT16_MAX) throw Unrecognized("there are too many rules");
  result.number = fit_numbers_.try_emplace(hasher.finish(), fit_numbers_.size() + 1).first->second;
  return result;
}

// The bit of the first argument of the principal formula that mentions the head of `part`, or 0.
std::uint32_t DeductionRules::position(Term part, Term principal) const {
  const Node node = terms_[part];
  if (node.form != Form::Variable) return node.arity == 0 ? kConstantPosition : 0;
  const TermSpan arguments = terms_[principal].children();
  for (std::uint32_t i = 0; i < arguments.size() && i + 1 < Fit::kPositions; ++i) {
    if (std::ranges::count(free_variables(terms_, arguments.subspan(i, 1)), node.head) > 0)
      return 1U << i;
  }
  return 0;
}

// The bits of the arguments of the principal formula that are `part`.
std::uint32_t DeductionRules::occurrences(Term part, Term principal) const {
  const TermSpan arguments = is_compound(principal) ? terms_[principal].children() : TermSpan{};
  std::uint32_t found = 0;
  for (std::uint32_t i = 0; i < arguments.size() && i + 1 < Fit::kPositions; ++i) {
    if (arguments[i] == part) found |= 1U << i;
  }
  return found;
}

bool DeductionRules::is_compound(Term formula) const {
  return terms_[formula].form == Form::Constant && terms_[formula].arity > 0;
}

}  // namespace lfdb
