#include "eunoia/proofs/step_check.h"

#include <fmt/core.h>

#include "print/count.h"

namespace lfdb::eunoia {
namespace {

using Shown = std::vector<std::pair<std::string, Term>>;

class StepCheck {
 public:
  StepCheck(Facts& facts, const Rule& rule, const Application& step)
      : facts_(facts),
        evaluator_(facts.evaluator),
        rule_(rule),
        schema_(rule.condition.schema),
        step_(step),
        frame_(rule.condition.code.frame_size(), Term::None) {}

  Facts::Derived run() {
    match_assumption();
    schema_.gatherer == Term::None ? match_premises() : match_premise_list();
    match_arguments();
    if (schema_.is_explicit) {
      if (step_.stated == Term::None) refuse("needs the step to state its conclusion");
      if (!matches(rule_.condition.conclusion, step_.stated))
        refuse("does not conclude a formula of this form",
               {{"pattern", schema_.conclusion}, {"stated", step_.stated}});
    }
    const Facts::Derived derived =
        facts_.derive(rule_.condition, TermSpan(frame_).first(schema_.parameters.size()));
    if (derived.unmet) refuse_requirement(*derived.unmet);
    if (derived.conclusion == Term::None)
      refuse("does not apply: its conclusion does not evaluate",
             with_parameters({{"conclusion", schema_.conclusion}}));
    if (derived.fact == Term::None)
      refuse("gives something that is not a well-sorted formula",
             {{"it gives", derived.conclusion}});
    if (step_.stated != Term::None && step_.stated != derived.conclusion)
      refuse("proves something else",
             {{"it proves", derived.conclusion}, {"stated", step_.stated}});
    return derived;
  }

 private:
  bool matches(Code::Label pattern, Term value) {
    return evaluator_.match(rule_.condition.code, pattern, value, frame_);
  }

  [[noreturn]] void refuse(std::string_view complaint, Shown shown = {}) const {
    Problem problem(step_.span, fmt::format("the rule `{}` {}", step_.rule_name.text, complaint));
    problem.exhibits.terms = std::move(shown);
    throw std::move(problem);
  }

  // Adds the values that the first term's parameters have so far.
  Shown with_parameters(Shown shown) const {
    TermList roots;
    for (const auto& [label, term] : shown) roots.push_back(term);
    for (const Term parameter : evaluator_.parameters_in(roots)) {
      const Term value =
          frame_[std::ranges::find(schema_.parameters, parameter) - schema_.parameters.begin()];
      if (value != Term::None)
        shown.emplace_back(
            "with " + evaluator_.literals.bytes(evaluator_.terms()[parameter].first[0]), value);
    }
    return shown;
  }

  void match_assumption() {
    if ((schema_.assumption == Term::None) != (step_.assumption == Term::None))
      refuse(step_.assumption == Term::None ? "discharges an assumption, so it needs `step-pop`"
                                            : "discharges no assumption, so it needs `step`");
    if (step_.assumption != Term::None && !matches(rule_.assumption, step_.assumption))
      refuse("does not discharge an assumption of this form",
             {{"pattern", schema_.assumption}, {"found", step_.assumption}});
  }

  void match_premises() {
    if (step_.premises.size() != rule_.premises.size())
      refuse(fmt::format("takes {}, not {}", count_of(rule_.premises.size(), "premise"),
                         step_.premises.size()));
    for (std::size_t i = 0; i < rule_.premises.size(); ++i) {
      if (matches(rule_.premises[i], step_.premises[i])) continue;
      refuse(fmt::format("does not take `{}` as premise {}", step_.premise_names[i].text, i + 1),
             with_parameters({{"pattern", schema_.premises[i]}, {"found", step_.premises[i]}}));
    }
  }

  void match_premise_list() {
    const Term gathered = evaluator_.written_application(schema_.gatherer, step_.premises);
    if (gathered == Term::None || !evaluator_.is_value(gathered))
      refuse("cannot gather these premises", {{"operator", schema_.gatherer}});
    if (!matches(rule_.premises[0], gathered))
      refuse("does not take these premises",
             with_parameters({{"pattern", schema_.premises[0]}, {"found", gathered}}));
    if (!rule_.gathering.is_direct)
      frame_[schema_.parameters.size() - 1] = list_of(evaluator_, step_.premises);
  }

  void match_arguments() {
    if (step_.arguments.size() != rule_.arguments.size())
      refuse(fmt::format("takes {}, not {}", count_of(rule_.arguments.size(), "argument"),
                         step_.arguments.size()));
    for (std::size_t i = 0; i < rule_.arguments.size(); ++i) {
      if (matches(rule_.arguments[i], step_.arguments[i])) continue;
      refuse(fmt::format("does not take this as argument {}", i + 1),
             with_parameters({{"pattern", schema_.arguments[i]}, {"found", step_.arguments[i]}}));
    }
  }

  [[noreturn]] void refuse_requirement(std::size_t number) {
    Shown shown = {{"this", schema_.requirements[2 * number]},
                   {"must be", schema_.requirements[2 * number + 1]}};
    shown = with_parameters(std::move(shown));
    bool is_stuck = false;
    for (const std::size_t side : {0, 1}) {
      const Term value = evaluator_.run(rule_.condition.code,
                                        rule_.condition.requirements[2 * number + side], frame_);
      is_stuck |= value == Term::None;
      if (value != Term::None && (evaluator_.traits(shown[side].second) & Symbols::kComputes) != 0)
        shown.emplace_back(side == 0 ? "but it is" : "which is", value);
    }
    refuse(fmt::format("does not apply: requirement {} {}", number + 1,
                       is_stuck ? "does not evaluate" : "is not met"),
           std::move(shown));
  }

  Facts& facts_;
  Evaluator& evaluator_;
  const Rule& rule_;
  const Schema& schema_;
  const Application& step_;
  Frame frame_;
};

}  // namespace

std::unique_ptr<Rule> load_rule(Facts& facts, ConstantId id, Span span) {
  Evaluator& evaluator = facts.evaluator;
  Facts::Condition* condition = facts.condition(condition_of(evaluator, id));
  if (condition == nullptr) throw Problem(span, "this constant is no rule of Eunoia");
  const Schema& schema = condition->schema;
  auto rule = std::make_unique<Rule>(Rule{id, *condition, trust_of(evaluator, id)});
  if (schema.gatherer != Term::None) rule->gathering = gathering_of(evaluator, schema);
  for (const Term pattern : schema.premises)
    rule->premises.push_back(condition->code.compile(pattern));
  for (const Term pattern : schema.arguments)
    rule->arguments.push_back(condition->code.compile(pattern));
  if (schema.assumption != Term::None)
    rule->assumption = condition->code.compile(schema.assumption);
  return rule;
}

Facts::Derived apply_rule(Facts& facts, const Rule& rule, const Application& application) {
  return StepCheck(facts, rule, application).run();
}

}  // namespace lfdb::eunoia
