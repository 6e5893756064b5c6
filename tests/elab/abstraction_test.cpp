#include "elab/abstraction.h"

#include "support/loaded_library.h"

namespace lfdb::test {
namespace {

class Abstracting : public testing::Test, protected LoadedLibrary {
 protected:
  Abstracting() : LoadedLibrary(kLambdaTerms) {}

  // `body` with parameters for x and y. The meta `X` is at hand too.
  Value* open(const std::string& body) {
    const Values items = arguments_of("both (lam [x] lam [y] " + body + ") X");
    meta = items[1];
    x = evaluator.parameter();
    y = evaluator.parameter();
    return evaluator.apply(evaluator.apply(items[0]->body(), x)->body(), y);
  }
  Abstraction over_x(const Variable* excluded = nullptr) {
    return {unifier, {&x->id, 1}, excluded};
  }
  // The expression with the constant `b` for its index.
  std::string at_b(Value* expression) {
    Value* b = evaluator.make(Tag::Constant, index_of(environment.scope.lookup("b").id), {});
    return show(evaluator.apply(evaluator.lambda(expression, 0, nullptr), b));
  }

  Value* meta = nullptr;
  Value* x = nullptr;
  Value* y = nullptr;
};

TEST_F(Abstracting, TurnsAParameterIntoAnIndexUnderBinders) {
  Value* value = open("g x (lam [z] g z x)");
  EXPECT_EQ(at_b(over_x().of(value)), "g b (lam ([z] g z b))");
}

TEST_F(Abstracting, FailsOnAnotherParameterUnlessToldToKeepIt) {
  Value* value = open("g x y");
  EXPECT_EQ(over_x().of(value), nullptr);
  const Value* kept = over_x().keeping_others(value);
  EXPECT_EQ(kept->items[0]->tag, Tag::Index);
  EXPECT_EQ(kept->items[1]->id, y->id);
}

TEST_F(Abstracting, FailsOnTheExcludedMeta) {
  Value* value = open("g x (f X)");
  EXPECT_EQ(over_x(meta->variable).of(value), nullptr);
  EXPECT_NE(over_x().of(value), nullptr);
}

TEST_F(Abstracting, PrunesAPatternOnlyIfAllowed) {
  Value* value = open("f (G x y)");
  EXPECT_EQ(over_x().without_pruning(value), nullptr);
  EXPECT_EQ(value->body()->variable->solution, nullptr);
  EXPECT_EQ(at_b(over_x().of(value)), "f (G b)");
  EXPECT_EQ(unifier.first_waiting(), nullptr);
}

TEST_F(Abstracting, PostponesAMetaThatIsNotAPattern) {
  Value* value = open("f (G (f y))");
  EXPECT_EQ(at_b(over_x().of(value)), "f (?1 b)");
  EXPECT_NE(unifier.first_waiting(), nullptr);
  EXPECT_EQ(value->body()->variable->solution, nullptr);
}

TEST_F(Abstracting, UnfoldsADefinitionThatDropsTheForbiddenParameter) {
  Value* value = open("f (first x y)");
  EXPECT_EQ(at_b(over_x().of(value)), "f b");
}

TEST_F(Abstracting, RaisesTheTypeOfAMetaOverItsContext) {
  const Values items = arguments_of("both (lam [x] lam [y] _) a");
  Value* inner = evaluator.apply(items[0]->body(), evaluator.parameter());
  const Value* hole = evaluator.apply(inner->body(), evaluator.parameter());
  EXPECT_EQ(show(raised_type(unifier, *hole->variable)), "tm -> tm -> tm");
}

}  // namespace
}  // namespace lfdb::test
