#include "lfsc/side_conditions/evaluator.h"

#include <algorithm>
#include <charconv>

#include <gmpxx.h>

#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb::lfsc {
namespace {

// The sum or product of two such integers fits a machine word.
constexpr std::size_t kSmallDigits = 9;
constexpr std::size_t kMostDigits = 1'000'000;

}  // namespace

Term Evaluator::run(const Program& program, TermSpan arguments) {
  if (arguments.size() != program.parameters.size()) return Term::None;
  const std::pair<const Program*, Term> key(&program, tuple(arguments));
  if (const auto found = runs_.find(key); found != runs_.end()) return found->second;
  spent_ = 0;
  marks_.clear();
  calls_.clear();
  slots_.assign(arguments.begin(), arguments.end());
  slots_.resize(program.slots);
  Term result = Term::None;
  try {
    result = evaluate(program.body, 0);
  } catch (const UndefinedSubstitution&) {
    // It applied something that is not a function, which is a failure like any other.
  }
  if (spent_ > fuel_) throw OutOfFuel();
  return runs_[key] = result;
}

Term Evaluator::evaluate_compound(const Code& start, std::size_t frame) {
  guard_stack();
  for (const Code* code = &start; code != nullptr;) {
    switch (code->op) {
      case Op::Value:
      case Op::Local:
        return evaluate(*code, frame);
      case Op::Construct:
      case Op::Apply:
        return build(*code, frame);
      case Op::Call:
        return call(*code, frame);
      case Op::Let: {
        const Term value = evaluate(code->parts[0], frame);
        slots_[frame + code->operand] = value;
        code = value == Term::None ? nullptr : &code->parts[1];
        break;
      }
      case Op::Do: {
        const auto fails = [&](const Code& step) { return evaluate(step, frame) == Term::None; };
        code = std::any_of(code->parts.begin(), code->parts.end() - 1, fails) ? nullptr
                                                                              : &code->parts.back();
        break;
      }
      case Op::Match:
        code = choose_case(*code, frame);
        break;
      case Op::Case:
      case Op::Fail:
        return Term::None;
      case Op::Add:
      case Op::Multiply:
      case Op::Divide:
      case Op::Negate:
      case Op::ToRational:
        return calculate(*code, frame);
      case Op::IfNegative:
      case Op::IfZero:
      case Op::IfEqual:
      case Op::Compare:
      case Op::IfMarked:
        code = choose_branch(*code, frame);
        break;
      case Op::Mark: {
        const Term symbol = evaluate(code->parts[0], frame);
        if (!is_symbol(symbol)) return Term::None;
        marks_[symbol] ^= std::uint32_t{1} << code->operand;
        return symbol;
      }
    }
  }
  return Term::None;
}

const Code* Evaluator::choose_case(const Code& match, std::size_t frame) {
  const Term value = evaluate(match.parts[0], frame);
  if (value == Term::None) return nullptr;
  const Node node = terms_[value];
  for (const Code& branch : std::span(match.parts).subspan(1)) {
    const Code& pattern = branch.parts.front();
    if (branch.parts.size() == 1) return &branch.parts.back();
    if (pattern.op == Op::Local) {
      if (evaluate(pattern, frame) == value) return &branch.parts.back();
    } else if (node.form == Form::Constant && node.head == pattern.operand &&
               node.arity >= pattern.parts.size()) {
      for (std::size_t i = 0; i < pattern.parts.size(); ++i)
        slots_[frame + branch.operand + i] = node.first[i];
      return &branch.parts.back();
    }
  }
  return nullptr;
}

const Code* Evaluator::choose_branch(const Code& conditional, std::size_t frame) {
  const Term left = evaluate(conditional.parts[0], frame);
  const bool binary = conditional.parts.size() == 4;
  const Term right = binary && left != Term::None ? evaluate(conditional.parts[1], frame) : left;
  if (right == Term::None) return nullptr;
  bool holds = left == right;
  if (conditional.op == Op::Compare || conditional.op == Op::IfMarked) {
    if (!is_symbol(left) || !is_symbol(right)) return nullptr;
    holds = binary ? precedes(terms_[left], terms_[right])
                   : (marks_[left] >> conditional.operand & 1) != 0;
  } else if (!binary) {
    if (!is_literal(terms_[left].form)) return nullptr;
    holds = terms_.numeral(left).front() == (conditional.op == Op::IfZero ? '0' : '-');
  }
  return &conditional.parts.rbegin()[holds ? 1 : 0];
}

Term Evaluator::call(const Code& code, std::size_t frame) {
  if (!spend(1)) return Term::None;
  const Program& callee = *code.callee;
  const std::size_t top = slots_.size();
  // A term whose weight has saturated may be a tree far larger than its DAG.
  bool remembered = callee.is_function;
  for (const Code& part : code.parts) {
    const Term argument = evaluate(part, frame);
    if (argument == Term::None) return argument;
    remembered |= terms_[argument].weight == UINT16_MAX && !callee.uses_marks;
    slots_.push_back(argument);
  }
  const std::pair<const Program*, Term> key(
      &callee, remembered ? tuple(std::span(slots_).subspan(top)) : Term::None);
  const auto found = remembered ? calls_.find(key) : calls_.end();
  Term result = found == calls_.end() ? Term::None : found->second;
  if (result == Term::None) {
    slots_.resize(top + callee.slots);
    result = evaluate(callee.body, top);
    if (remembered) calls_[key] = result;
  }
  slots_.resize(top);
  return result;
}

Term Evaluator::build(const Code& code, std::size_t frame) {
  TermList parts;
  for (const Code& part : code.parts) {
    parts.push_back(evaluate(part, frame));
    if (parts.back() == Term::None) return Term::None;
  }
  if (!spend(1)) return Term::None;
  if (code.op == Op::Construct) return terms_.make(Form::Constant, code.operand, parts);
  return eliminate(terms_, parts.front(), TermSpan(parts).subspan(1));
}

Term Evaluator::calculate(const Code& code, std::size_t frame) {
  const Term left = evaluate(code.parts[0], frame);
  const Term right =
      code.parts.size() == 2 && left != Term::None ? evaluate(code.parts[1], frame) : left;
  if (right == Term::None || !is_literal(terms_[left].form) ||
      terms_[left].form != terms_[right].form) {
    return Term::None;
  }
  const std::string_view a = terms_.numeral(left);
  const std::string_view b = terms_.numeral(right);
  if (terms_[left].form != Form::Integer || std::max(a.size(), b.size()) > kSmallDigits ||
      code.op == Op::Divide || code.op == Op::ToRational) {
    return calculate_exactly(code.op, left, right);
  }
  std::int64_t x = 0;
  std::int64_t y = 0;
  std::from_chars(a.begin(), a.end(), x);
  std::from_chars(b.begin(), b.end(), y);
  return integer(code.op == Op::Add ? x + y : code.op == Op::Multiply ? x * y : -x);
}

Term Evaluator::calculate_exactly(Op op, Term left, Term right) {
  const std::size_t digits = terms_.numeral(left).size() + terms_.numeral(right).size();
  if (digits > kMostDigits) throw LimitExceeded("a number has more than a million digits");
  if (!spend(digits)) return Term::None;
  const Form form = op == Op::ToRational ? Form::Rational : terms_[left].form;
  mpq_class value(std::string(terms_.numeral(left)), 10);
  const mpq_class other(std::string(terms_.numeral(right)), 10);
  if (op == Op::Add) value += other;
  if (op == Op::Multiply) value *= other;
  if (op == Op::Negate) value = -value;
  if (op == Op::Divide) {
    if (other == 0) return Term::None;
    value /= other;
  }
  if (form == Form::Rational) return terms_.literal(form, value.get_str());
  mpz_class floor;
  mpz_fdiv_q(floor.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return terms_.literal(form, floor.get_str());
}

Term Evaluator::integer(std::int64_t value) {
  const auto [place, is_new] = integers_.try_emplace(value);
  if (is_new) place->second = terms_.literal(Form::Integer, std::to_string(value));
  return place->second;
}

bool Evaluator::is_symbol(Term term) const {
  if (term == Term::None) return false;
  const Node node = terms_[term];
  return node.arity == 0 && (node.form == Form::Constant || node.form == Form::Variable);
}

bool Evaluator::precedes(const Node& left, const Node& right) const {
  if (left.form != right.form) return left.form == Form::Constant;
  if (left.form == Form::Variable) return left.head > right.head;
  return signature_[left.constant()].address < signature_[right.constant()].address;
}

bool Evaluator::spend(std::uint64_t steps) { return (spent_ += steps) <= fuel_; }

}  // namespace lfdb::lfsc
