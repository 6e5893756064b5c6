// The binders at the start of a type in normal form.
#pragma once

#include "certifier/statement.h"
#include "term/signature.h"

namespace lfdb::certifier {

struct Telescope {
  TermList types;  // each under those before it; a witness lock binds one too
  TermList locks;  // as the unlocks that they permit, under all the binders
  Term end;
};
Telescope telescope_of(const Signature& signature, Term type);

// Appends the domains of the leading Pis, and returns what is under them.
inline Term peel(const Terms& terms, Term type, TermList& domains) {
  for (; terms[type].form == Form::Pi; type = terms[type].body())
    domains.push_back(terms[type].domain());
  return type;
}

// The family that a type ends in.
inline ConstantId family_of(const Terms& terms, Term type) {
  Node node = terms[type];
  while (node.form == Form::Pi || is_lock(node.form)) node = terms[node.body()];
  return node.form == Form::Constant ? node.constant() : kNumbers;
}

inline Term lambdas(Terms& terms, std::size_t count, Term body) {
  for (; count > 0; --count) body = terms.lambda(body);
  return body;
}

}  // namespace lfdb::certifier
