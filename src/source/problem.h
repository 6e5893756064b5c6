// Why a statement was not accepted. It holds terms, not text: printing is the reporter's job.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "term/term.h"

namespace lfdb {

// Byte offsets in the text being imported.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  Span to(Span other) const { return {std::min(begin, other.begin), std::max(end, other.end)}; }
};

// In rising order of precedence for the exit status.
enum class Gravity : std::uint8_t { Warning, Undecided, Rejected, Limit };

// A source may be nested so deeply. The lexers refuse more, before anything recurses.
constexpr std::size_t kDeepestNesting = 1'000'000;

// Labelled terms in one context.
struct Exhibits {
  std::vector<std::pair<std::string, Term>> terms;
  std::vector<std::string> variables;  // outermost first; a name may be empty
  BinderNames binder_names;
};

// Clauses that would complete a family.
struct MissingCases {
  std::string family;
  std::vector<std::string> clauses;
};

class Problem : public std::runtime_error {
 public:
  Problem(Span where, const std::string& message, Gravity how = Gravity::Rejected)
      : std::runtime_error(message), span(where), gravity(how) {}

  Span span;
  Gravity gravity;
  Exhibits exhibits;
  std::string hint;
  std::string replacement;  // the name that the hint suggests for the span, if any
  MissingCases missing;
};

// The statement mentions a declaration that was not accepted, so there is nothing to say of it.
class DependsOnFailure : public std::exception {};

inline Problem problem_at_limit(const std::string& cause, Span span) {
  return {span, "a limit is exceeded: " + cause, Gravity::Limit};
}

inline Problem nested_too_deeply(Span span) {
  return problem_at_limit(
      "this is nested more than " + std::to_string(kDeepestNesting) + " levels deep", span);
}

}  // namespace lfdb
