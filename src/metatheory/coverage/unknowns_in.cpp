#include "metatheory/coverage/unknowns_in.h"

#include "term/limits.h"

namespace lfdb::metatheory {
namespace {

class UnknownCollector {
 public:
  explicit UnknownCollector(Case& owner) : case_(owner), seen_(owner.unknowns.size()) {}

  std::vector<std::uint32_t> found;

  void visit(Term term, std::uint32_t depth) {
    const Node node = case_.unknowns.terms()[term];
    if (node.loose <= depth || (node.heavy() && !visited_.emplace(term, depth).second)) return;
    guard_stack();
    if (node.form == Form::Variable && node.head >= depth) {
      // A value may drop its arguments.
      if (node.arity > 0 && case_.unknowns[node.head - depth].value != Term::None)
        return visit(case_.unknowns.resolve(term, depth), depth);
      visit_unknown(node.head - depth);
    }
    for (std::uint32_t i = 0; i < node.arity; ++i) visit(node.first[i], depth + node.binds(i));
  }

 private:
  void visit_unknown(std::uint32_t number) {
    if (seen_[number]) return;
    seen_[number] = true;
    Unknowns& unknowns = case_.unknowns;
    if (unknowns[number].value != Term::None) return visit(unknowns[number].value, 0);
    if (!unknowns[number].exists) return;
    if (!unknowns[number].is_parameter) {
      if (unknowns.terms()[unknowns[number].pattern].arity > 0) visit(unknowns.type_of(number), 0);
      return found.push_back(number);
    }
    for (const Case::Instance& instance : case_.instances) {
      if (number < instance.first || number >= instance.first + instance.size) continue;
      for (std::uint32_t i = 0; i < instance.block->some; ++i) visit_unknown(instance.variable(i));
    }
  }

  Case& case_;
  std::vector<bool> seen_;
  absl::flat_hash_set<std::pair<Term, std::uint32_t>> visited_;
};

}  // namespace

std::vector<std::uint32_t> unknowns_in(Case& known, TermSpan terms) {
  UnknownCollector collector(known);
  for (const Term term : terms) collector.visit(term, 0);
  return std::move(collector.found);
}

}  // namespace lfdb::metatheory
