#include "lfsc/side_conditions/compiler.h"

#include <algorithm>

#include <absl/strings/numbers.h>

#include "kernel/eta.h"
#include "term/limits.h"

namespace lfdb::lfsc {
namespace {

using Kind = Word::Kind;

constexpr std::uint32_t kMarks = 32;
// Code is a tree that is also destroyed by recursion, which no guard can watch.
constexpr std::uint32_t kLongestProgram = 200'000;

// Of `markvar`, `markvar2` and so on, counting from 0.
std::optional<std::uint32_t> mark_named(std::string_view word, std::string_view stem) {
  if (!word.starts_with(stem)) return std::nullopt;
  const std::string digits(word.substr(stem.size()));
  std::uint32_t number = 1;
  if (!digits.empty() && !absl::SimpleAtoi(digits, &number)) return std::nullopt;
  return number - 1;
}

const absl::flat_hash_map<std::string_view, Code::Op>& operations() {
  using Op = Code::Op;
  static const absl::flat_hash_map<std::string_view, Op> table = {
      {"mp_add", Op::Add},       {"mp_mul", Op::Multiply},       {"mp_div", Op::Divide},
      {"mp_neg", Op::Negate},    {"mpz_to_mpq", Op::ToRational}, {"mp_ifneg", Op::IfNegative},
      {"mp_ifzero", Op::IfZero}, {"ifequal", Op::IfEqual},       {"compare", Op::Compare}};
  return table;
}

Code value_code(Term term, Term type) { return {Code::Op::Value, index_of(term), type}; }

}  // namespace

Compiler::Compiler(Environment& environment, Cursor& cursor, Program& program, Resolve resolve,
                   FindProgram find_program)
    : environment_(environment),
      terms_(environment.terms),
      cursor_(cursor),
      program_(program),
      resolve_(std::move(resolve)),
      find_program_(std::move(find_program)) {}

void Compiler::definition() {
  program_.name = cursor_.name("the name of the program").text;
  cursor_.open("the list of parameters");
  do {
    cursor_.open("a parameter, `(name type)`");
    const std::uint32_t position = cursor_.position();
    const Word& name = cursor_.name("the name of a parameter");
    if (slot_of(name) || resolve_(name.text, Namespace::Constants) != ConstantId::None) {
      throw problem(position, fmt::format("the parameter `{}` is declared already", name.text));
    }
    parameter(name, type());
    cursor_.close();
  } while (!cursor_.accept(Kind::Close));
  program_.result = type();
  body();
}

void Compiler::parameter(const Word& name, Term type) {
  program_.parameters.push_back(closed(type));
  bind(name, closed(type));
}

void Compiler::body() {
  if (cursor_.end_of(cursor_.position()) - cursor_.position() > kLongestProgram) {
    throw LimitExceeded(fmt::format("a program has more than {} tokens", kLongestProgram));
  }
  program_.body = expression(program_.result);
  if (program_.result == Term::None) program_.result = program_.body.type;
}

void Compiler::require_result(Term type, std::uint32_t position) const {
  require(program_.result, closed(type), position);
}

Code Compiler::expression() {
  guard_stack();
  const std::uint32_t start = cursor_.position();
  if (cursor_.peek().is_numeral()) {
    const Term literal = numeral_of(terms_, cursor_.take().text, cursor_.span_at(start));
    return value_code(literal, Terms::type_of_literal(terms_[literal].form));
  }
  if (!cursor_.accept(Kind::Open)) return identifier();
  Code code = compound(cursor_.name("an operation"));
  cursor_.close();
  return code;
}

Code Compiler::expression(Term type) {
  const std::uint32_t start = cursor_.position();
  Code code = expression();
  code.type = require(type, code.type, start);
  return code;
}

Code Compiler::number() {
  const std::uint32_t start = cursor_.position();
  Code code = expression();
  if (code.type != Terms::rational_type()) require(Terms::integer_type(), code.type, start);
  return code;
}

Code Compiler::symbol() {
  const std::uint32_t start = cursor_.position();
  Code code = expression();
  if (code.type != Term::None &&
      (terms_[code.type].form != Form::Constant || terms_[code.type].arity > 0)) {
    throw problem(start, "only an object of a declared type without arguments can have a mark");
  }
  return code;
}

Code Compiler::compound(const Word& head) {
  const std::uint32_t position = cursor_.position() - 1;
  if (const auto found = operations().find(head.text); found != operations().end()) {
    return found->second < Op::IfNegative ? arithmetic(found->second)
                                          : conditional(found->second, 0);
  }
  if (head.kind == Kind::Let) return let();
  if (head.kind == Kind::Negation) {
    if (!cursor_.peek().is_numeral()) throw cursor_.unexpected("a numeral");
    const Code literal = expression();
    return value_code(negated(terms_, Term{literal.operand}), literal.type);
  }
  if (head.text == "do") return sequence();
  if (head.text == "match") return match();
  if (head.text == "fail") return {Op::Fail, 0, type()};

  const std::optional<std::uint32_t> set = mark_named(head.text, "markvar");
  if (const auto mark = set ? set : mark_named(head.text, "ifmarked")) {
    if (*mark >= kMarks) throw problem(position, "marks are numbered from 1 to 32");
    if (program_.is_function && !set) throw problem(position, "a `function` cannot read marks");
    program_.uses_marks = true;
    if (!set) return conditional(Op::IfMarked, *mark);
    Code code{Op::Mark, *mark};
    code.type = code.parts.emplace_back(symbol()).type;
    return code;
  }
  if (head.text == program_.name) return call(program_);
  if (const Program* callee = find_program_(head.text)) return call(*callee);
  cursor_.seek(position);
  return cursor_.at(Kind::Close, 1) && builtin_named(head.text) != Term::None ? identifier()
                                                                              : application();
}

Code Compiler::arithmetic(Op op) {
  Code code{op};
  code.type =
      code.parts.emplace_back(op == Op::ToRational ? expression(Terms::integer_type()) : number())
          .type;
  if (op == Op::ToRational) code.type = Terms::rational_type();
  if (op < Op::Negate) code.type = code.parts.emplace_back(expression(code.type)).type;
  return code;
}

Code Compiler::conditional(Op op, std::uint32_t mark) {
  Code code{op, mark};
  code.parts.push_back(op == Op::IfMarked ? symbol() : op < Op::IfEqual ? number() : expression());
  if (op == Op::IfEqual) code.parts.push_back(expression(code.parts[0].type));
  if (op == Op::Compare) code.parts.push_back(expression());
  program_.compares |= op == Op::Compare;
  for (int branch = 0; branch < 2; ++branch)
    code.type = code.parts.emplace_back(expression(code.type)).type;
  return code;
}

Code Compiler::let() {
  const Word& name = cursor_.name("the name of a variable");
  Code code{Op::Let};
  code.operand = bind(name, code.parts.emplace_back(expression()).type);
  code.type = code.parts.emplace_back(expression()).type;
  locals_.pop_back();
  return code;
}

Code Compiler::sequence() {
  Code code{Op::Do};
  do {
    code.type = code.parts.emplace_back(expression()).type;
  } while (!cursor_.at(Kind::Close));
  return code;
}

Code Compiler::match() {
  Code code{Op::Match};
  code.parts.push_back(expression());
  do {
    const std::uint32_t position = cursor_.position();
    code.type = require(code.type, code.parts.emplace_back(match_case()).type, position);
  } while (!cursor_.at(Kind::Close));
  return code;
}

Code Compiler::match_case() {
  cursor_.open("a case, `(pattern result)`");
  Code code{Op::Case, static_cast<std::uint32_t>(locals_.size())};
  if (cursor_.peek().text == "default") {
    cursor_.take();
  } else {
    code.parts.push_back(pattern());
  }
  code.type = code.parts.emplace_back(expression()).type;
  locals_.resize(code.operand);
  cursor_.close();
  return code;
}

Code Compiler::pattern() {
  const std::uint32_t start = cursor_.position();
  const bool applied = cursor_.accept(Kind::Open);
  if (!applied && slot_of(cursor_.peek())) return identifier();
  const std::uint32_t position = cursor_.position();
  cursor_.name("a constructor");
  const ConstantId id = constant(position);
  if (is_transparent(environment_.signature[id].role)) {
    throw problem(position, "a pattern needs a constructor, and this is a definition");
  }
  Code code{Op::Construct, index_of(id)};
  Node type = terms_[environment_.normalizer.normal(environment_.signature.classifier(id))];
  for (; applied && type.form == Form::Pi && !cursor_.at(Kind::Close); type = terms_[type.body()]) {
    code.parts.push_back({Op::Local, bind(cursor_.name("a variable"), closed(type.domain()))});
  }
  if (type.form == Form::Pi || (applied && !cursor_.accept(Kind::Close))) {
    throw problem(start,
                  "this pattern does not have a variable for each argument of its constructor");
  }
  return code;
}

Code Compiler::call(const Program& callee) {
  const std::uint32_t start = cursor_.position() - 2;
  if (program_.is_function && !callee.is_function) {
    throw problem(start + 1, "a `function` can call other functions, but not a `program`");
  }
  program_.uses_marks |= callee.uses_marks;
  program_.compares |= callee.compares;
  Code code{Op::Call, 0, callee.result, {}, &callee};
  for (const Term type : callee.parameters) {
    if (!cursor_.at(Kind::Close)) code.parts.push_back(expression(type));
  }
  if (code.parts.size() != callee.parameters.size() || !cursor_.at(Kind::Close)) {
    throw problem(start,
                  fmt::format("`{}` takes {} arguments", callee.name, callee.parameters.size()));
  }
  return code;
}

Code Compiler::application() {
  const std::uint32_t position = cursor_.position();
  Code code{Op::Apply};
  if (slot_of(cursor_.peek()) || is_transparent(environment_.signature[constant(position)].role)) {
    add_arguments(code, code.parts.emplace_back(identifier()).type, position - 1);
    return code;
  }
  const ConstantId id = constant(position);
  cursor_.take();
  code = {Op::Construct, index_of(id)};
  add_arguments(code, environment_.normalizer.normal(environment_.signature.classifier(id)),
                position - 1);
  // So that a type with arguments is a value.
  TermList spine;
  for (const Code& part : code.parts) {
    if (part.op != Op::Value) return code;
    spine.push_back(Term{part.operand});
  }
  return value_code(terms_.make(Form::Constant, code.operand, spine), code.type);
}

void Compiler::add_arguments(Code& code, Term classifier, std::uint32_t start) {
  while (!cursor_.at(Kind::Close)) {
    if (classifier == Term::None) {
      code.parts.push_back(expression());
      continue;
    }
    const Node pi = terms_[classifier];
    if (pi.form != Form::Pi) throw problem(start, "this has too many arguments");
    code.parts.push_back(expression(closed(pi.domain())));
    classifier = pi.body();
  }
  if (classifier != Term::None && terms_[classifier].form == Form::Pi) {
    throw problem(start, "this lacks arguments");
  }
  if (classifier != Term::None && is_lock(terms_[classifier].form)) {
    throw problem(start, "code cannot apply a rule that has a side condition");
  }
  code.type = closed(classifier);
}

Code Compiler::identifier() {
  const std::uint32_t position = cursor_.position();
  const Word& name = cursor_.name("an expression");
  if (const auto slot = slot_of(name)) return {Op::Local, *slot, locals_[*slot].type};
  if (const Term builtin = builtin_named(name.text);
      builtin != Term::None && builtin != Terms::type()) {
    return value_code(builtin, Terms::type());
  }
  const ConstantId id = constant(position);
  const Signature& signature = environment_.signature;
  const Term classifier = environment_.normalizer.normal(signature.classifier(id));
  if (signature[id].role == Role::Family) return value_code(terms_.constant(id), Terms::type());
  return value_code(
      environment_.normalizer.normal(eta_expand(signature, terms_.constant(id), classifier)),
      classifier);
}

Term Compiler::type() {
  const std::uint32_t start = cursor_.position();
  const Code code = expression();
  if (code.type != Terms::type()) throw problem(start, "this is not a type");
  if (code.op == Op::Value) return Term{code.operand};
  return code.op == Op::Construct ? terms_.constant(ConstantId{code.operand}) : Term::None;
}

std::optional<std::uint32_t> Compiler::slot_of(const Word& name) const {
  for (std::size_t slot = locals_.size(); slot-- > 0;) {
    if (locals_[slot].word == name.number) return slot;
  }
  return std::nullopt;
}

ConstantId Compiler::constant(std::uint32_t position) const {
  const std::string_view name = cursor_.word_at(position).text;
  const ConstantId id = resolve_(name, Namespace::Constants);
  if (id == ConstantId::None) throw undeclared(name, cursor_.span_at(position), environment_.scope);
  return id;
}

std::uint32_t Compiler::bind(const Word& name, Term type) {
  locals_.push_back({name.number, type});
  program_.slots = std::max(program_.slots, static_cast<std::uint32_t>(locals_.size()));
  return static_cast<std::uint32_t>(locals_.size() - 1);
}

Term Compiler::closed(Term type) const {
  if (type == Term::None || terms_[type].loose == 0) return type;
  return terms_[type].form == Form::Constant ? terms_.constant(terms_[type].constant())
                                             : Term::None;
}

Term Compiler::require(Term expected, Term found, std::uint32_t position) const {
  if (expected == Term::None || expected == found) return found;
  if (found == Term::None) return expected;
  const Node a = terms_[expected];
  const Node b = terms_[found];
  if (a.form == Form::Constant && b.form == a.form && a.head == b.head &&
      (a.arity == 0 || b.arity == 0)) {
    return a.arity == 0 ? expected : found;
  }
  Problem mismatch = problem(position, "type mismatch in side-condition code");
  mismatch.exhibits.terms = {{"expected", expected}, {"found", found}};
  throw std::move(mismatch);
}

Problem Compiler::problem(std::uint32_t position, const std::string& message) const {
  return {cursor_.span_at(position), message};
}

bool is_operation(std::string_view word) {
  return operations().contains(word) || word == "do" || word == "match" || word == "fail" ||
         word == "default" || mark_named(word, "markvar") || mark_named(word, "ifmarked");
}

}  // namespace lfdb::lfsc
