// The built-ins that take no constants and read only their subject: `linear`, `distinct`,
// `at-least` and `greater`. Each answers `unknown` if an instance could have another answer.
#include <fmt/core.h>

#include "analysis/domains.h"
#include "oracle/builtins.h"
#include "oracle/uses.h"
#include "term/limits.h"

namespace lfdb {
namespace {

// Those of `[u] u M N …`, still under its binder. Empty if the term is no tuple.
TermSpan components_of_tuple(const Terms& terms, Term subject) {
  if (terms[subject].form != Form::Lambda) return {};
  const Node body = terms[terms[subject].body()];
  return body.form == Form::Variable && body.head == 0 ? body.children() : TermSpan();
}

Reply decide_linear(const Signature& signature, Term subject) {
  if (signature.terms()[subject].form != Form::Lambda)
    return {Outcome::Fails, "the subject is not a function"};
  const Uses uses = uses_of_argument(signature, subject);
  if (uses.certain > 1) return {Outcome::Fails, "the hypothesis is used more than once"};
  if (uses.passed_on > 0)
    return {Outcome::Unknown, "the hypothesis is passed to a function that might drop or copy it"};
  return uses.certain == 1 ? Reply{Outcome::Holds, "the hypothesis is used once"}
                           : Reply{Outcome::Fails, "the hypothesis is not used"};
}

// Whether no substitution makes two terms equal. The variables below `depth` are their own.
class Apartness {
 public:
  explicit Apartness(const Signature& signature)
      : signature_(signature), terms_(signature.terms()) {}

  bool holds(Term left, Term right, std::uint32_t depth) {
    if (left == right) return false;
    if (const auto found = done_.find({left, right, depth}); found != done_.end())
      return found->second;
    guard_stack();
    const bool result = clash(terms_[left], terms_[right], depth);
    return done_[{left, right, depth}] = result;
  }

 private:
  // Each instance has this head, and keeps its arguments.
  bool is_rigid(const Node& node, std::uint32_t depth) const {
    if (node.form == Form::Variable) return node.head < depth;
    return node.form != Form::Constant || signature_[node.constant()].role != Role::Theorem;
  }

  bool clash(const Node& left, const Node& right, std::uint32_t depth) {
    if (!is_rigid(left, depth) || !is_rigid(right, depth))
      return contains(left, right, depth) || contains(right, left, depth);
    if (left.form != right.form || left.head != right.head || left.arity != right.arity)
      return true;
    const auto [first, end] = proper_children(left);
    for (std::uint32_t i = first; i < end; ++i) {
      if (holds(left.first[i], right.first[i], depth + left.binds(i))) return true;
    }
    return false;
  }

  // Under constructors alone, so that each instance of the whole is the larger.
  bool contains(const Node& whole, const Node& part, std::uint32_t depth) {
    const Term wanted = terms_.make(part.form, part.head, part.children());
    absl::flat_hash_set<Term> seen;
    for (std::vector<Node> pending = {whole}; !pending.empty();) {
      const Node node = pending.back();
      pending.pop_back();
      if (node.form != Form::Constant || !is_rigid(node, depth)) continue;
      for (const Term child : node.children()) {
        if (child == wanted) return true;
        if (seen.insert(child).second) pending.push_back(terms_[child]);
      }
    }
    return false;
  }

  const Signature& signature_;
  Terms& terms_;
  absl::flat_hash_map<std::tuple<Term, Term, std::uint32_t>, bool> done_;
};

Reply decide_distinct(const Signature& signature, Term subject) {
  const TermSpan parts = components_of_tuple(signature.terms(), subject);
  if (parts.empty()) return {Outcome::Unknown, "the subject is not a tuple, `[u] u M N`"};
  Apartness apart(signature);
  Reply reply{Outcome::Holds, "its components differ in every instance"};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (std::size_t j = i + 1; j < parts.size(); ++j) {
      if (parts[i] == parts[j])
        return {Outcome::Fails, fmt::format("components {} and {} are equal", i + 1, j + 1)};
      if (reply.outcome == Outcome::Holds && !apart.holds(parts[i], parts[j], 0))
        reply = {Outcome::Unknown,
                 fmt::format("components {} and {} may be equal in an instance", i + 1, j + 1)};
    }
  }
  return reply;
}

template <bool kIsStrict>
Reply decide_comparison(const Signature& signature, Term subject) {
  return decide_order(signature, subject, kIsStrict);
}

template <Reply (*kDecide)(const Signature&, Term)>
class PlainCondition final : public BuiltinOracle {
 public:
  PlainCondition(const OracleHost& host, std::span<const ConstantId> /*arguments*/,
                 const Address& identity)
      : BuiltinOracle(identity), signature_(host.environment.signature) {}

  bool is_instant() const override { return true; }
  Reply ask(const Judgement& judgement) override { return kDecide(signature_, judgement.subject); }

 private:
  const Signature& signature_;
};

}  // namespace

Reply decide_order(const Signature& signature, Term subject, bool is_strict) {
  const TermSpan parts = components_of_tuple(signature.terms(), subject);
  DomainValues values(signature);
  const auto left = parts.size() == 2 ? values.of(parts[0]) : std::nullopt;
  const auto right = parts.size() == 2 ? values.of(parts[1]) : std::nullopt;
  if (!left || !right || left->literals != right->literals || left->domain == Domain::Strings)
    return {Outcome::Unknown, "the subject is not a pair of numbers that have values"};
  const bool holds = holds_of_numerals(is_strict, left->numeral, right->numeral);
  const auto shown = [](const DomainValue& value) {
    return word_for(value.domain, value.numeral).value_or(value.numeral);
  };
  return {holds ? Outcome::Holds : Outcome::Fails,
          fmt::format("{:.100} is {}{} {:.100}", shown(*left), holds ? "" : "not ",
                      is_strict ? "greater than" : "at least", shown(*right))};
}

std::vector<Builtin> plain_builtins() {
  return {{"linear", 1, "", make_oracle<PlainCondition<decide_linear>>},
          {"distinct", 1, "", make_oracle<PlainCondition<decide_distinct>>},
          {"at-least", 1, "", make_oracle<PlainCondition<decide_comparison<false>>>},
          {"greater", 1, "", make_oracle<PlainCondition<decide_comparison<true>>>}};
}

}  // namespace lfdb
