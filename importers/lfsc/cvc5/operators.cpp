#include "lfsc/cvc5/operators.h"

#include <algorithm>

#include <absl/container/flat_hash_map.h>
#include <fmt/format.h>

#include "oracle/smt/problem.h"

namespace lfdb::lfsc {
namespace {

constexpr std::uint64_t kWidestVector = 1 << 20;

// What the operands must be. `Number` and `Any` make them all of one sort.
enum class Takes : std::uint8_t { Bool, Int, Real, Number, Bits, Any };
enum class Gives : std::uint8_t { Same, Bool, Int, Bit };

struct Operator {
  std::size_t arity;
  Takes takes;
  Gives gives;
  // With the operands as {0} and {1}; empty if SMT-LIB has it under the same name.
  std::string_view pattern = {};
};

const absl::flat_hash_map<std::string_view, Operator>& uniform_operators() {
  static const auto table = [] {
    absl::flat_hash_map<std::string_view, Operator> all = {
        {"not", {1, Takes::Bool, Gives::Same}},
        {"a.u-", {1, Takes::Number, Gives::Same, "(- {0})"}},
        {"abs", {1, Takes::Number, Gives::Same}},
        {"to_real", {1, Takes::Real, Gives::Same, "{0}"}},
        {"to_int", {1, Takes::Real, Gives::Int}},
        {"is_int", {1, Takes::Real, Gives::Bool}},
        {"a./", {2, Takes::Real, Gives::Same}},
        {"a./_total",
         {2, Takes::Real, Gives::Same, "(let ((n {0}) (d {1})) (ite (= d 0.0) 0.0 (/ n d)))"}},
        {"a.div_total",
         {2, Takes::Int, Gives::Same, "(let ((n {0}) (d {1})) (ite (= d 0) 0 (div n d)))"}},
        {"a.mod_total",
         {2, Takes::Int, Gives::Same, "(let ((n {0}) (d {1})) (ite (= d 0) n (mod n d)))"}},
        {"bv2nat", {1, Takes::Bits, Gives::Int}},
        {"bvcomp", {2, Takes::Bits, Gives::Bit}},
        {"BITVECTOR_ULTBV", {2, Takes::Bits, Gives::Bit, "(ite (bvult {0} {1}) #b1 #b0)"}},
        {"BITVECTOR_SLTBV", {2, Takes::Bits, Gives::Bit, "(ite (bvslt {0} {1}) #b1 #b0)"}},
        {"BITVECTOR_EAGER_ATOM", {1, Takes::Bool, Gives::Same, "{0}"}}};
    const auto add = [&](std::initializer_list<std::string_view> names, Operator shared) {
      for (const std::string_view name : names) all.emplace(name, shared);
    };
    add({"and", "or", "=>", "xor"}, {2, Takes::Bool, Gives::Same});
    add({"=", "distinct"}, {2, Takes::Any, Gives::Bool});
    add({"a.+", "a.-", "a.*"}, {2, Takes::Number, Gives::Same});
    add({"a.<", "a.<=", "a.>", "a.>="}, {2, Takes::Number, Gives::Bool});
    add({"a.div", "a.mod"}, {2, Takes::Int, Gives::Same});
    add({"bvnot", "bvneg"}, {1, Takes::Bits, Gives::Same});
    add({"bvand", "bvor", "bvxor", "bvnand", "bvnor", "bvxnor", "bvmul", "bvadd", "bvsub", "bvudiv",
         "bvurem", "bvsdiv", "bvsrem", "bvsmod", "bvshl", "bvlshr", "bvashr"},
        {2, Takes::Bits, Gives::Same});
    add({"bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"},
        {2, Takes::Bits, Gives::Bool});
    return all;
  }();
  return table;
}

[[noreturn]] void refuse(std::string_view name) {
  throw Untranslatable(fmt::format("`{}` has arguments of the wrong number or sort", name));
}

Sort common_sort(std::span<const Expression> operands) {
  return (operands.back().sort.text == "Real" ? operands.back() : operands.front()).sort;
}

Expression operate_uniformly(std::string_view name, const Operator& op,
                             std::span<const Expression> operands) {
  if (operands.size() != op.arity) refuse(name);
  const Sort sort = op.takes == Takes::Bool   ? Sort{"Bool"}
                    : op.takes == Takes::Int  ? Sort{"Int"}
                    : op.takes == Takes::Real ? Sort{"Real"}
                                              : common_sort(operands);
  if (op.takes == Takes::Number && sort.text != "Int" && sort.text != "Real") refuse(name);
  if (op.takes == Takes::Bits && sort.width == 0) refuse(name);
  const std::string first = coerced(operands.front(), sort);
  const std::string second = op.arity == 2 ? coerced(operands.back(), sort) : "";
  return {
      op.pattern.empty()
          ? fmt::format("({} {} {})", name.substr(name.starts_with("a.") ? 2 : 0), first, second)
          : fmt::format(fmt::runtime(op.pattern), first, second),
      op.gives == Gives::Same  ? sort
      : op.gives == Gives::Bit ? Sort::bits(1)
                               : Sort{op.gives == Gives::Int ? "Int" : "Bool"}};
}

Expression concatenation(const Expression& high, const Expression& low) {
  if (!high.sort.is_bits() || !low.sort.is_bits()) refuse("concat");
  if (high.sort.width == 0 || low.sort.width == 0) return low.sort.width == 0 ? high : low;
  return {fmt::format("(concat {} {})", high.text, low.text),
          Sort::bits(high.sort.width + low.sort.width)};
}

Expression operate_indexed(std::string_view name, std::span<const std::uint32_t> indices,
                           const Expression& operand) {
  const std::uint64_t width = operand.sort.width;
  const std::uint64_t index = indices.front();
  const auto indexed = [&](std::uint64_t result) -> Expression {
    if (width == 0 && name != "int2bv") refuse(name);
    return {fmt::format("((_ {} {}) {})", name, fmt::join(indices, " "), operand.text),
            Sort::bits(result)};
  };
  if (name == "extract") {
    if (indices.size() != 2 || index >= width || index < indices.back()) refuse(name);
    return indexed(index - indices.back() + 1);
  }
  if (name == "bitOf")
    return {fmt::format("(= ((_ extract {0} {0}) {1}) #b1)", index, operand.text), {"Bool"}};
  if (name == "zero_extend" || name == "sign_extend") return indexed(width + index);
  if (name == "rotate_left" || name == "rotate_right") return indexed(width);
  if (name == "repeat") return indexed(width * index);
  if (name == "int2bv") return indexed(index);
  throw Untranslatable(fmt::format("`{}` is outside the supported theories", name));
}

}  // namespace

Sort Sort::bits(std::uint64_t width) {
  if (width > kWidestVector) throw Untranslatable("a bit-vector is too wide");
  return {fmt::format("(_ BitVec {})", width), static_cast<std::uint32_t>(width)};
}

std::string coerced(const Expression& expression, const Sort& sort) {
  if (expression.sort.text == sort.text) return expression.text;
  if (expression.sort.text == "Int" && sort.text == "Real")
    return "(to_real " + expression.text + ")";
  throw Untranslatable(
      fmt::format("a term of sort {} stands for one of sort {}", expression.sort.text, sort.text));
}

Expression operate(std::string_view name, std::span<const std::uint32_t> indices,
                   std::span<const Expression> operands) {
  // Later signatures of cvc5 have other names for these.
  static const absl::flat_hash_map<std::string_view, std::string_view> earlier_names = {
      {"from_bools", "bbT"},
      {"bit", "bitOf"},
      {"ubv_to_int", "bv2nat"},
      {"int_to_bv", "int2bv"},
      {"bvite", "BITVECTOR_ITE"}};
  if (const auto found = earlier_names.find(name); found != earlier_names.end())
    name = found->second;
  const std::size_t arity = operands.size();
  if (!indices.empty() && arity == 1) return operate_indexed(name, indices, operands[0]);
  if (const auto found = uniform_operators().find(name);
      found != uniform_operators().end() && indices.empty()) {
    return operate_uniformly(name, found->second, operands);
  }
  if ((name == "ite" || name == "BITVECTOR_ITE") && arity == 3) {
    const Sort sort = common_sort(operands.subspan(1));
    const std::string test = name == "ite" ? coerced(operands[0], {"Bool"})
                                           : "(= #b1 " + coerced(operands[0], Sort::bits(1)) + ")";
    return {
        fmt::format("(ite {} {} {})", test, coerced(operands[1], sort), coerced(operands[2], sort)),
        sort};
  }
  if (name == "concat" && arity == 2) return concatenation(operands[0], operands[1]);
  if (name == "bbT" && arity == 2) {  // the lowest bit comes first
    return concatenation(operands[1],
                         {"(ite " + coerced(operands[0], {"Bool"}) + " #b1 #b0)", Sort::bits(1)});
  }
  if ((name == "select" && arity == 2) || (name == "store" && arity == 3)) {
    const Sort& array = operands[0].sort;
    if (array.parts.size() != 2) refuse(name);
    const std::string element = arity == 3 ? coerced(operands[2], array.parts[1]) : "";
    return {fmt::format("({} {} {} {})", name, operands[0].text,
                        coerced(operands[1], array.parts[0]), element),
            arity == 3 ? array : array.parts[1]};
  }
  throw Untranslatable(
      fmt::format("`{}` with {} arguments is outside the supported theories", name, arity));
}

}  // namespace lfdb::lfsc
