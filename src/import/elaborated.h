// A declaration made fully explicit, ready for the kernel.
#pragma once

#include "import/scope.h"
#include "kernel/declaration.h"
#include "source/problem.h"

namespace lfdb {

// What the source says beside an unlock, by the unlock's subject.
using Remarks = absl::flat_hash_map<Term, std::string_view>;

struct Elaborated {
  Declaration declaration;
  std::uint32_t implicit = 0;
  Style style = Style::Plain;
  BinderNames binder_names;
  // Where the source has each unlock, for reporting a predicate that does not hold.
  std::vector<std::pair<Term, Span>> unlock_places;
  // The same, as how many `%unlock`s the statement has before each; in a solver's proof, how
  // many lines.
  std::vector<std::pair<Term, std::uint32_t>> unlock_numbers;
  Remarks remarks;
};

struct WitnessRequest {
  ConstantId predicate;
  std::vector<Term> context;
  std::vector<std::string> names;  // of those variables; a name may be empty
  Term type;
  Span span;
};

class WitnessSource {
 public:
  virtual ~WitnessSource() = default;
  // An object of the type, in the context, that satisfies the predicate. Throws `Problem`, at the
  // span, if there is none to be had.
  virtual Term witness(const WitnessRequest& request) = 0;
};

// For a term that stands outside any run, and so has no oracle to ask.
class NoWitnesses final : public WitnessSource {
  Term witness(const WitnessRequest& request) override {
    throw Problem(request.span, "an unlock here must be given its witness, after `%with`");
  }
};

}  // namespace lfdb
