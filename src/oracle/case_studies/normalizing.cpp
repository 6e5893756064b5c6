// P^N: the subject is a pair ⟨M, N⟩ of skeletons, and the lambda term M N has a normal form.
#include "oracle/case_studies/skeleton.h"
#include "term/limits.h"
#include "term/substitution.h"

namespace lfdb {
namespace {

struct Constructors {
  ConstantId application;
  ConstantId abstraction;
  ConstantId variable;
};

class Decoding {
 public:
  Decoding(const Signature& signature, const Constructors& constructors)
      : signature_(signature), terms_(signature.terms()), constructors_(constructors) {}

  Detours detours;
  Term argument = Term::None;  // of the last instance

  Term instance(const Judgement& judgement) {
    const TermSpan pair = tuple_components(terms_, judgement.subject);
    if (pair.size() != 2 || terms_[pair[0]].form != Form::Lambda ||
        terms_[terms_[pair[0]].body()].form == Form::Lambda) {
      throw NoSkeleton("the subject is not a pair of a function and its argument");
    }
    argument = decode(pair[1]);  // it must have a skeleton even if it is dropped
    try {
      return decode(eliminate(terms_, pair[0], pair.subspan(1)));
    } catch (const UndefinedSubstitution&) {
      throw NoSkeleton("the function does not take the argument");
    }
  }

 private:
  Term decode(Term term) {
    const std::pair<Term, std::uint32_t> place(term, terms_[term].loose == 0 ? 0 : binders_.key());
    if (const auto found = done_.find(place); found != done_.end()) return found->second;
    guard_stack();
    return done_[place] = decode_node(terms_[term]);
  }

  Term decode_node(const Node& node) {
    require_rigid(signature_, node);
    if (node.constant() == constructors_.variable)
      return binders_.guarded(terms_, node.body(), detours);
    if (node.constant() == constructors_.application) {
      return detours.projection({}, {{decode(node.first[0]), decode(node.first[1])}});
    }
    if (node.constant() == constructors_.abstraction && terms_[node.body()].form == Form::Lambda) {
      binders_.enter(true);
      const Term body = decode(terms_[node.body()].body());
      binders_.leave();
      return detours.introduction({}, {{detours.field({}, 1, body)}});
    }
    // Even a constant without arguments may stand for a term with no normal form.
    throw Unrecognized(
        fmt::format("`{}` is not a constructor of the calculus", signature_[node.constant()].name));
  }

  const Signature& signature_;
  Terms& terms_;
  Constructors constructors_;
  Binders binders_;
  absl::flat_hash_map<std::pair<Term, std::uint32_t>, Term> done_;
};

template <bool kByValue>
class NormalizingOracle final : public BuiltinOracle {
 public:
  NormalizingOracle(const OracleHost& host, std::span<const ConstantId> arguments,
                    const Address& identity)
      : BuiltinOracle(identity),
        signature_(host.environment.signature),
        fuel_(host.fuel),
        constructors_{arguments[0], arguments[1], arguments[2]} {
    require_constant(signature_, constructors_.application, Role::Object, 2);
    require_constant(signature_, constructors_.abstraction, Role::Object, 1);
    require_constant(signature_, constructors_.variable, Role::Object, 1);
  }

  Reply ask(const Judgement& judgement) override {
    Decoding decoding(signature_, constructors_);
    try {
      const Term result = decoding.instance(judgement);
      return kByValue ? decoding.detours.normalizes_by_value(decoding.argument, result, fuel_)
                      : decoding.detours.normalizes(result, fuel_);
    } catch (const NoSkeleton& reason) {
      return {Outcome::Fails, reason.what()};
    } catch (const Unrecognized& reason) {
      return {Outcome::Unknown, reason.what()};
    }
  }

 private:
  const Signature& signature_;
  std::uint64_t fuel_;
  Constructors constructors_;
};

}  // namespace

Builtin normalizing_builtin() {
  return {"normalizing", 2, "APP LAM VAR", make_oracle<NormalizingOracle<false>>};
}

Builtin normalizing_by_value_builtin() {
  return {"normalizing-by-value", 1, "APP LAM VAR", make_oracle<NormalizingOracle<true>>};
}

}  // namespace lfdb
