// Judgements that must hold if a given one does: its weakenings, permutations and instances.
#pragma once

#include <functional>
#include <optional>
#include <random>

#include "analysis/judgement.h"
#include "elab/evaluator.h"
#include "elab/unifier.h"
#include "import/scope.h"

namespace lfdb {

struct Variant {
  Judgement judgement;
  const char* relation;    // such as "a weakening" or "an instance"
  bool may_erase = false;  // a variable, which is then no longer in the context
};

class Variants {
 public:
  // `body_of` gives the proof of an opaque theorem.
  Variants(Environment& environment, std::uint64_t seed, std::function<Term(ConstantId)> body_of)
      : environment_(environment),
        body_of_(std::move(body_of)),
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
  std::optional<Judgement> constant_function(const Judgement& given);
  std::optional<Judgement> opened_theorem(const Judgement& given);
  bool refine(Unifier& unifier, Value* variable, Values others);

  Environment& environment_;
  std::function<Term(ConstantId)> body_of_;
  Terms& terms_;
  std::mt19937_64 random_;
  Evaluator evaluator_;
};

}  // namespace lfdb
