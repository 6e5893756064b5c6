// From the syntax of one statement to explicit canonical terms. Nothing in this folder is trusted.
//
// `Syntax` goes through three passes. `ShapeInference` finds simple types. `Reconstruction` finds
// dependent ones: it builds `Value`s with the `Evaluator`, puts a meta-variable (a *meta*) for each
// omitted object, and has the `Unifier` solve them. `Readback` turns the result into kernel terms,
// and what is still unknown into implicit arguments. search/ solves metas by logic programming.
#pragma once

#include "elab/reconstruction.h"
#include "elab/search/search.h"
#include "import/elaborated.h"

namespace lfdb {

// Each method starts a statement afresh, and throws `Problem` if it is ill formed.
class Elaborator {
 public:
  Elaborator(const Environment& environment, WitnessSource& witnesses);

  // Variables left open become implicit arguments.
  Elaborated declaration(const Written& written);
  static Reconstruction::Typed reconstruct(Reconstruction& reconstruction, const Written& written);

  // A type or a kind that a directive mentions.
  void well_formed(Syntax* classifier);
  // A closed object of a closed type.
  Term object(Syntax* syntax, Term type);

  // A goal whose free variables proof search may instantiate. It lasts until the next statement.
  class Query;
  // `definitions` may mention the goal's variables.
  Query query(Syntax* goal, std::span<const Written> definitions = {});

  // A term to look for, whose free variables and holes stand for anything. A function is applied to
  // more such. It lasts until the next statement.
  Value* pattern(Syntax* syntax);
  Unifier& unifier() { return unifier_; }

 private:
  Reconstruction start(Reconstruction::FreeVariables mode);
  void supply_witnesses(const Reconstruction& reconstruction);
  void settle_equations(bool must_finish);
  void settle_erased_unknowns(Value* classifier, Value* body);
  Elaborated close(const Written& written, Value* classifier, Value* body,
                   const Reconstruction* source);
  void add_obligations(Elaborated& elaborated, const Reconstruction& source,
                       const std::vector<bool>& survived);

  const Environment& environment_;
  WitnessSource& witnesses_;
  Evaluator evaluator_;
  Unifier unifier_;
  ShapeInference shapes_;
  ClauseIndex clauses_;
};

class Elaborator::Query {
 public:
  Search search(std::uint64_t fuel) const {
    return {owner_.clauses_, owner_.unifier_, goal_, fuel};
  }
  // Whether the solution at hand leaves no equation waiting.
  bool is_settled() const { return owner_.unifier_.first_waiting() == nullptr; }
  // Whether it takes an operation for its value, so that the kernel cannot check its proof.
  bool has_computed() const { return owner_.unifier_.computed() != nullptr; }
  // Throws `Problem` if so.
  void require_no_computation(Span span) const;
  // After `search` has found a proof: the proof as a definition,
  Elaborated proof(Search& search, std::string_view name, Span span) const;
  // one of the definitions that came with the goal,
  Elaborated definition(std::size_t number) const;
  // and, for display, the goal's variables by name and then the proof.
  Exhibits instance(Search& search) const;

 private:
  friend class Elaborator;
  explicit Query(Elaborator& owner)
      : owner_(owner), reconstruction_(owner.start(Reconstruction::FreeVariables::Existential)) {}

  Elaborator& owner_;
  Reconstruction reconstruction_;
  Value* goal_ = nullptr;
  std::vector<std::pair<Written, Reconstruction::Typed>> definitions_;
};

}  // namespace lfdb
