// Light and Closed, the side conditions of Elementary Affine Logic.
#include "analysis/families.h"
#include "oracle/case_studies/skeleton.h"
#include "oracle/uses.h"
#include "print/term_printer.h"
#include "term/limits.h"

namespace lfdb {
namespace {

class LightOracle final : public BuiltinOracle {
 public:
  LightOracle(const OracleHost& host, std::span<const ConstantId> arguments,
              const Address& identity)
      : BuiltinOracle(identity), signature_(host.environment.signature), bang_(arguments[0]) {
    require_constant(signature_, bang_, Role::Object, 1);
  }

  Reply ask(const Judgement& judgement) override {
    const Terms& terms = signature_.terms();
    if (terms[judgement.type].form != Form::Pi)
      return {Outcome::Fails, "the subject is not a function"};
    const Node hypothesis = terms[terms[judgement.type].domain()];
    if (hypothesis.form == Form::Constant && hypothesis.arity > 0) {
      const Node formula = terms[hypothesis.body()];
      if (formula.form == Form::Constant && formula.constant() == bang_)
        return {Outcome::Holds, "the hypothesis is exponential"};
    }
    const Uses uses = uses_of_argument(signature_, judgement.subject);
    const int count = uses.certain + uses.passed_on;
    if (count > 1) return {Outcome::Fails, "a linear hypothesis is used more than once"};
    if (uses.passed_on > 0)
      return {Outcome::Fails, "a linear hypothesis is passed to a function that might copy it"};
    return {Outcome::Holds,
            count == 0 ? "the hypothesis is not used" : "the hypothesis is used once"};
  }

 private:
  const Signature& signature_;
  ConstantId bang_;
};

class ClosedOracle final : public BuiltinOracle {
 public:
  ClosedOracle(const OracleHost& host, std::span<const ConstantId> arguments,
               const Address& identity)
      : BuiltinOracle(identity),
        environment_(host.environment),
        signature_(host.environment.signature),
        holes_(arguments.begin(), arguments.end()) {
    for (const ConstantId family : holes_) require_constant(signature_, family, Role::Family, 0);
  }

  Reply ask(const Judgement& judgement) override {
    seen_.clear();
    const std::optional<std::uint32_t> free =
        hypothesis_in(judgement.subject, 0, judgement.context);
    if (!free)
      return {Outcome::Holds, holes_.size() == 1 ? "its only holes are formulas"
                                                 : "its only holes are of the families named"};
    TermPrinter printer(environment_, {});
    printer.bind_all(judgement.context);
    return {Outcome::Fails,
            fmt::format("the subject has a free hypothesis, `{}`", printer.variable_name(*free))};
  }

 private:
  // A term of one of the families is a hole of the skeleton, whatever is inside it.
  std::optional<std::uint32_t> hypothesis_in(Term term, std::uint32_t depth, TermSpan context) {
    const Node node = signature_.terms()[term];
    if (node.loose <= depth || !seen_.emplace(term, depth).second) return std::nullopt;
    guard_stack();
    if (node.form == Form::Variable && node.head >= depth)
      return is_hole(context.rbegin()[node.head - depth]) ? std::nullopt
                                                          : std::optional(node.head - depth);
    if (node.form == Form::Constant && is_hole(signature_.classifier(node.constant())))
      return std::nullopt;
    const auto [first, end] = proper_children(node);
    for (std::uint32_t i = first; i < end; ++i) {
      if (const auto found = hypothesis_in(node.first[i], depth + node.binds(i), context))
        return found;
    }
    return std::nullopt;
  }

  bool is_hole(Term type) const {
    return std::ranges::count(holes_, target_family(signature_, type)) > 0;
  }

  const Environment& environment_;
  const Signature& signature_;
  std::vector<ConstantId> holes_;
  absl::flat_hash_set<std::pair<Term, std::uint32_t>> seen_;
};

}  // namespace

Builtin light_builtin() { return {"light", 2, "BANG", make_oracle<LightOracle>}; }
Builtin closed_builtin() { return {"closed", 1, "FAMILY…", make_oracle<ClosedOracle>}; }

}  // namespace lfdb
