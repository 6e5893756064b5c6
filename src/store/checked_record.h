// From a declaration that the kernel has accepted to what is stored of it.
#pragma once

#include "import/elaborated.h"
#include "store/records.h"

namespace lfdb {

// What is stored of a declaration and is no part of its address.
struct PackedProof {
  std::string binder_names;
  std::optional<Pack> pack;  // an opaque proof, then each obligation and its type
  std::vector<ConstantId> constants;
};
// It makes no term, so it can work on a view of them, beside the kernel.
PackedProof pack_proof(const Elaborated& elaborated, Packer& packer);

// All but the key, the conditions and the verdicts. The declaration is not in the signature yet.
CheckedRecord checked_record(const Elaborated& elaborated, PackedProof proof,
                             const Signature& signature, Packer& packer);

// The inverse, for a derivation's pack: fills in the proof and the obligations. Throws
// `StoreError`.
void unpack_proof(std::string_view pack, const Signature& signature, Declaration& declaration);

// Empty for none. Decoding throws `StoreError`.
std::string encode_sites(const std::vector<UnlockSite>& sites);
std::vector<UnlockSite> decode_sites(std::string_view bytes);

// Checks the certificate that follows the judgement at `root`, and returns what its proof uses.
// Throws `BadCertificate`.
std::vector<Address> certified_uses(const Signature& signature, TermSpan roots, std::uint32_t root,
                                    const Address& identity);

// A declaration depends on what proved its side conditions, so audits must follow that too.
void add_uses(CheckedRecord& record, std::span<const Address> uses);

}  // namespace lfdb
