// The one door between the kernel and the world: P(Γ ⊢ N ⇐ σ).
#pragma once

#include <string>

#include "term/term.h"

namespace lfdb {

// The kernel has checked Γ ⊢ N ⇐ σ before it asks.
struct Question {
  ConstantId predicate;
  TermSpan context;  // outermost first; each type lives in the context before it
  Term subject;
  Term type;
  bool is_witness = false;  // the subject opens a witness lock
};

enum class Truth : std::uint8_t { Holds, Fails, Unknown };

// Names a verdict. It means something only to the implementation of `Predicates`.
using Receipt = std::uint32_t;
constexpr Receipt kNoReceipt = UINT32_MAX;

struct Answer {
  Truth truth = Truth::Unknown;
  Receipt receipt = kNoReceipt;
  std::string reason;  // unless it holds
};

// The calculus is sound if the answers survive weakening, permutation and substitution.
class Predicates {
 public:
  virtual ~Predicates() = default;
  virtual Answer ask(const Question& question) = 0;
};

}  // namespace lfdb
