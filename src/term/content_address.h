// Merkle hashes of terms and of constants. docs/storage.md gives the format.
#pragma once

#include "term/signature.h"

namespace lfdb {

// Remembers what it has hashed.
class TermAddresses {
 public:
  explicit TermAddresses(const Signature& signature)
      : TermAddresses(signature, signature.terms()) {}
  // `terms` is a view of the signature's.
  TermAddresses(const Signature& signature, const Terms& terms)
      : signature_(signature), terms_(terms) {}

  Address of(Term term);
  // Covers the name, the role, the classifier and a transparent body.
  Address of_constant(std::string_view name, Role role, const Meaning& meaning);
  Address of_list(TermSpan roots);

 private:
  const Address& hash(Term term);

  const Signature& signature_;
  const Terms& terms_;
  std::uint32_t generation_ = 0;
  Hasher hasher_;
  LargeVector<std::uint32_t> places_;  // by handle: one more than its index in `addresses_`
  LargeVector<Address> addresses_;
};

}  // namespace lfdb
