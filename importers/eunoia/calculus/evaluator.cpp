// Running compiled code, and calling programs.
#include "eunoia/calculus/evaluator.h"

#include <fmt/core.h>

#include "term/limits.h"

namespace lfdb::eunoia {
namespace {

using Opcode = Code::Instruction::Kind;

// Between tasks, more results than this are forgotten, so that the table stays in the cache.
constexpr std::size_t kMostKeptResults = 100'000;

bool is_choice(const Code::Instruction& instruction) {
  return instruction.word == Word::Ite || instruction.word == Word::Requires;
}

}  // namespace

Evaluator::Evaluator(const Environment& environment, std::uint64_t fuel)
    : Symbols(environment.signature),
      environment_(environment),
      true_(make(Word::True)),
      false_(make(Word::False)),
      allowance_(fuel),
      addresses_(environment.signature) {}

void Evaluator::run_dry() { throw Undecided("evaluation is out of fuel"); }

void Evaluator::recur_too_deeply() {
  throw Undecided(fmt::format("evaluation is out of fuel: calls nest {} deep", kDeepestCall));
}

bool Evaluator::refuel() {
  fuel_ = allowance_;
  depth_ = 0;
  if (results_.size() > kMostKeptResults) results_.erase(results_.begin(), results_.end());
  const Scope::Watch unobserved(environment_.scope, nullptr);
  const std::span<const ConstantId> clauses = environment_.scope.clauses(id(Word::Binding));
  if (clauses.size() == bound_) return false;
  for (; bound_ < clauses.size(); ++bound_) {
    const Node type = terms()[signature().classifier(clauses[bound_])];
    if (word(type) == Word::Binding) bindings_.try_emplace(type.first[0], type.first[1]);
  }
  programs_.clear();
  results_.clear();
  sorts_.clear();
  applied_sorts_.clear();
  lists_ = {};
  return true;
}

Term Evaluator::binding(Term key) const {
  const auto found = bindings_.find(key);
  return found == bindings_.end() ? Term::None : found->second;
}

bool Evaluator::match(const Code& code, Code::Label pattern, Term value, Frame& frame) {
  const Code::Instruction& instruction = code[pattern];
  if (instruction.kind == Opcode::Value) return index_of(value) == instruction.operand;
  if (instruction.kind == Opcode::Parameter) {
    Term& place = frame[instruction.operand];
    if (place == Term::None) place = value;
    return place == value;
  }
  const Node node = terms()[value];
  if (instruction.kind != Opcode::Build || node.head != instruction.operand) return false;
  spend(1);
  guard_stack();
  const std::span<const Code::Label> parts = code.operands(instruction);
  return match(code, parts[0], node.first[0], frame) && match(code, parts[1], node.first[1], frame);
}

Term Evaluator::run(const Code& code, Code::Label label, Frame& frame) {
  const Code::Instruction& instruction = code[label];
  if (instruction.kind == Opcode::Value) return Term{instruction.operand};
  if (instruction.kind == Opcode::Parameter) return frame[instruction.operand];
  if (instruction.shared_at == Code::kUnshared) return run_unshared(code, instruction, frame);
  Term& result = frame[instruction.shared_at];
  return result != Term::None ? result : result = run_unshared(code, instruction, frame);
}

Term Evaluator::run_unshared(const Code& code, const Code::Instruction& instruction, Frame& frame) {
  spend(1);
  guard_stack();
  if (instruction.kind == Opcode::Stuck) return Term::None;
  if (is_choice(instruction)) {
    const std::optional<Code::Label> chosen = choose(code, instruction, frame);
    return chosen ? run(code, *chosen, frame) : Term::None;
  }
  TermList values;
  if (instruction.kind == Opcode::Operate) {
    for (const Code::Label operand : code.operands(instruction))
      values.push_back(run(code, operand, frame));
    return compute(instruction.word, values);
  }
  if (!run_all(code, instruction, frame, values)) return Term::None;
  return instruction.kind == Opcode::Build
             ? terms().make(Form::Constant, instruction.operand, values)
             : call(ConstantId{instruction.operand}, values);
}

bool Evaluator::run_all(const Code& code, const Code::Instruction& instruction, Frame& frame,
                        TermList& values) {
  for (const Code::Label operand : code.operands(instruction)) {
    if (values.emplace_back(run(code, operand, frame)) == Term::None) return false;
  }
  return true;
}

// The operand that an `eo::ite` or an `eo::requires` comes to, unless it is stuck.
std::optional<Code::Label> Evaluator::choose(const Code& code, const Code::Instruction& instruction,
                                             Frame& frame) {
  const std::span<const Code::Label> operands = code.operands(instruction);
  const Term first = run(code, operands[0], frame);
  if (instruction.word == Word::Requires) {
    if (first != Term::None && first == run(code, operands[1], frame)) return operands[2];
  } else if (first == true_ || first == false_) {
    return operands[first == true_ ? 1 : 2];
  }
  return std::nullopt;
}

Evaluator::CallKey Evaluator::key_of(ConstantId function, TermSpan arguments) const {
  CallKey key = {index_of(function), UINT32_MAX, UINT32_MAX, UINT32_MAX};
  for (std::size_t i = 0; i < std::min<std::size_t>(arguments.size(), 3); ++i)
    key.at(i + 1) = index_of(arguments[i]);
  // No value is a pair, so these keys meet no others.
  for (std::size_t i = 3; i < arguments.size(); ++i)
    key[3] = index_of(make(Word::Pair, {Term{key[3]}, arguments[i]}));
  return key;
}

Term Evaluator::call(ConstantId program, TermSpan arguments) {
  const CallKey key = key_of(program, arguments);
  if (const auto found = results_.find(key); found != results_.end()) return found->second;
  if (++depth_ > kDeepestCall) recur_too_deeply();
  const Term result = rewrite(program, arguments);
  --depth_;
  results_.emplace(key, result);
  return result;
}

// A call in tail position takes no stack.
Term Evaluator::rewrite(ConstantId callee, TermSpan arguments) {
  Frame frame;
  for (TermList values;; arguments = values) {
    const Case* chosen = matching_case(program(callee), arguments, frame);
    if (chosen == nullptr) return Term::None;
    const Code& code = *chosen->code;
    std::optional<Code::Label> result = chosen->labels.back();
    while (result && is_choice(code[*result])) result = choose(code, code[*result], frame);
    if (!result) return Term::None;
    if (code[*result].kind != Opcode::Call) return run(code, *result, frame);
    values.clear();
    if (!run_all(code, code[*result], frame, values)) return Term::None;
    callee = ConstantId{code[*result].operand};
  }
}

const Evaluator::Case* Evaluator::matching_case(Program& program, TermSpan arguments,
                                                Frame& frame) {
  spend(1 + program.cases.size() / 64);
  const Term head =
      program.selector < arguments.size() ? head_of(arguments[program.selector]) : Term::None;
  for (std::size_t i = 0; i < program.cases.size(); ++i) {
    if (program.heads[i] != head && program.heads[i] != Term::None) continue;
    Case& tried = program.cases[i];
    if (tried.code == nullptr) {
      auto code = std::make_unique<Code>(*this, program.id);
      tried.labels.clear();
      for (const Term pattern : items(tried.patterns))
        tried.labels.push_back(code->compile(pattern));
      tried.labels.push_back(code->compile(tried.result));
      tried.code = std::move(code);
    }
    if (tried.labels.size() != arguments.size() + 1) continue;
    frame.assign(tried.code->frame_size(), Term::None);
    std::size_t matched = 0;
    while (matched < arguments.size() &&
           match(*tried.code, tried.labels[matched], arguments[matched], frame))
      ++matched;
    if (matched == arguments.size()) return &tried;
  }
  return nullptr;
}

Term Evaluator::head_of(Term term) const {
  const std::uint32_t apply = index_of(id(Word::Apply));
  for (Node node = terms()[term]; node.head == apply && node.arity == 2; node = terms()[term])
    term = node.first[0];
  return term;
}

Evaluator::Program& Evaluator::program(ConstantId id) {
  if (programs_.size() <= index_of(id)) programs_.resize(signature().size());
  if (programs_[index_of(id)] != nullptr) return *programs_[index_of(id)];
  const Term constant = terms().constant(id);
  const Symbol* described = symbol(constant);
  if (described == nullptr || !described->is_program()) throw Undecided("a call names no program");
  const Term cases =
      described->attribute == Word::Forward ? binding(constant) : described->argument;

  auto result = std::make_unique<Program>(Program{id});
  std::vector<std::vector<Term>> heads;  // by argument, then by case
  const TermList all = cases == Term::None ? TermList() : items(cases);
  for (const Term one : all) {
    if (word(one) != Word::Pair) throw Undecided("a program has a case of the wrong form");
    const TermList patterns = items(terms()[one].first[0]);
    if (heads.size() < patterns.size())
      heads.resize(patterns.size(), std::vector(all.size(), Term::None));
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      if (const Term head = head_of(patterns[i]); is_value(head))
        heads[i][result->cases.size()] = head;
    }
    result->cases.push_back({terms()[one].first[0], terms()[one].first[1]});
  }
  const auto best = std::ranges::min_element(
      heads, {}, [](const auto& column) { return std::ranges::count(column, Term::None); });
  result->selector = best - heads.begin();
  result->heads = best == heads.end() ? std::vector(all.size(), Term::None) : std::move(*best);
  return *(programs_[index_of(id)] = std::move(result));
}

}  // namespace lfdb::eunoia
