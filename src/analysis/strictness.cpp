#include "analysis/strictness.h"

#include <algorithm>

#include "analysis/domains.h"
#include "term/limits.h"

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
    } else if (determines_arguments(node)) {
      for (std::uint32_t i = 0; i < node.arity; ++i) visit(node.first[i], depth + node.binds(i));
    }
  }

  bool determines_arguments(const Node& node) {
    if (is_folded(signature_, node)) return strictness_.holds(node.constant());
    return node.form != Form::Constant || !operator_of(signature_, node.constant());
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

bool Strictness::holds(ConstantId definition) {
  if (const auto found = known_.find(definition); found != known_.end()) return found->second;
  Term body = signature_.body(definition);
  const Terms& terms = signature_.terms();
  while (terms[body].form == Form::Lambda) body = terms[body].body();
  // An object lock takes further eliminations, which this analysis does not follow.
  const bool takes_more = is_lock(terms[body].form) && !is_family(signature_[definition].role);
  const bool strict = !takes_more && holds_of_parameters(signature_.body(definition));
  return known_[definition] = strict;
}

bool Strictness::holds_of_parameters(Term body) {
  const Terms& terms = signature_.terms();
  std::size_t parameters = 0;
  for (; terms[body].form == Form::Lambda; body = terms[body].body()) ++parameters;
  return terms[body].form != Form::Variable &&
         StrictOccurrences(signature_, *this, parameters).cover(body);
}

}  // namespace lfdb
