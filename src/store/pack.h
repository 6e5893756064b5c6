// A pack is a list of closed terms as one DAG. It names constants by address, so it means the same
// in every database. docs/storage.md gives the format.
#pragma once

#include <absl/functional/function_ref.h>

#include "analysis/subterms.h"
#include "term/content_address.h"

namespace lfdb {

struct Pack {
  Address hash;
  std::string bytes;
};

class Packer {
 public:
  explicit Packer(const Signature& signature) : Packer(signature, signature.terms()) {}
  // `terms` is a view of the signature's.
  Packer(const Signature& signature, const Terms& terms)
      : signature_(signature), terms_(terms), subterms_(terms), addresses_(signature, terms) {}

  Pack pack(TermSpan roots);
  // The constants of the last pack.
  const std::vector<ConstantId>& constants() const { return constants_; }
  // The hints for the binders of a declaration, as one line of text.
  std::string binder_names(Term classifier, Term body, const BinderNames& names);

  TermAddresses& addresses() { return addresses_; }

 private:
  const Signature& signature_;
  const Terms& terms_;
  Subterms subterms_;
  TermAddresses addresses_;
  std::string code_;  // room for the nodes of a pack
  std::vector<ConstantId> constants_;
  std::vector<std::uint32_t> numbers_;  // by constant: one more than its place in `constants_`
};

// Throws `StoreError` unless the bytes describe closed terms. `resolve` may throw too.
std::vector<Term> unpack(std::string_view bytes, Terms& terms,
                         absl::FunctionRef<ConstantId(const Address&)> resolve);
// The same, over constants that must be in the signature.
std::vector<Term> unpack(std::string_view bytes, const Signature& signature);
std::vector<Address> addresses_in_pack(std::string_view bytes);

// The hints point into `line`.
BinderNames unpack_binder_names(const Terms& terms, Term classifier, Term body,
                                std::string_view line);

}  // namespace lfdb
