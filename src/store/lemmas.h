// What a certificate rests on: the earlier claims and the definitions that it used.
#pragma once

#include "import/claim.h"
#include "term/signature.h"

namespace lfdb {

// Stands for each earlier claim with this directive on the family.
struct Lemma {
  // Marks a definition or an opaque theorem, in place of a family.
  static constexpr Directive kCited = Directive::Block;

  ConstantId family;
  Directive directive;

  std::pair<ConstantId, Directive> key() const { return {family, directive}; }
  friend bool operator==(const Lemma&, const Lemma&) = default;
};
using Lemmas = std::vector<Lemma>;

std::string encode_lemmas(const Lemmas& lemmas, const Signature& signature);
// Throws `StoreError`, also if the signature lacks one of the families.
Lemmas decode_lemmas(std::string_view bytes, const Signature& signature);

}  // namespace lfdb
