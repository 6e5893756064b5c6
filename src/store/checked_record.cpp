#include "store/checked_record.h"

#include "analysis/certificate.h"
#include "analysis/families.h"
#include "store/archive.h"
#include "store/database.h"

namespace lfdb {

PackedProof pack_proof(const Elaborated& elaborated, Packer& packer) {
  const Declaration& declaration = elaborated.declaration;
  PackedProof proof{
      packer.binder_names(declaration.classifier, declaration.body, elaborated.binder_names)};
  TermList roots;
  if (declaration.role == Role::Theorem) roots.push_back(declaration.body);
  for (const auto& [object, type] : declaration.obligations)
    roots.insert(roots.end(), {object, type});
  if (roots.empty()) return proof;
  proof.pack = packer.pack(roots);
  proof.constants = packer.constants();
  return proof;
}

CheckedRecord checked_record(const Elaborated& elaborated, PackedProof proof,
                             const Signature& signature, Packer& packer) {
  const Declaration& declaration = elaborated.declaration;
  const Meaning meaning = declaration.meaning();
  const Address content =
      packer.addresses().of_constant(declaration.name, declaration.role, meaning);
  CheckedRecord record;
  record.declared = {declaration.name,
                     declaration.role,
                     elaborated.style,
                     elaborated.implicit,
                     {content, signature.occurrences(content)}};
  if (declaration.role == Role::Object || elaborated.style == Style::Clause) {
    const ConstantId family = clause_family(signature, declaration.classifier);
    if (family != ConstantId::None) record.declared.family = signature[family].address;
  }
  record.binder_names = std::move(proof.binder_names);

  TermList roots = {meaning.classifier};
  if (meaning.body != Term::None) roots.push_back(meaning.body);
  record.meaning = packer.pack(roots);
  std::vector<ConstantId> used = packer.constants();

  if (proof.pack) {
    record.proof = std::move(proof.pack);
    used.insert(used.end(), proof.constants.begin(), proof.constants.end());
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
  }
  record.uses.reserve(used.size());
  for (const ConstantId id : used) record.uses.push_back(signature[id].address);
  return record;
}

void unpack_proof(std::string_view pack, const Signature& signature, Declaration& declaration) {
  const std::vector<Term> roots = pack.empty() ? std::vector<Term>{} : unpack(pack, signature);
  const std::size_t proofs = declaration.role == Role::Theorem ? 1 : 0;
  if (roots.size() % 2 != proofs) throw StoreError("a stored proof does not fit its constant");
  if (proofs == 1) declaration.body = roots[0];
  for (std::size_t i = proofs; i < roots.size(); i += 2)
    declaration.obligations.push_back({roots[i], roots[i + 1]});
}

void serialize(auto& archive, UnlockSite& site) { archive(site.number, site.judgement); }

std::string encode_sites(const std::vector<UnlockSite>& sites) {
  return sites.empty() ? "" : encode(sites);
}

std::vector<UnlockSite> decode_sites(std::string_view bytes) {
  return bytes.empty() ? std::vector<UnlockSite>()
                       : decode<std::vector<UnlockSite>>(bytes, "list of unlocks");
}

std::vector<Address> certified_uses(const Signature& signature, TermSpan roots, std::uint32_t root,
                                    const Address& identity) {
  std::vector<Address> uses;
  for (const ConstantId id : check_certificate(
           signature, roots.subspan(std::min<std::size_t>(root, roots.size())), identity))
    uses.push_back(signature[id].address);
  return uses;
}

void add_uses(CheckedRecord& record, std::span<const Address> uses) {
  for (const Address& used : uses) {
    if (std::ranges::find(record.uses, used) == record.uses.end()) record.uses.push_back(used);
  }
}

}  // namespace lfdb
