#include "term/definitions.h"

#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

// Finds the parameters that occur strictly in the body of one definition.
class StrictOccurrences {
 public:
  StrictOccurrences(const Signature& signature, Strictness& strictness, std::size_t parameters)
      : signature_(signature), strictness_(strictness), found_(parameters) {}

  bool cover(Term body) {
    visit(body, 0);
    return std::ranges::find(found_, false) == found_.end();
  }

 private:
  void visit(Term term, std::uint32_t depth) {
    const Node node = signature_.terms()[term];
    if (node.loose <= depth || (node.heavy() && !seen_.emplace(term, depth).second)) return;
    guard_stack();
    if (node.form == Form::Variable && node.head >= depth) {
      if (is_pattern(node.children(), depth)) found_[node.head - depth] = true;
    } else if (!is_folded(signature_, node) || strictness_.holds(node.constant())) {
      for (std::uint32_t i = 0; i < node.arity; ++i) visit(node.first[i], depth + node.binds(i));
    }
  }

  bool is_pattern(TermSpan spine, std::uint32_t depth) const {
    absl::flat_hash_set<Term> distinct;
    return std::ranges::all_of(spine, [&](Term item) {
      const Node node = signature_.terms()[item];
      return node.form == Form::Variable && node.arity == 0 && node.head < depth &&
             distinct.insert(item).second;
    });
  }

  const Signature& signature_;
  Strictness& strictness_;
  std::vector<bool> found_;
  absl::flat_hash_set<std::pair<Term, std::uint32_t>> seen_;
};

}  // namespace

Term unfold(const Signature& signature, const Node& node) {
  return eliminate(signature.terms(), signature.body(node.constant()), node.children());
}

ConstantId target_family(const Signature& signature, Term family) {
  for (;;) {
    const Node node = signature.terms()[head_normal(signature, family)];
    if (node.form == Form::Constant) return node.constant();
    if (node.arity == 0) return ConstantId::None;
    family = node.body();
  }
}

ConstantId clause_family(const Signature& signature, Term type) {
  for (;;) {
    const Node node = signature.terms()[type];
    if (node.form != Form::Constant && node.arity == 0) return ConstantId::None;
    if (node.form == Form::Constant &&
        signature[node.constant()].role != Role::FamilyAbbreviation) {
      return node.constant();
    }
    type = node.form == Form::Constant ? unfold(signature, node) : node.body();
  }
}

bool Strictness::holds(ConstantId definition) {
  if (const auto found = known_.find(definition); found != known_.end()) return found->second;
  Term body = signature_.body(definition);
  const Terms& terms = signature_.terms();
  std::size_t parameters = 0;
  for (; terms[body].form == Form::Lambda; body = terms[body].body()) ++parameters;
  // An object lock takes further eliminations, which this analysis does not follow.
  const bool takes_more = is_lock(terms[body].form) && !is_family(signature_[definition].role);
  const bool strict = !takes_more && terms[body].form != Form::Variable &&
                      StrictOccurrences(signature_, *this, parameters).cover(body);
  return known_[definition] = strict;
}

Term Normalizer::normal(Term term) {
  Terms& terms = signature_.terms();
  if (std::exchange(generation_, terms.generation()) != terms.generation()) known_.clear();
  if (index_of(term) < known_.size() && known_[index_of(term)] != Term::None) {
    return known_[index_of(term)];
  }
  guard_stack();
  const Node node = terms[term];
  TermList children;
  for (const Term child : node.children()) children.push_back(normal(child));
  Term result = term;
  if (is_folded(signature_, node)) {
    result = eliminate(terms, normal(signature_.body(node.constant())), children);
  } else if (!std::ranges::equal(children, node.children())) {
    result = terms.make(node.form, node.head, children);
  }
  if (known_.size() < terms.size()) known_.resize(terms.size() + terms.size() / 4, Term::None);
  return known_[index_of(term)] = known_[index_of(result)] = result;
}

}  // namespace lfdb
