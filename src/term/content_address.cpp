#include "term/content_address.h"

#include "term/limits.h"

namespace lfdb {

Address TermAddresses::of(Term term) {
  if (std::exchange(generation_, terms_.generation()) != terms_.generation()) {
    places_.clear();
    addresses_.clear();
  }
  if (places_.size() < terms_.size()) places_.resize(terms_.size() + terms_.size() / 4);
  return hash(term);
}

const Address& TermAddresses::hash(Term term) {
  if (const std::uint32_t place = places_[index_of(term)]) return addresses_[place - 1];
  guard_stack();
  const Node node = terms_[term];
  for (const Term child : node.children()) {
    if (places_[index_of(child)] == 0) hash(child);
  }
  hasher_.text({}).number(static_cast<std::uint8_t>(node.form));
  if (names_constant(node.form)) hasher_.address(signature_[node.constant()].address);
  if (node.form == Form::Variable) hasher_.number(node.head);
  if (is_literal(node.form)) hasher_.text(terms_.numeral(term));
  for (const Term child : node.children())
    hasher_.address(addresses_[places_[index_of(child)] - 1]);
  addresses_.push_back(hasher_.finish());
  places_[index_of(term)] = static_cast<std::uint32_t>(addresses_.size());
  return addresses_.back();
}

Address TermAddresses::of_constant(std::string_view name, Role role, const Meaning& meaning) {
  Hasher hasher;
  hasher.text("constant").text(name).number(static_cast<std::uint8_t>(role));
  hasher.address(of(meaning.classifier));
  if (is_transparent(role)) hasher.address(of(meaning.body));
  return hasher.finish();
}

Address TermAddresses::of_list(TermSpan roots) {
  Hasher hasher;
  hasher.text("terms");
  for (const Term root : roots) hasher.address(of(root));
  return hasher.finish();
}

}  // namespace lfdb
