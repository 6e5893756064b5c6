// Sorted SMT-LIB expressions, and cvc5's operators on them.
//
// cvc5's terms have no sorts of their own and mix integers with reals, so sorts are inferred here.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lfdb::lfsc {

struct Sort {
  std::string text;
  std::uint32_t width = 0;  // of a bit-vector
  std::vector<Sort> parts;  // of an array: index and element

  static Sort bits(std::uint64_t width);
  bool is_bits() const { return text.starts_with("(_ BitVec"); }
};

struct Expression {
  std::string text;
  Sort sort;
};

// These throw `Untranslatable`.

// The expression at that sort; an integer may become a real.
std::string coerced(const Expression& expression, const Sort& sort);
// `name` is the constant's, without `f_`. `indices` are its own arguments.
Expression operate(std::string_view name, std::span<const std::uint32_t> indices,
                   std::span<const Expression> operands);

}  // namespace lfdb::lfsc
