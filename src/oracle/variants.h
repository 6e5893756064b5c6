// Judgements that must hold if a given one does: its weakenings, permutations and instances.
#pragma once

#include <optional>
#include <random>

#include "analysis/judgement.h"
#include "elab/evaluator.h"
#include "elab/unifier.h"
#include "import/scope.h"

namespace lfdb {

struct Variant {
  Judgement judgement;
  const char* relation;  // "a weakening", "a permutation" or "an instance"
};

class Variants {
 public:
  Variants(Environment& environment, std::uint64_t seed)
      : environment_(environment),
        terms_(environment.signature.terms()),
        random_(seed),
        evaluator_(environment.signature) {}

  // A random one, a small step away. Nothing if the step that was tried does not apply. It is in
  // normal form if `given` is, and the caller must have the kernel check it.
  std::optional<Variant> of(const Judgement& given);
  // The same on every platform, which the standard's distributions are not.
  std::size_t below(std::size_t bound) { return random_() % bound; }

 private:
  std::optional<Judgement> weakening(const Judgement& given);
  std::optional<Judgement> permutation(const Judgement& given);
  std::optional<Judgement> instance(const Judgement& given);
  bool refine(Unifier& unifier, Value* variable, Values others);

  Environment& environment_;
  Terms& terms_;
  std::mt19937_64 random_;
  Evaluator evaluator_;
};

}  // namespace lfdb
