#include "kernel/rules.h"

#include <array>

namespace lfdb {

std::string_view rule_name(Rule rule) {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {"S·Kind",   "S·Type",   "K·Type", "K·Pi",    "A·Const",         "A·App",
       "F·Atom",   "F·Pi",     "F·Lock", "O·Const", "O·Var",           "O·App",
       "O·Unlock", "O·Atom",   "O·Abs",  "O·Lock",  "F·Nested·Unlock", "O·Nested·Unlock",
       "F·Abs",    "O·Literal"});
  return kNames.at(static_cast<std::size_t>(rule));
}

bool synthesizes(Rule rule) {
  return rule == Rule::AConst || rule == Rule::AApp || rule == Rule::OConst || rule == Rule::OVar ||
         rule == Rule::OApp || rule == Rule::OUnlock || rule == Rule::FNestedUnlock ||
         rule == Rule::ONestedUnlock || rule == Rule::OLiteral;
}

}  // namespace lfdb
