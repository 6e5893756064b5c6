#include "import/claim.h"

#include <algorithm>
#include <array>

namespace lfdb {

std::string_view directive_name(Directive directive) {
  constexpr std::array<std::string_view, 11> kNames = {"mode",   "unique",     "covers", "block",
                                                       "worlds", "terminates", "total",  "reduces",
                                                       "subord", "freeze",     "thaw"};
  return kNames.at(static_cast<std::size_t>(directive));
}

bool is_advice(std::string_view directive) {
  return directive == "deterministic" || directive == "tabled" || directive == "keepTable" ||
         directive == "compile";
}

bool is_theorem_directive(std::string_view directive) {
  constexpr std::array<std::string_view, 8> kAll = {"mode",   "theorem",    "unique", "covers",
                                                    "worlds", "terminates", "total",  "reduces"};
  return std::ranges::find(kAll, directive) != kAll.end();
}

std::string Assertion::Subject::name(std::size_t argument) const {
  std::size_t start = 0;
  for (; argument > 0 && start < names.size(); --argument)
    start = std::min(names.find(' ', start), names.size() - 1) + 1;
  return names.substr(start, names.find(' ', start) - start);
}

Assertion Assertion::unnamed() const {
  Assertion result = *this;
  for (Subject& subject : result.subjects) subject.names.clear();
  return result;
}

std::string_view status_name(Claim::Status status) {
  constexpr std::array<std::string_view, 3> kNames = {"unchecked", "assumed", "checked"};
  return kNames.at(static_cast<std::size_t>(status));
}

}  // namespace lfdb
