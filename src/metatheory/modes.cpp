#include "metatheory/modes.h"

#include <fmt/core.h>

#include "print/shown_variables.h"
#include "term/limits.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb::metatheory {
namespace {

enum class Knowledge : std::uint8_t {
  Free,
  Ground,
  Unique,  // ground, and the same however the clause's premises are solved
};

int strength(char mode) {
  return mode == kInput ? 3 : mode == kUniqueOutput ? 2 : mode == kOutput ? 1 : 0;
}

class Flow {
 public:
  // `outer` is what is known of the variables around the clause.
  Flow(Proof& proof, const Clause& clause, Directive source, std::vector<Knowledge> outer)
      : proof_(proof),
        terms_(proof.theory.terms()),
        clause_(clause),
        source_(source),
        known_(std::move(outer)) {
    known_.resize(clause.size(), Knowledge::Free);
  }

  void run(const Modes& modes) {
    const TermSpan arguments = terms_[clause_.head].children();
    for (std::size_t i = 0; i < modes.size(); ++i) {
      if (modes[i] == kInput) learn(arguments[i], 0, Knowledge::Unique);
    }
    for (const Premise& premise : clause_.premises) call(premise);
    check_outputs(modes);
  }

 private:
  Knowledge& of(std::uint32_t index) { return known_.rbegin()[index]; }

  std::string written_name(std::uint32_t index) const {
    return proof_.wording.binder_name(clause_.constant, clause_.size() - 1 - index);
  }

  // A fault of a written variable comes first, then an open goal, and then what cannot be seen.
  void check_outputs(const Modes& modes) {
    const TermSpan arguments = terms_[clause_.head].children();
    const auto needed = [&](std::size_t i) {
      return modes[i] == kUniqueOutput ? Knowledge::Unique : Knowledge::Ground;
    };
    std::optional<std::size_t> last;
    std::optional<std::uint32_t> goal;
    for (std::size_t i = modes.size(); i-- > 0;) {
      if (!is_output(modes[i]) || least(arguments[i], 0) >= needed(i)) continue;
      if (!last) last = i;
      for (const std::uint32_t index : free_variables(terms_, arguments.subspan(i, 1))) {
        if (of(index) < needed(i) && !written_name(index).empty())
          throw failure(nullptr, arguments[i], needed(i));
      }
      if (i < proof_.wording.environment().scope.display(clause_.family).implicit) continue;
      if (const std::optional<std::uint32_t> hole = first_hole(arguments[i], 0)) goal = hole;
    }
    if (goal) throw open_goal(*goal);
    if (last) throw failure(nullptr, arguments[*last], needed(*last));
  }

  // The first `_` that is not ground. Only a clause with a text of its own can have one.
  std::optional<std::uint32_t> first_hole(Term argument, std::uint32_t depth) {
    if (!proof_.wording.has_text(clause_)) return std::nullopt;
    for (const std::uint32_t index :
         shown_variables(proof_.wording.environment(), argument, depth)) {
      if (of(index) == Knowledge::Free && written_name(index).empty()) return index;
    }
    return std::nullopt;
  }

  std::string type_of(std::uint32_t index) const {
    return proof_.wording.printer(clause_).print(
        shift(terms_, clause_.local(index).type, index + 1));
  }

  Failure open_goal(std::uint32_t index) const {
    Failure result(fmt::format("in {}, {}\ngoal: {}", proof_.wording.title(clause_), kOpenGoal,
                               type_of(index)));
    result.variable = "_";
    result.hole = clause_.size() - 1 - index;
    return result;
  }

  // A premise may run in any mode of its family whose inputs are ground.
  void call(const Premise& premise) {
    const auto depth = static_cast<std::uint32_t>(premise.locals.size());
    Knowledge context = Knowledge::Unique;
    for (std::uint32_t i = 0; i < depth; ++i) {
      if (!premise.locals[i].is_used) check_hypothesis(premise, i);
      context = std::min(context, least(premise.locals[i].type, i));
    }
    const TermSpan arguments = terms_[premise.call].children();
    Knowns candidates = proof_.require(premise.family, source_, &clause_);
    if (source_ == Directive::Total) candidates = {candidates.back()};
    std::optional<Term> unready;
    bool has_run = false;
    for (const Known& candidate : candidates) {
      const Modes& modes = candidate.subject->modes;
      Knowledge inputs = Knowledge::Unique;
      for (std::size_t i = modes.size(); i-- > 0 && inputs != Knowledge::Free;) {
        if (modes[i] == kInput) inputs = std::min(inputs, least(arguments[i], depth));
        if (inputs == Knowledge::Free) unready = arguments[i];
      }
      if (inputs == Knowledge::Free) continue;
      has_run = true;
      const bool is_determined = inputs == Knowledge::Unique &&
                                 (context == Knowledge::Unique || source_ != Directive::Unique);
      for (std::size_t i = 0; i < modes.size(); ++i) {
        if (is_output(modes[i]))
          learn(arguments[i], depth,
                modes[i] == kUniqueOutput && is_determined ? Knowledge::Unique : Knowledge::Ground);
      }
    }
    if (!has_run) throw failure(&premise, *unready, Knowledge::Ground);
  }

  // For totality a hypothesis counts only as part of a block, where it is checked.
  void check_hypothesis(const Premise& premise, std::uint32_t number) {
    if (source_ == Directive::Total) return;
    guard_stack();
    const Clause hypothesis = hypothesis_of(proof_.theory.signature(), clause_, premise, number);
    std::vector<Knowledge> outer = known_;
    outer.resize(hypothesis.outer, Knowledge::Unique);
    try {
      // One of a family that is not known to terminate is never called.
      for (const Known& known : source_ == Directive::Terminates
                                    ? proof_.usable(hypothesis.family, source_)
                                    : proof_.require(hypothesis.family, source_, &clause_))
        Flow(proof_, hypothesis, source_, outer).run(known.subject->modes);
    } catch (Failure& inner) {
      inner.premise = &premise - clause_.premises.data();
      throw;
    }
  }

  // Of the variables in the term.
  Knowledge least(Term term, std::uint32_t depth) {
    Knowledge result = Knowledge::Unique;
    Occurrences(terms_, [&](std::uint32_t index) {
      result = std::min(result, of(index));
    }).visit(term, depth);
    return result;
  }

  // The term is ground, and so are the variables that it determines: those that occur strictly.
  // Inside a lock a term may use its guard, so there a variable must take that as an unlock.
  void learn(Term term, std::uint32_t depth, Knowledge knowledge, std::uint32_t guards = 0) {
    const Node node = terms_[term];
    if (node.loose <= depth ||
        (node.heavy() && !learnt_.emplace(term, depth, knowledge, guards).second))
      return;
    guard_stack();
    if (node.form == Form::Variable && !is_parameter(node.head, depth)) {
      Knowledge& own = of(node.head - depth);
      if (own < knowledge)
        own = std::max(own, std::min(knowledge, determined(node, depth, guards)));
    } else if (node.form != Form::Constant ||
               proof_.theory.signature()[node.constant()].role != Role::Theorem) {
      for (std::uint32_t i = 0; i < node.arity; ++i)
        learn(node.first[i], depth + node.binds(i), knowledge,
              guards + (is_lock(node.form) && i + 1 == node.arity ? 1 : 0));
    }
  }

  bool is_parameter(std::uint32_t index, std::uint32_t depth) const {
    return index < depth || clause_.local(index - depth).is_parameter;
  }

  // What a term's value tells of the variable at its head. Unlocks lose nothing. Nor do distinct
  // parameters, but a variable that may mention one itself has several values.
  Knowledge determined(const Node& node, std::uint32_t depth, std::uint32_t guards) const {
    TermList spine;
    std::uint32_t unlocks = 0;
    for (const Term item : node.children()) {
      const Node own = terms_[item];
      if (is_unlock(own.form)) ++unlocks;
      if (own.form != Form::Unlock)
        spine.push_back(own.form == Form::WitnessUnlock ? own.subject() : item);
    }
    Unknowns::Arguments arguments;
    if (unlocks < guards ||
        (!spine.empty() && !Unknowns(proof_.theory.signature())
                                .is_pattern(spine, depth, depth + clause_.size(), arguments)) ||
        !std::ranges::all_of(arguments, [&](std::uint32_t i) { return is_parameter(i, depth); }))
      return Knowledge::Free;
    return std::ranges::all_of(arguments, [&](std::uint32_t i) { return i < node.head; })
               ? Knowledge::Unique
               : Knowledge::Ground;
  }

  Failure failure(const Premise* premise, Term argument, Knowledge needed) {
    const Wording& wording = proof_.wording;
    std::uint32_t culprit = 0;
    std::string name;
    bool is_found = false;
    Occurrences(terms_, [&](std::uint32_t index) {
      if (of(index) >= needed || !name.empty()) return;
      const std::string written = written_name(index);
      if (!std::exchange(is_found, true) || !written.empty())
        std::tie(culprit, name) = std::pair(index, written);
    }).visit(argument, premise == nullptr ? 0 : premise->locals.size());
    if (name.empty() && premise != nullptr)
      culprit = first_hole(argument, premise->locals.size()).value_or(culprit);
    const TermPrinter printer = wording.printer(clause_);
    const std::string subject = name.empty()
                                    ? fmt::format("an omitted argument, `{} : {}`,",
                                                  printer.variable_name(culprit), type_of(culprit))
                                    : fmt::format("`{}`", name);
    const char* fault =
        of(culprit) == Knowledge::Free ? "may not be ground" : "may have several values";
    Failure result(
        premise != nullptr
            ? fmt::format(
                  "in {}, {} {} where a premise needs it as an input\npremise: {}\nhint: no input "
                  "of the conclusion, and no output of an earlier premise, determines it",
                  wording.title(clause_), subject, fault, wording.premise(clause_, *premise))
            : fmt::format("in {}, {} {} in an output of the conclusion\nconclusion: {}",
                          wording.title(clause_), subject, fault, wording.head(clause_)));
    result.variable = name.empty() ? "_" : name;
    if (name.empty()) result.hole = clause_.size() - 1 - culprit;
    if (premise != nullptr) result.premise = premise - clause_.premises.data();
    return result;
  }

  Proof& proof_;
  Terms& terms_;
  const Clause& clause_;
  Directive source_;
  std::vector<Knowledge> known_;  // by place in the context
  absl::flat_hash_set<std::tuple<Term, std::uint32_t, Knowledge, std::uint32_t>> learnt_;
};

}  // namespace

void complete_modes(Proof& proof, Assertion::Subject& subject) {
  const Terms& terms = proof.theory.terms();
  std::vector<Term> types;
  for (Node node = terms[proof.theory.classifier(subject.family)]; node.form == Form::Pi;
       node = terms[node.body()])
    types.push_back(node.domain());
  Modes& modes = subject.modes;
  if (modes.size() != types.size() || modes.find_first_not_of("+-1*?") != Modes::npos)
    throw Failure(fmt::format("these are not modes of `{}`", proof.wording.name(subject.family)));
  const Modes written = modes;
  std::ranges::replace(modes, kInferredMode, kAnyMode);
  for (std::size_t i = modes.size(); i-- > 0;) {
    for (const std::uint32_t index : free_variables(terms, {&types[i], 1})) {
      const std::size_t needed = i - 1 - index;
      if (strength(modes[needed]) >= strength(modes[i])) continue;
      if (written[needed] != kInferredMode &&
          !(modes[needed] == kOutput && modes[i] == kUniqueOutput)) {
        const auto name = [&](std::size_t number) {
          return !subject.name(number).empty() ? fmt::format("`{}`", subject.name(number))
                                               : "an implicit argument";
        };
        throw Failure(fmt::format("the type of {}, which is an {}, mentions {}, which is not",
                                  name(i), modes[i] == kInput ? "input" : "output", name(needed)));
      }
      modes[needed] = modes[i];
    }
  }
}

void check_modes(Proof& proof, const Clause& clause, const Modes& modes, Directive source) {
  if (proof.skipped == (source == Directive::Unique ? Check::Uniqueness : Check::Mode)) return;
  Flow(proof, clause, source, std::vector(clause.outer, Knowledge::Unique)).run(modes);
}

}  // namespace lfdb::metatheory
