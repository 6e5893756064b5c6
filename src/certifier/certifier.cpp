#include "certifier/certifier.h"

#include "certifier/sizes.h"
#include "certifier/worlds.h"
#include "kernel/rules.h"
#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::certifier {
namespace {

using Kind = Statement::Kind;
using Part = Statement::Part;
using Outcome = Case::Outcome;

// (Form)
void require_declared(const Ledger& ledger, const Statement& statement) {
  const auto is_family = [&](ConstantId id) {
    return index_of(id) < ledger.declared() && ledger.signature()[id].role == Role::Family;
  };
  const auto is_formed = [&](const Part& part) {
    return is_family(part.family) && std::ranges::count(part.worlds, nullptr) == 0;
  };
  const ConstantId measure = statement.measure.value_or(kNumbers);
  if (!std::ranges::all_of(statement.parts, is_formed) ||
      (measure != kNumbers && !is_family(measure)))
    throw Refusal(Rule::Form, "the statement is not about declared families");
  if (!ledger.is_whole())
    throw Refusal(Rule::Form, "an earlier declaration was too large to record");
}

// The proof of one part of a statement.
class Certification {
 public:
  // `theorem` gives each statement that may be used, by its number, and otherwise throws.
  Certification(Ledger& ledger, absl::FunctionRef<const Statement&(std::uint32_t)> theorem,
                const Statement& statement, std::uint32_t part, const Argument& argument)
      : ledger_(ledger),
        terms_(ledger.signature().terms()),
        theorem_(theorem),
        statement_(statement),
        number_(part),
        part_(statement.parts.at(part)),
        argument_(argument) {}

  void check() {
    for (const Use& used : argument_.uses) use(used);
    Case known(ledger_, part_.family, part_.worlds);
    if (statement_.kind == Kind::Total) return total(known);
    const std::uint32_t first = *(root_ = known.add_derivation(part_.modes));
    if (statement_.kind == Kind::Reduces)
      return cover(known, argument_.cases, [&](const Close& leaf) { shrink(known, first, leaf); });
    require_closed_inputs(known, known.unknowns.type_of(first));
    const std::uint32_t second = known.add_derivation(part_.modes, known.unknowns.type_of(first));
    cover(known, argument_.cases, [&](const Close&) { agree(known, first, second); });
  }

 private:
  using Closer = absl::FunctionRef<void(const Close&)>;
  struct Cited {
    const Statement& statement;
    const Part& part;
    bool is_inductive;
  };

  void require(bool premise, Rule rule, const char* fault) const {
    ledger_.require(premise, rule, fault);
  }

  // (Use): the theorem holds in the statement's worlds, provided that its family is below the
  // statement's. That of a clause's premise always is.
  void use(const Use& used) {
    require_inclusion(ledger_, part_, theorem_(used.theorem).parts.at(used.part), used.inclusion);
  }

  // A theorem of this kind applies to the goal.
  Cited cite(Case& known, const Appeal& appeal, const Goal& goal, Kind kind) {
    const Use& used = argument_.uses.at(appeal.use);
    const Statement& statement = theorem_(used.theorem);
    const Part& part = statement.parts.at(used.part);
    const Node atom = terms_[goal.atom];
    if (statement.kind != kind || atom.form != Form::Constant || atom.constant() != part.family)
      throw Refusal(Rule::Use, "a lemma is about something else");
    require_fit(known, goal, part, appeal.fit);
    return {statement, part, &statement == &statement_};
  }

  // The same for a derivation that exists. Induction on derivations is on the root's.
  Cited cite_of_derivation(Case& known, const Appeal& appeal, const Goal& goal, Kind kind) {
    const Cited cited = cite(known, appeal, goal, kind);
    require(ledger_.is_below(cited.part.family, part_.family), Rule::Use,
            "a lemma's family is not below the theorem's");
    if (!cited.is_inductive) return cited;
    const Node root = terms_[known.unknowns.resolve(terms_.variable(root_.value()), 0)];
    require(known.unknowns.is_rigid(root, 0) &&
                std::ranges::count(root.children(), known.unknowns.long_form(appeal.variable)) > 0,
            Rule::Descend, "the induction hypothesis is used on what is no part of the derivation");
    return cited;
  }

  Goal derivation(Case& known, std::uint32_t variable) const {
    require(known.unknowns[variable].exists, Rule::Use, "a derivation may not exist");
    return known.goal_of(variable);
  }

  void cover(Case& known, const Cases& cases, Closer close) {
    std::size_t next = 0;
    cover(known, cases, next, close);
  }

  void cover(Case& known, const Cases& cases, std::size_t& next, Closer close) {
    guard_stack();
    const Case::Mark before = known.mark();
    const auto& step = cases.at(next++);
    if (const Split* split_step = std::get_if<Split>(&step)) {
      split(known, *split_step, [&] { cover(known, cases, next, close); });
    } else if (const Identify* identify_step = std::get_if<Identify>(&step)) {
      if (identify(known, *identify_step) != Outcome::Clash) cover(known, cases, next, close);
    } else {
      close(std::get<Close>(step));
    }
    known.undo(before);
  }

  // (Split): an equation that is not solved is forgotten, and its case stays.
  static void split(Case& known, const Split& step, absl::FunctionRef<void()> cover_part) {
    const std::optional<std::vector<Case::Head>> heads = known.heads(step.variable);
    if (!heads) throw Refusal(Rule::Split, "this variable may not be split");
    for (const Case::Head& head : *heads) {
      const Case::Mark before = known.mark();
      if (known.refine(step.variable, head) != Outcome::Clash) cover_part();
      known.undo(before);
    }
  }

  // (Identify)
  Outcome identify(Case& known, const Identify& step) {
    const Goal first = derivation(known, step.first.variable);
    const Cited cited = cite_of_derivation(known, step.first, first, Kind::Unique);
    const std::optional<Outcome> outcome =
        known.identify(first, derivation(known, step.second), cited.part.modes);
    if (!outcome) throw Refusal(Rule::Identify, "two derivations do not have the same inputs");
    return *outcome;
  }

  // (Agree)
  void agree(Case& known, std::uint32_t first, std::uint32_t second) {
    const Node left = terms_[known.unknowns.type_of(first)];
    const Node right = terms_[known.unknowns.type_of(second)];
    for (std::uint32_t i = 0; i < left.arity; ++i) {
      require(
          part_.modes.at(i) != kUniqueOutput || known.unknowns.equal(left.first[i], right.first[i]),
          Rule::Agree, "two derivations may have different outputs");
    }
  }

  // (Shrink)
  void shrink(Case& known, std::uint32_t root, const Close& leaf) {
    Sizes sizes(known);
    for (const Appeal& appeal : leaf.sizes) {
      const Goal goal = derivation(known, appeal.variable);
      const Cited cited = cite_of_derivation(known, appeal, goal, Kind::Reduces);
      sizes.assume(goal, cited.statement, cited.part);
    }
    require(sizes.shrinks(known.goal_of(root), statement_, part_), Rule::Shrink,
            "a result may not have the stated size");
  }

  // The types of the inputs mention only inputs.
  void require_closed_inputs(Case& known, Term atom) {
    require(terms_[atom].arity == part_.modes.size(), Rule::Form, "the modes are not the family's");
    const auto is_given = [&](std::uint32_t i) {
      return statement_.kind == Kind::Total ? !is_output(part_.modes.at(i))
                                            : part_.modes.at(i) == kInput;
    };
    for (std::uint32_t i = 0; i < terms_[atom].arity; ++i) {
      const Term type = known.unknowns.type_of(i);
      require(!is_given(i) || std::ranges::all_of(free_variables(terms_, {&type, 1}), is_given),
              Rule::Form, "an input's type mentions what is no input");
    }
  }

  void require_inputs(const Order& order) {
    guard_stack();
    require(order.kind != Order::Kind::Argument || !is_output(part_.modes.at(order.argument)),
            Rule::Form, "the order has an output");
    for (const Order& part : order.parts) require_inputs(part);
  }

  // Each case of the inputs enters a clause, and each such clause runs to its end.
  void total(Case& known) {
    const Term atom = known.pose(part_.modes);
    require_closed_inputs(known, atom);
    require_inputs(part_.order);
    std::vector<Telescope> clauses;
    for (const ClauseProof& proof : argument_.clauses)
      run(clauses.emplace_back(clause_of(proof)), proof);
    cover(known, argument_.cases, [&](const Close& leaf) {
      if (ledger_.waived != Rule::Enter) enter(known, atom, clauses.at(leaf.clause), leaf);
    });
  }

  const Block* block_of(const ClauseProof& proof) const {
    return proof.constant == ConstantId::None ? part_.worlds.at(proof.block) : nullptr;
  }

  // The type of an inhabitant, which ends in the family.
  Telescope clause_of(const ClauseProof& proof) {
    const Signature& signature = ledger_.signature();
    Term type = Term::None;
    if (const Block* block = block_of(proof)) {
      const TermSpan types = ledger_.entries(*block);
      if (proof.entry < block->some || proof.entry >= types.size())
        throw Refusal(Rule::Form, "a block has no such hypothesis");
      type = shift(terms_, types[proof.entry], types.size() - proof.entry);
    } else {
      if (index_of(proof.constant) >= ledger_.declared())
        throw Refusal(Rule::Form, "a clause is not declared");
      type = ledger_.classifier(proof.constant);
      if (signature[proof.constant].role != Role::Object) ledger_.require_edges(type, std::nullopt);
    }
    Telescope clause = telescope_of(signature, type);
    if (terms_[clause.end].form != Form::Constant || terms_[clause.end].constant() != part_.family)
      throw Refusal(Rule::Form, "a clause is of another family");
    return clause;
  }

  // (Enter): the case's inputs are an instance of the clause's, at which its locks open.
  void enter(Case& known, Term atom, const Telescope& clause, const Close& leaf) {
    const ClauseProof& proof = argument_.clauses.at(leaf.clause);
    std::vector<Term> values;
    if (const Block* block = block_of(proof)) {
      const Case::Instance instance = known.instances.at(leaf.instance);
      require(instance.block == block, Rule::Enter, "the hypothesis is of another block");
      for (std::uint32_t i = 0; i < instance.size; ++i)
        values.push_back(known.unknowns.long_form(instance.variable(i)));
    }
    require(leaf.values.size() == proof.given.size(), Rule::Enter,
            "a clause's variables lack values");
    const std::size_t outer = values.size();
    values.resize(outer + clause.types.size(), Term::None);
    for (std::size_t i = 0; i < proof.given.size(); ++i) {
      const std::size_t binder = clause.types.size() - 1 - proof.given[i];
      const Term type =
          instantiate(terms_, clause.types.at(binder), TermSpan(values).first(outer + binder));
      values[outer + binder] = known.checked_value(leaf.values.at(i), type);
    }
    for (const Term lock : clause.locks)
      require(known.holds(instantiate(terms_, lock, values)), Rule::Enter, "a lock may not open");
    for (std::uint32_t i = 0; i < terms_[atom].arity; ++i) {
      require(is_output(part_.modes[i]) ||
                  known.unknowns.equal(instantiate(terms_, terms_[clause.end].first[i], values),
                                       terms_[atom].first[i]),
              Rule::Enter, "the clause does not match the case");
    }
  }

  // A clause, part of the way through.
  struct Run {
    Case known;
    const Telescope& clause;
    absl::flat_hash_map<std::uint32_t, Goal> derived;  // its premises so far
  };

  void run(const Telescope& clause, const ClauseProof& proof) {
    Run state{{ledger_, part_.family, part_.worlds}, clause};
    Case& known = state.known;
    known.enter(clause, proof.constant, block_of(proof));
    admit(state, proof.given);
    for (const Term lock : clause.locks)
      require(known.is_known(lock), Rule::Enter, "a lock mentions what the inputs do not give");
    require_known(known, {.atom = clause.end}, part_.modes, false);
    for (const Move& move : proof.moves) call(state, move);
    // (Return): the clause, at all that now exists, is the inhabitant.
    for (std::uint32_t i = 0; i < clause.types.size(); ++i) {
      require(known.unknowns[i].exists || state.derived.contains(i), Rule::Return,
              "a variable of a clause has no value, or a premise no derivation");
    }
  }

  // These variables of the clause have been given values.
  void admit(Run& state, std::span<const std::uint32_t> variables) {
    Case& known = state.known;
    for (const std::uint32_t variable : variables) {
      require_new(state, variable);
      require(known.is_known(known.unknowns.type_of(variable)), Rule::Value,
              "a variable's type mentions what may not exist");
      known.unknowns.mark_existing(variable);
    }
  }

  static void require_new(const Run& state, std::uint32_t variable) {
    if (variable >= state.clause.types.size() || state.known.unknowns[variable].exists ||
        state.known.unknowns[variable].value != Term::None)
      throw Refusal(Rule::Form, "a value is given to what is no new variable of the clause");
  }

  void require_known(const Case& known, const Goal& goal, const Modes& modes, bool outputs) {
    const Node atom = terms_[goal.atom];
    for (std::uint32_t i = 0; i < atom.arity; ++i) {
      require(is_output(modes.at(i)) != outputs ||
                  known.is_known(atom.first[i], goal.kept, goal.depth()),
              Rule::Call, "an argument mentions what may not exist");
    }
  }

  // (Call). A move without one only gives values to variables.
  void call(Run& state, const Move& move) {
    Case& known = state.known;
    if (!move.call) {
      cover(known, move.cases, [&](const Close& leaf) { receive(state, move, leaf, {}, {}, 0); });
      return admit(state, move.found);
    }
    require_new(state, move.call->variable);
    Goal goal = known.goal_of(move.call->variable);
    const Goal whole = goal;
    for (std::uint32_t i = 0; i < goal.depth(); ++i) {
      goal.kept[i] = move.kept.at(i);
      require(!goal.kept[i] || known.is_known(goal.locals[i], goal.kept, i), Rule::Call,
              "a local's type mentions what may not exist");
    }
    const Cited cited = cite(known, *move.call, goal, Kind::Total);
    require_known(known, goal, cited.part.modes, false);
    if (cited.is_inductive) descend(state, move, goal);

    const Case::Mark before = known.mark();
    const TermList returned = known.add_outputs(goal, cited.part.modes);
    cover(known, move.cases, [&](const Close& leaf) {
      if (ledger_.waived != Rule::Receive)
        receive(state, move, leaf, terms_[goal.atom].children(), returned, goal.depth());
    });
    known.undo(before);
    admit(state, move.found);
    require_known(known, whole, cited.part.modes, true);
    state.derived[move.call->variable] = std::move(goal);
  }

  // (Descend): a part may call an earlier one at the same size.
  void descend(Run& state, const Move& move, const Goal& goal) {
    Case& known = state.known;
    std::vector<std::pair<const Goal&, Cited>> facts;
    for (const Appeal& appeal : move.sizes) {
      const Goal& derived = state.derived.at(appeal.variable);
      facts.emplace_back(derived, cite(known, appeal, derived, Kind::Reduces));
    }
    const Case::Mark before = known.mark();
    Sizes sizes(known);
    for (const auto& [derived, cited] : facts) sizes.assume(derived, cited.statement, cited.part);
    const std::uint32_t callee = argument_.uses.at(move.call->use).part;
    require(sizes.descends(goal, statement_.parts.at(callee).order, callee >= number_,
                           {.atom = state.clause.end}, part_.order),
            Rule::Descend, "a recursive call may not be smaller");
    known.undo(before);
  }

  // (Receive): what the call returned is an instance of what the premise has.
  void receive(Run& state, const Move& move, const Close& leaf, TermSpan written, TermSpan returned,
               std::uint32_t depth) {
    Unknowns& unknowns = state.known.unknowns;
    for (std::size_t i = 0; i < move.found.size(); ++i) {
      const std::uint32_t variable = move.found[i];
      require_new(state, variable);
      unknowns.assign(variable,
                      state.known.checked_value(leaf.values.at(i), unknowns.type_of(variable)));
    }
    for (std::size_t i = 0; i < written.size(); ++i) {
      require(unknowns.equal(written[i], returned[i], depth), Rule::Receive,
              "a premise does not accept what its call may return");
    }
  }

  Ledger& ledger_;
  Terms& terms_;
  absl::FunctionRef<const Statement&(std::uint32_t)> theorem_;
  const Statement& statement_;
  std::uint32_t number_;
  const Part& part_;
  const Argument& argument_;
  std::optional<std::uint32_t> root_;  // the derivation that a `Reduces` or `Unique` is about
};

}  // namespace

// The lemmas come in order, and then the claim. Each may use itself, and all that came before.
std::vector<Premise> certify(Ledger& ledger, std::uint32_t theorem,
                             const Certificate& certificate) {
  std::vector<Premise> premises;
  try {
    const std::vector<Certificate::Lemma>& lemmas = certificate.lemmas;
    for (std::size_t turn = 0; turn <= lemmas.size(); ++turn) {
      const bool is_claim = turn == lemmas.size();
      const auto usable = [&](std::uint32_t number) -> const Statement& {
        if (number < theorem || (number == theorem && is_claim)) return ledger.theorem(number);
        if (number == theorem || number - theorem - 1 > turn)
          throw Refusal(Rule::Use, "a lemma is used before it is proved");
        return lemmas.at(number - theorem - 1).statement;
      };
      const Statement& statement = is_claim ? ledger.theorem(theorem) : lemmas[turn].statement;
      require_declared(ledger, statement);
      for (std::uint32_t part = 0; part < statement.parts.size(); ++part) {
        const Argument& argument =
            (is_claim ? certificate.arguments : lemmas[turn].arguments).at(part);
        Certification(ledger, usable, statement, part, argument).check();
        for (const Use& used : argument.uses) {
          if (used.theorem < theorem) premises.emplace_back(used.theorem, used.part);
        }
      }
    }
  } catch (const lfdb::Refusal& fault) {
    throw Refusal(Rule::Form, std::string("the kernel refuses a block: ") + fault.what());
  } catch (const std::logic_error&) {
    throw Refusal(Rule::Form, "the certificate is malformed");
  }
  return premises;
}

}  // namespace lfdb::certifier
