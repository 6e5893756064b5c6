// The first pass of reconstruction: simple types, found by first-order unification.
//
// A shape is a classifier without its indices. This pass exists to tell the second what to make of
// a free variable or a hole before it has seen all their uses. It goes on past a clash, because the
// second pass will meet the same clash with better types to show.
#pragma once

#include <optional>

#include "elab/syntax.h"
#include "import/scope.h"

namespace lfdb {

struct Shape {
  enum class Kind : std::uint8_t {
    //             id           first              second
    Unknown,    //              its solution
    Type,       //
    Sort,       //                                          (the classifier of kinds)
    Family,     // constant
    Leaf,       // form
    Arrow,      //              domain             codomain
    Condition,  //              label              the subject's type
    Label,      // predicate
    WitnessLabel,
  };

  Kind kind;
  bool ground =
      false;  // it comes from a constant's classifier, so it is interned and has no unknown
  std::uint32_t id = 0;
  Shape* first = nullptr;
  Shape* second = nullptr;
};

// Follows solved unknowns.
Shape* resolved(Shape* shape);

// The arguments in the body of `[u] u M N`.
std::vector<Syntax*> components_of(const Syntax* tuple);

class ShapeInference {
 public:
  explicit ShapeInference(const Environment& environment);

  // Forgets the statement.
  void reset();
  // Each of these fills in `classifier_shape` and `own_shape` on the holes of its syntax.
  void classifier(Syntax* syntax);
  void definition(Syntax* body, Syntax* classifier);
  void object(Syntax* syntax, Term type);

  Shape* free_variable(std::uint32_t number);
  // Where two shapes first failed to unify.
  std::optional<Span> clash() const { return clash_; }

 private:
  struct Inferred {
    Shape* classifier;
    Shape* own;  // null for an object
  };

  Inferred infer(Syntax* syntax);
  Inferred infer_application(Syntax* syntax);
  Inferred infer_ascription(Syntax* term, Syntax* classifier);
  Inferred infer_lock(Syntax* syntax);
  Inferred infer_unlock(Syntax* syntax);
  bool is_tuple(const Syntax* syntax) const;
  void settle_tuples();
  Inferred under(Shape* domain, Syntax* body);
  Shape* family(Syntax* syntax);
  Inferred of_constant(ConstantId id);
  Shape* erase(Term term);
  void match(Shape* left, Shape* right, Span span);
  bool unify(Shape* left, Shape* right);
  Shape* make(Shape::Kind kind, Shape* first = nullptr, Shape* second = nullptr);
  Shape* lasting(Shape::Kind kind, std::uint32_t id, Shape* first = nullptr,
                 Shape* second = nullptr);

  const Environment& environment_;
  Arena lasting_;
  Arena scratch_;
  // Ground shapes are interned, so comparing two is one step.
  absl::flat_hash_map<std::tuple<Shape::Kind, std::uint32_t, Shape*, Shape*>, Shape*> interned_;
  Shape* type_;
  Shape* sort_;
  absl::flat_hash_map<ConstantId, Inferred> constants_;
  absl::flat_hash_map<ConstantId, Shape*> definitions_;
  absl::flat_hash_map<Term, Shape*> erased_;
  std::vector<Shape*> bound_;
  std::vector<Shape*> free_;
  std::vector<Shape*> witness_conditions_;  // of the enclosing witness locks
  std::vector<std::pair<Shape*, Shape*>> guesses_;
  std::vector<Syntax*> tuples_;  // that are subjects of locks
  std::optional<Span> clash_;
};

}  // namespace lfdb
