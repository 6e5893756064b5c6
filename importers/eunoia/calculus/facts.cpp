#include "eunoia/calculus/facts.h"

#include "oracle/registry.h"
#include "term/limits.h"

namespace lfdb::eunoia {
namespace {

// Part of the oracle's identity: change it when a result could change.
constexpr std::uint32_t kEvaluatorVersion = 1;

class FactOracle final : public BuiltinOracle {
 public:
  explicit FactOracle(std::function<Facts&()> facts)
      : BuiltinOracle(Hasher().text("eunoia").number(kEvaluatorVersion).finish()),
        facts_(std::move(facts)) {}

  bool is_instant() const override { return true; }
  Basis basis(const Judgement& /*judgement*/) override {
    return {.searched = {facts_().evaluator.id(Word::Binding)}};
  }

  Reply ask(const Judgement& judgement) override {
    try {
      return {facts_().hold(judgement.subject) ? Outcome::Holds : Outcome::Fails};
    } catch (const Undecided& reason) {
      return {Outcome::Unknown, reason.what()};
    }
  }

 private:
  std::function<Facts&()> facts_;
};

}  // namespace

Term Schema::encode(const Vocabulary& vocabulary) const {
  const auto optional = [&](Term term) {
    return term == Term::None ? vocabulary.make(Word::Nothing) : term;
  };
  const auto flag = [&](bool value) { return vocabulary.make(value ? Word::True : Word::False); };
  return vocabulary.make(Word::Schema, {vocabulary.chain(parameters), optional(assumption),
                                        vocabulary.chain(premises), optional(gatherer),
                                        vocabulary.chain(arguments), vocabulary.chain(requirements),
                                        conclusion, flag(is_explicit), flag(is_trusted)});
}

std::optional<Schema> Schema::of(const Vocabulary& vocabulary, ConstantId condition) {
  const Terms& terms = vocabulary.terms();
  if (vocabulary.signature()[condition].role != Role::Object) return std::nullopt;
  std::size_t arity = 0;
  Node type = terms[vocabulary.signature().classifier(condition)];
  for (; type.form == Form::Pi; type = terms[type.body()]) ++arity;
  if (vocabulary.word(type) != Word::Rule || vocabulary.word(type.body()) != Word::Schema ||
      type.loose > 0)
    return std::nullopt;
  const TermSpan fields = terms[type.body()].children();
  const auto optional = [&](Term term) {
    return vocabulary.word(term) == Word::Nothing ? Term::None : term;
  };
  Schema schema{vocabulary.items(fields[0]),
                optional(fields[1]),
                vocabulary.items(fields[2]),
                optional(fields[3]),
                vocabulary.items(fields[4]),
                vocabulary.items(fields[5]),
                fields[6],
                vocabulary.word(fields[7]) == Word::True,
                vocabulary.word(fields[8]) == Word::True};
  const bool is_well_formed = arity == schema.parameters.size() + 1 &&
                              schema.requirements.size() % 2 == 0 &&
                              schema.encode(vocabulary) == type.body();
  return is_well_formed ? std::optional(std::move(schema)) : std::nullopt;
}

void Facts::begin_task() {
  if (evaluator.refuel()) known_ = {};
}

Facts::Condition* Facts::condition(ConstantId id) {
  if (const auto found = conditions_.find(id); found != conditions_.end())
    return found->second.get();
  std::optional<Schema> schema = Schema::of(evaluator, id);
  if (!schema) return nullptr;
  auto made = std::make_unique<Condition>(Condition{id, std::move(*schema), Code(evaluator)});
  for (const Term parameter : made->schema.parameters) {
    const std::size_t place = made->code.frame_size();
    if (!is_parameter(evaluator.word(parameter)) ||
        made->code[made->code.compile(parameter)].operand != place)
      return nullptr;
  }
  for (const Term side : made->schema.requirements)
    made->requirements.push_back(made->code.compile(side));
  made->conclusion = made->code.compile(made->schema.conclusion);
  return (conditions_[id] = std::move(made)).get();
}

Facts::Derived Facts::derive(const Condition& condition, TermSpan parameters) {
  Frame frame(parameters.begin(), parameters.end());
  frame.resize(condition.code.frame_size(), Term::None);
  for (std::size_t i = 0; i < condition.requirements.size(); i += 2) {
    const Term left = evaluator.run(condition.code, condition.requirements[i], frame);
    if (left == Term::None ||
        left != evaluator.run(condition.code, condition.requirements[i + 1], frame))
      return {.unmet = i / 2};
  }
  const Term conclusion = evaluator.run(condition.code, condition.conclusion, frame);
  if (conclusion == Term::None || evaluator.sort_of(conclusion) != evaluator.make(Word::Bool))
    return {.conclusion = conclusion};
  frame.resize(parameters.size());
  frame.push_back(conclusion);
  const Term fact = evaluator.terms().make(Form::Constant, index_of(condition.id), frame);
  known_.add(fact, 1);
  return {fact, conclusion};
}

bool Facts::hold(Term fact) {
  begin_task();
  if (known_[fact] != 0) return true;
  guard_stack();
  if (!holds(fact)) return false;
  known_.add(fact, 1);
  return true;
}

bool Facts::holds(Term fact) {
  const Node node = evaluator.terms()[fact];
  const Word word = evaluator.word(node);
  if (word == Word::Both) return hold(node.first[0]) && hold(node.first[1]);
  const Condition* rule = node.form == Form::Constant ? condition(node.constant()) : nullptr;
  if (word != Word::Sorted && (rule == nullptr || node.arity != rule->schema.parameters.size() + 1))
    throw Undecided("this is no fact of sorts or of a rule");
  for (const Term part : node.children()) require_eunoia(evaluator, part);
  if (word == Word::Sorted) return evaluator.sort_of(node.first[0]) == node.first[1];
  return std::ranges::all_of(node.children(),
                             [&](Term part) { return evaluator.is_value(part); }) &&
         derive(*rule, node.children().first(node.arity - 1)).fact == fact;
}

std::unique_ptr<Oracle> make_oracle(std::function<Facts&()> facts) {
  return std::make_unique<FactOracle>(std::move(facts));
}

}  // namespace lfdb::eunoia
