#include "store/lemmas.h"

#include "store/archive.h"

namespace lfdb {

void serialize(auto& archive, Lemma& lemma) {
  archive(lemma.family, up_to(Directive::Reduces, lemma.directive));
}

std::string encode_lemmas(const Lemmas& lemmas, const Signature& signature) {
  return encode_compact(lemmas, signature);
}

Lemmas decode_lemmas(std::string_view bytes, const Signature& signature) {
  constexpr const char* kWhat = "list of lemmas";
  auto lemmas = decode_compact<Lemmas>(
      bytes, kWhat, [&](const Address& address) { return signature.find(address); });
  if (std::ranges::count(lemmas, ConstantId::None, &Lemma::family) > 0) fail_on_damaged(kWhat);
  return lemmas;
}

}  // namespace lfdb
