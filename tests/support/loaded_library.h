// A signature checked from text and loaded, for testing the parts that work over one.
#pragma once

#include "elab/elaborator.h"
#include "elab/readback.h"
#include "print/problem_printer.h"
#include "store/library.h"
#include "support/workspace.h"
#include "twelf/importer.h"

namespace lfdb::test {

class LoadedLibrary {
 public:
  explicit LoadedLibrary(const std::string& text)
      : database_(checked(workspace_, text), Database::Access::Read),
        library_(database_, accepted_library(database_, "main")) {}

  Syntax* parse(std::string_view text) {
    return twelf::parse_term(arena_.copy(text), {}, environment.scope, arena_, {});
  }
  // The arguments of the term's head. Its free variables are metas.
  Values arguments_of(std::string_view text) { return elaborator.pattern(parse(text))->spine(); }
  // Metas without a name are ?1, ?2, …
  std::string show(Value* value) {
    const Shown shown("", value);
    return print_exhibits(environment, exhibit(unifier, {&shown, 1})).front().second;
  }

 private:
  static std::string checked(Workspace& workspace, const std::string& text) {
    expect_outcome(workspace.check("signature.lfp", text), {});
    return workspace.options.database;
  }

  Workspace workspace_;
  Database database_;
  Library library_;
  Arena arena_;
  NoWitnesses witnesses_;

 public:
  Environment& environment = library_.environment();
  Elaborator elaborator{environment, witnesses_};
  Unifier& unifier = elaborator.unifier();
  Evaluator& evaluator = unifier.evaluator();
};

// Terms with a binder, a strict definition and one that drops its argument.
constexpr const char* kLambdaTerms = R"(
  tm : type. a : tm. b : tm. f : tm -> tm. g : tm -> tm -> tm. lam : (tm -> tm) -> tm.
  twice = [x] g x x. first = [x : tm] [y : tm] x. both : tm -> tm -> type.
)";

}  // namespace lfdb::test
