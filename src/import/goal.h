// What a challenge asks of a solution. docs/judging.md has the forms.
#pragma once

#include "import/claim.h"

namespace lfdb {

// A constant with this at the start of its name holds the type of a goal. No source can write it.
constexpr std::string_view kGoalPrefix = "%goal ";

// The values of an `Open` note.
constexpr std::string_view kOpenToConstants = "open";
constexpr std::string_view kOpenToClauses = "goal";

// How many solutions a `%query` expects, and how many it looks for.
struct QueryBounds {
  static constexpr std::uint64_t kUnbounded = UINT64_MAX;

  std::uint64_t expected = kUnbounded;
  std::uint64_t tries = kUnbounded;
};

struct ChallengeGoal {
  enum class Kind : std::uint8_t {
    Object,    // `%goal NAME : TYPE.`
    Totality,  // `%goal %total (BLOCKS) FAMILY.`
    Claim,
    Query,
  };

  Kind kind;
  std::string name;  // of an object or a family; otherwise the claim's text
  // An abbreviation of the object's type, or of the query as a function of its variables.
  ConstantId statement = ConstantId::None;
  Claim claim;  // for all but an object
  QueryBounds bounds;
};

}  // namespace lfdb
