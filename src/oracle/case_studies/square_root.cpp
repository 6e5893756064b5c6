// SQRT: the subject is a pair, whose first part is the numeral N with (x ∸ N·N) + (N·N ∸ x) = 0.
//
// The subject's type is ({z:nat} eval (plus (minus x (mult z z)) …) O -> nat) -> nat. The root is
// computed; the derivation of `eval` that goes with it is found by proof search.
#include <cmath>

#include "oracle/case_studies/skeleton.h"
#include "oracle/search_oracle.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

constexpr std::uint64_t kLargestValue = std::uint64_t{1} << 31;

// A term has no numerical value.
struct NoValue {
  Reply reply;
};

class SquareRootOracle final : public BuiltinOracle {
 public:
  SquareRootOracle(const OracleHost& host, std::span<const ConstantId> arguments,
                   const Address& identity)
      : BuiltinOracle(identity),
        signature_(host.environment.signature),
        terms_(signature_.terms()),
        search_(host, {}, identity),
        zero_(arguments[0]),
        successor_(arguments[1]),
        plus_(arguments[2]),
        minus_(arguments[3]),
        times_(arguments[4]) {
    for (std::uint32_t i = 0; i < arguments.size(); ++i)
      require_constant(signature_, arguments[i], Role::Object, std::min(i, 2U));
  }

  bool finds_witnesses() const override { return true; }
  Basis basis(const Judgement& judgement) override {
    return {.clauses_of = search_.basis({.type = judgement.type}).searched};
  }

  Reply ask(const Judgement& judgement) override {
    values_.clear();
    try {
      const Term evaluation = evaluation_in(judgement.type);
      const std::uint64_t x = value(radicand_in(evaluation));
      const auto root = static_cast<std::uint64_t>(std::llround(std::sqrt(static_cast<double>(x))));
      if (root * root != x) return {Outcome::Fails, fmt::format("{} is not a perfect square", x)};
      const std::string evidence = fmt::format("{} = {} * {}", x, root, root);
      if (judgement.wants_witness()) return pair(judgement, evaluation, root, evidence);
      const Node tuple = terms_[terms_[judgement.subject].body()];
      if (tuple.form != Form::Variable || tuple.head != 0 || tuple.first[0] != numeral_for(root))
        return {Outcome::Fails,
                evidence + ", and the subject does not pair that numeral with an evaluation"};
      return {Outcome::Holds, evidence};
    } catch (const NoValue& none) {
      return none.reply;
    }
  }

 private:
  // The type of the pair's second component, under `z`.
  Term evaluation_in(Term type) const {
    const Term number = head_normal(signature_, signature_.classifier(zero_));
    const Term evaluation =
        part(part(part(type, Form::Pi).domain(), Form::Pi).body(), Form::Pi).domain();
    if (type != terms_.pi(terms_.pi(number, terms_.pi(evaluation, number)), number)) refuse_type();
    return evaluation;
  }

  Term radicand_in(Term evaluation) const {
    const Node judgement = part(evaluation, Form::Constant);
    const Node sum = application(judgement.arity == 2 ? judgement.first[0] : Terms::type(), plus_);
    const Term x = application(sum.first[0], minus_).first[0];
    const Term square = terms_.constant(times_, {terms_.variable(0), terms_.variable(0)});
    if (sum.first[0] != terms_.constant(minus_, {x, square}) ||
        sum.first[1] != terms_.constant(minus_, {square, x})) {
      refuse_type();
    }
    return x;
  }

  Node part(Term term, Form form) const {
    if (terms_[term].form != form) refuse_type();
    return terms_[term];
  }

  Node application(Term term, ConstantId head) const {
    if (part(term, Form::Constant).constant() != head) refuse_type();
    return terms_[term];
  }

  [[noreturn]] static void refuse_type() {
    throw NoValue{{Outcome::Fails, "the type is not that of a square root and its evaluation"}};
  }

  std::uint64_t value(Term term) {
    if (const auto found = values_.find(term); found != values_.end()) return found->second;
    guard_stack();
    const Node node = terms_[term];
    if (node.form != Form::Constant)
      throw NoValue{{Outcome::Fails, "an open term has no one value"}};
    const ConstantId head = node.constant();
    std::uint64_t result = 0;
    if (head == successor_) {
      result = value(node.body()) + 1;
    } else if (head == plus_ || head == minus_ || head == times_) {
      const std::uint64_t left = value(node.first[0]);
      const std::uint64_t right = value(node.first[1]);
      result = head == plus_    ? left + right
               : head == times_ ? left * right
                                : left - std::min(left, right);
    } else if (head != zero_) {
      throw NoValue{
          {Outcome::Unknown, fmt::format("the value of `{}` is not known", signature_[head].name)}};
    }
    if (result > kLargestValue) throw NoValue{{Outcome::Unknown, "a number exceeds 2^31"}};
    return values_[term] = result;
  }

  Term numeral_for(std::uint64_t number) {
    Term numeral = terms_.constant(zero_);
    for (; number > 0; --number) numeral = terms_.constant(successor_, {numeral});
    return numeral;
  }

  Reply pair(const Judgement& judgement, Term evaluation, std::uint64_t root,
             const std::string& evidence) {
    const Term numeral = numeral_for(root);
    const Reply found = search_.ask(
        {.context = judgement.context, .type = instantiate(terms_, evaluation, numeral)});
    if (found.outcome != Outcome::Holds)
      return {Outcome::Unknown, evidence + ", but no evaluation shows it: " + found.evidence};
    return {Outcome::Holds, evidence,
            terms_.lambda(terms_.variable(0, {numeral, shift(terms_, found.witness, 1)}))};
  }

  const Signature& signature_;
  Terms& terms_;
  SearchOracle search_;
  ConstantId zero_;
  ConstantId successor_;
  ConstantId plus_;
  ConstantId minus_;
  ConstantId times_;
  absl::flat_hash_map<Term, std::uint64_t> values_;
};

}  // namespace

Builtin square_root_builtin() {
  return {"sqrt", 2, "ZERO SUCC PLUS MINUS MULT", make_oracle<SquareRootOracle>};
}

}  // namespace lfdb
