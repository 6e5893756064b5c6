#include "memo/witness_reader.h"

#include <fmt/core.h>

#include "elab/elaborator.h"
#include "import/language.h"
#include "kernel/checker.h"
#include "print/oracle_notation.h"
#include "print/problem_printer.h"

namespace lfdb {
namespace {

class Indulgent final : public Predicates {
  Answer ask(const Question& /*question*/) override { return {Truth::Holds}; }
};

// The statement that wants the witness is still using the run's own elaborator.
struct Reader {
  explicit Reader(Environment& environment) : elaborator(environment, no_witnesses) {}
  NoWitnesses no_witnesses;
  Elaborator elaborator;
};

}  // namespace

decltype(OracleHost::read_witness) witness_reader(Environment& environment) {
  return [&environment, reader = std::make_shared<Reader>(environment)](
             const std::string& text, std::span<const std::string> names,
             const Judgement& judgement) {
    Term type = judgement.type;
    for (std::size_t i = names.size(); i-- > 0;)
      type = environment.terms.pi(judgement.context[i], type);
    Arena arena;
    const OracleNotation notation(environment, judgement);
    const Lookup lookup = [&](std::string_view name, Namespace space) {
      return notation.meaning_of(name, space);
    };
    try {
      Term term = reader->elaborator.object(
          native_language().parse_term(text, names, environment.scope, arena, lookup), type);
      for (std::size_t i = 0; i < names.size(); ++i) term = environment.terms[term].body();
      return term;
    } catch (const Problem& problem) {
      throw OracleFault(fmt::format("gave an ill-typed witness, `{:.200}`: {}", text,
                                    diagnose(problem, Source("", text), environment).message()));
    } catch (const DependsOnFailure&) {
      throw OracleFault("gave a witness that mentions a declaration which was not accepted");
    }
  };
}

void check_witness(const Signature& signature, const Judgement& judgement, Term witness) {
  if (witness == Term::None) throw OracleFault("gave no witness");
  Indulgent predicates;
  Checker checker(signature, predicates);
  try {
    for (const Term type : judgement.context) checker.assume(type);
    checker.check_type(judgement.type);
    checker.check_object(witness, judgement.type);
  } catch (const Refusal& refusal) {
    throw OracleFault(fmt::format("gave an ill-typed witness: {}", refusal.what()));
  }
}

}  // namespace lfdb
