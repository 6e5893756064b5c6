// `provable F`: proof search finds an inhabitant of F at the subject, which it may find too.
//
// It uses no hypothesis. A substitution can erase any mention of one from the subject, and a proof
// from it would then be hidden from coverage, and from conditions such as `closed`.
#include <fmt/core.h>

#include "analysis/subterms.h"
#include "oracle/builtins.h"
#include "oracle/search_oracle.h"
#include "print/term_printer.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

class ProvableOracle final : public BuiltinOracle {
 public:
  ProvableOracle(const OracleHost& host, std::span<const ConstantId> arguments,
                 const Address& /*identity*/)
      : BuiltinOracle(provable_identity(host.environment.signature, arguments[0])),
        host_(host),
        terms_(host.environment.terms),
        family_(arguments[0]),
        searcher_(host.environment),
        evaluator_(searcher_.evaluator) {
    const Signature& signature = host.environment.signature;
    if (signature[family_].role != Role::Family || signature.classifier(family_) == Terms::type())
      throw BadBinding(fmt::format("`{}` must be a primitive family that takes an argument",
                                   signature[family_].name));
  }

  bool finds_witnesses() const override { return true; }
  bool certifies() const override { return true; }
  Basis basis(const Judgement& judgement) override {
    return {.searched = searcher_.families_for(judgement, terms_.constant(family_))};
  }

  Reply ask(const Judgement& judgement) override {
    for (const std::size_t components : {std::size_t{0}, components_of(judgement.type)}) {
      SearchInContext search(searcher_, judgement);
      Value* goal = goal_for(search, judgement, components);
      if (goal == nullptr) continue;
      Reply reply = search.prove(host_, goal, false);
      if (reply.outcome == Outcome::Holds && has_comparison(reply.witness))
        return {Outcome::Unknown,
                "its proof has a comparison, which is another oracle's to decide"};
      if (reply.outcome == Outcome::Fails && may_hold_of_an_instance(judgement, components))
        reply.evidence += "; to assume the condition of a variable, lock what needs it";
      return reply.outcome == Outcome::Holds
                 ? certified(judgement, search.proved, reply.witness, components)
                 : reply;
    }
    return {
        Outcome::Unknown,
        fmt::format("the subject is neither the last argument of `{}` nor a tuple of its last ones",
                    host_.environment.signature[family_].name)};
  }

 private:
  bool may_hold_of_an_instance(const Judgement& judgement, std::size_t components) {
    if (judgement.context.empty()) return false;
    SearchInContext search(searcher_, judgement, Tag::Meta);
    Value* goal = goal_for(search, judgement, components);
    return goal != nullptr && search.may_prove(goal);
  }

  bool has_comparison(Term proof) const {
    return std::ranges::any_of(
        constants_among(terms_, Subterms(terms_).list({proof})), [&](ConstantId id) {
          return comparison_rule_named(host_.environment.signature[id].name) != nullptr;
        });
  }

  // How many a tuple of this type would have.
  std::size_t components_of(Term type) const {
    std::size_t count = 0;
    if (terms_[type].form != Form::Pi) return count;
    for (Node node = terms_[terms_[type].domain()]; node.form == Form::Pi;
         node = terms_[node.body()])
      ++count;
    return count;
  }

  // The family at a meta for each argument, the last of which are the subject or so many
  // components. Null if the types do not fit.
  Value* goal_for(SearchInContext& search, const Judgement& judgement, std::size_t components) {
    std::vector<Value*> arguments;
    for (Closure kind = evaluator_.expose({evaluator_.classifier(family_)});
         kind.expression->tag == Tag::Pi;) {
      arguments.push_back(evaluator_.meta(nullptr, {kind.expression->domain(), kind.env}));
      kind = evaluator_.expose(evaluator_.next(kind, arguments.back()));
    }
    const auto has_type = [&](Value* meta, Value* type) {
      return search.unifier.unify(evaluator_.eval(meta->variable->type), type);
    };
    Value* type = search.value_of(judgement.type);
    Value* subject = arguments.back();
    if (components > arguments.size() || (components == 0 && !has_type(subject, type)))
      return nullptr;
    if (components > 0) {
      const Values last = evaluator_.keep(Values(arguments).last(components));
      Value* rest = type->domain();
      for (Value* argument : last) {
        if (!has_type(argument, rest->domain())) return nullptr;
        rest = evaluator_.open(rest, argument);
      }
      if (!search.unifier.unify(rest, evaluator_.open(type, evaluator_.parameter())))
        return nullptr;
      subject = evaluator_.lambda(evaluator_.make(Tag::Index, 0, last), 0, nullptr);
    }
    if (!judgement.wants_witness() &&
        !search.unifier.unify(subject, search.value_of(judgement.subject)))
      return nullptr;
    return evaluator_.make(Tag::Constant, index_of(family_), evaluator_.keep(arguments));
  }

  Reply certified(const Judgement& judgement, Term goal, Term proof, std::size_t components) {
    TermPrinter printer(host_.environment, {.most_nodes = 200});
    printer.bind_all(judgement.context);
    Reply reply{Outcome::Holds, fmt::format("{} : {}", printer.print(proof), printer.print(goal)),
                terms_[goal].body()};
    if (components > 0) {
      TermList spine;
      for (const Term argument : terms_[goal].children().last(components))
        spine.push_back(shift(terms_, argument, 1));
      reply.witness = terms_.lambda(terms_.make(Form::Variable, 0, spine));
    }
    for (std::size_t i = judgement.context.size(); i-- > 0;) {
      goal = terms_.pi(judgement.context[i], goal);
      proof = terms_.lambda(proof);
    }
    reply.certificate = {goal, proof};
    return reply;
  }

  OracleHost host_;
  Terms& terms_;
  ConstantId family_;
  Searcher searcher_;
  Evaluator& evaluator_;
};

}  // namespace

Builtin provable_builtin() {
  return {std::string(kProvable), 2, "FAMILY", make_oracle<ProvableOracle>};
}

}  // namespace lfdb
