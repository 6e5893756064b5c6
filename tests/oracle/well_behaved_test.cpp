// A built-in's `holds` survives weakening, permutation and substitution.
#include "analysis/binders.h"
#include "oracle/registry.h"
#include "store/library.h"
#include "support/random_terms.h"
#include "support/workspace.h"
#include "term/substitution.h"

namespace lfdb::test {
namespace {

struct Study {
  const char* oracle;     // with its arguments
  const char* signature;  // ends with `question : {context…} SUBJECT-TYPE`
  std::uint32_t variables;
  const char* constructors;
  const char* bases;
  bool is_tuple = false;
  int component_depth = 3;  // below zero, only the bases
};

std::ostream& operator<<(std::ostream& out, const Study& study) { return out << study.oracle; }

constexpr const char* kAffine = R"(o : type. p : o. ! : o -> o. -o : o -> o -> o. T : o -> type.
  axiom : T A. app : T A -> T (-o A B) -> T B. abs : (T A -> T B) -> T (-o A B).
  question : {a} {x : T a} {b} {f : T p -> T b} T a -> T b.)";

constexpr const char* kLambda =
    R"(o : type. v : type. c : v. var : v -> o. lam : (v -> o) -> o. app : o -> o -> o.
  question : {x : v} {f : v -> v} {y : v} {m : o} ((o -> o) -> o -> o) -> o.)";

const std::array<Study, 6> kStudies = {{
    {"fitch T V",
     R"(o : type. p : o. imp : o -> o -> o. or : o -> o -> o. T : o -> type. V : o -> type.
       hyp : V A -> T A. axiom : V A. imp-i : (V A -> T B) -> T (imp A B). imp-e : T A -> T (imp A B) -> T B.
       or-i : T A -> T (or A B). or-e : T (or A B) -> (V A -> T C) -> (V B -> T C) -> T C.
       question : {a} {f : V a -> V p} {h : V a} {x : T a} (T a -> T (imp a p) -> o) -> o.)",
     4, "imp or hyp imp-i imp-e or-i or-e", "p hyp axiom", true},
    {"normalizing app lam var", kLambda, 4, "var lam app", "var c", true},
    {"normalizing-by-value app lam var", kLambda, 4, "var lam app", "var c", true},
    {"light !", kAffine, 4, "! -o app abs", "p axiom"},
    {"closed o", kAffine, 4, "! -o app abs", "p axiom"},
    {"sqrt O S plus minus mult", R"(nat : type. O : nat. S : nat -> nat. plus : nat -> nat -> nat.
       minus : nat -> nat -> nat. mult : nat -> nat -> nat. eval : nat -> nat -> type. any : eval X Y.
       question : {a : nat} {b : nat} {x : nat} ({z} eval (plus (minus x (mult z z)) (minus (mult z z) x)) O -> nat) -> nat.)",
     3, "S plus minus mult", "O any", true, -1},
}};

class WellBehaved : public testing::TestWithParam<Study>, public Workspace {
 protected:
  void SetUp() override {
    ASSERT_TRUE(check("a.lfp", GetParam().signature).snapshot);
    database_.emplace(options.database, Database::Access::Read);
    library_.emplace(*database_, accepted_library(*database_, "main"));
    const std::string spec = GetParam().oracle;
    oracle_ = options.registry.make_builtin(spec.substr(0, spec.find(' ')),
                                            named(spec.substr(spec.find(' '))),
                                            {library_->environment(), 100'000});
  }

  Terms& terms() { return library_->environment().terms; }
  std::vector<ConstantId> named(const std::string& names) const {
    std::vector<ConstantId> ids;
    for (const std::string& name : split_words(names)) ids.push_back(library_->find(name));
    return ids;
  }
  RandomTerms random_in(std::vector<Term> context) {
    RandomTerms random(library_->environment().signature, named(GetParam().constructors),
                       named(GetParam().bases));
    random.context = std::move(context);
    return random;
  }

  Judgement random_judgement() {
    Judgement judgement{
        .type = library_->environment().signature.classifier(library_->find("question"))};
    for (; judgement.context.size() < GetParam().variables;
         judgement.type = terms()[judgement.type].body()) {
      judgement.context.push_back(terms()[judgement.type].domain());
    }
    RandomTerms random = random_in(judgement.context);
    if (!GetParam().is_tuple) {
      judgement.subject = random.object(judgement.type, 3);
      return judgement;
    }
    TermList components;
    for (Node selector = terms()[terms()[judgement.type].domain()]; selector.form == Form::Pi;) {
      const Term component = random.object(selector.domain(), GetParam().component_depth);
      components.push_back(shift(terms(), component, 1));
      selector = terms()[instantiate(terms(), selector.body(), component)];
    }
    judgement.subject = terms().lambda(terms().make(Form::Variable, 0, components));
    return judgement;
  }

  static Judgement changed(Judgement judgement, const std::function<Term(Term)>& change) {
    judgement.subject = change(judgement.subject);
    judgement.type = change(judgement.type);
    return judgement;
  }
  Judgement weakened(const Judgement& judgement) {
    Judgement result = changed(judgement, [&](Term term) { return shift(terms(), term, 1); });
    result.context.push_back(result.context.front());
    return result;
  }
  // Unchanged if the last variable's type needs the one before it.
  Judgement permuted(const Judgement& judgement) {
    const std::size_t size = judgement.context.size();
    if (size < 2 ||
        std::ranges::count(free_variables(terms(), {&judgement.context.back(), 1}), 0) > 0)
      return judgement;
    Judgement result = changed(judgement, [&](Term term) {
      return rename_variables(terms(), term,
                              [](std::uint32_t index) { return index < 2 ? 1 - index : index; });
    });
    result.context[size - 1] = shift(terms(), judgement.context[size - 2], 1);
    result.context[size - 2] = instantiate(terms(), judgement.context[size - 1], Terms::type());
    return result;
  }
  Judgement substituted(Judgement judgement) {
    const Term type = judgement.context.back();
    judgement.context.pop_back();
    const Term value = random_in(judgement.context).object(type, 3);
    return changed(judgement, [&](Term term) { return instantiate(terms(), term, value); });
  }

  bool holds(const Judgement& judgement) {
    return oracle_->ask(judgement).outcome == Outcome::Holds;
  }

 private:
  std::optional<Database> database_;
  std::optional<Library> library_;
  std::unique_ptr<Oracle> oracle_;
};

TEST_P(WellBehaved, HoldsSurvives) {
  int held = 0;
  int refused = 0;
  EXPECT_TRUE(rc::check([&] {
    bool has_held = false;
    for (Judgement judgement = random_judgement();; judgement = substituted(judgement)) {
      const bool holds_now = holds(judgement);
      RC_ASSERT(holds_now || !has_held);
      ++(holds_now ? held : refused);
      has_held = holds_now;
      if (judgement.context.empty()) break;
      if (holds_now) RC_ASSERT(holds(weakened(judgement)) && holds(permuted(judgement)));
    }
  }));
  EXPECT_GT(held, 30);
  EXPECT_GT(refused, 10);
}

INSTANTIATE_TEST_SUITE_P(Builtins, WellBehaved, testing::ValuesIn(kStudies));

}  // namespace
}  // namespace lfdb::test
