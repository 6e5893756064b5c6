#include "datalog/demand.h"

#include <algorithm>
#include <deque>

#include <fmt/core.h>

#include "datalog/analysis.h"

namespace lfdb::datalog {
namespace {

using Kind = Literal::Kind;

// A relation with many columns could be called in exponentially many ways.
constexpr std::size_t kMostCopies = 2000;

// A relation, as it is called from one place.
struct Copy {
  std::string relation;
  std::string known;  // 'b' for each argument that is given, 'f' for each that is not
  std::size_t space;  // what is negated or counted has copies of its own, in a lower stratum

  std::string name(std::string_view role = "") const {
    return fmt::format("{}{}/{}{}", role, relation, known,
                       space == 0 ? "" : fmt::format("/{}", space));
  }
  bool is_guarded() const { return known.find('b') != std::string::npos; }

  std::vector<Operand> given(const Literal& atom) const {
    std::vector<Operand> operands;
    for (std::size_t i = 0; i < known.size(); ++i) {
      if (known[i] == 'b') operands.push_back(atom.arguments[i]);
    }
    return operands;
  }
};

Literal atom_of(std::string name, std::vector<Operand> first,
                const std::vector<Operand>& rest = {}) {
  first.insert(first.end(), rest.begin(), rest.end());
  return {.name = std::move(name), .arguments = std::move(first)};
}

bool is_recursive_call(const Rule& rule, const Literal& literal) {
  return literal.name == rule.head.name;
}

bool passes_unchanged(const Rule& rule, const Literal& call, std::size_t i) {
  return call.arguments[i].is_variable() &&
         rule.head.arguments[i].is_variable(call.arguments[i].text);
}

std::size_t occurrences(const Rule& rule, const std::string& variable) {
  std::size_t count = 0;
  const auto add = [&](const Literal& literal) {
    count += std::ranges::count_if(
        literal.arguments, [&](const Operand& operand) { return operand.is_variable(variable); });
  };
  add(rule.head);
  for_each_literal(rule.body, add);
  return count;
}

class Rewriter {
 public:
  // Unless `through_negation`, what is negated or counted is told only of constants.
  Rewriter(const Program& program, bool through_negation) : through_negation_(through_negation) {
    for (const Rule& rule : program) rules_[rule.head.name].push_back(&rule);
  }

  Program rewrite() {
    const Rule& goal = *rules_.at(kGoal).front();
    add_rule(goal.head, {}, goal.body, {kGoal, "", 0});
    for (; !pending_.empty(); pending_.pop_front()) expand(pending_.front());
    return std::move(result_);
  }

 private:
  void expand(const Copy& copy) {
    const std::vector<const Rule*>& rules = rules_.at(copy.relation);
    if (copy.is_guarded() &&
        std::ranges::any_of(rules, [&](const Rule* rule) { return is_tail_call(*rule, copy); })) {
      return expand_as_search(copy);
    }
    for (const Rule* rule : rules) {
      std::vector<Literal> guard;
      if (copy.is_guarded()) guard.push_back(atom_of(copy.name("asked "), copy.given(rule->head)));
      add_rule(atom_of(copy.name(), rule->head.arguments), guard, rule->body, copy);
    }
  }

  // reached(S, B): the call on the values S has led, by tail calls, to the call on B.
  void expand_as_search(const Copy& copy) {
    Literal seeds;
    for (std::size_t i = 0; i < copy.known.size(); ++i)
      seeds.arguments.push_back({.text = fmt::format("#{}", i)});
    const std::vector<Operand> start = copy.given(seeds);
    const std::string reached = copy.name("reached ");
    result_.push_back({atom_of(reached, start, start), {atom_of(copy.name("asked "), start)}});
    for (const Rule* rule : rules_.at(copy.relation)) {
      Literal head = atom_of(copy.name(), rule->head.arguments);
      std::vector<Literal> body = rule->body;
      if (is_tail_call(*rule, copy)) {
        const auto call = std::ranges::find(body, copy.relation, &Literal::name);
        head = atom_of(reached, start, copy.given(*call));
        body.erase(call);
      } else {
        for (std::size_t i = 0; i < copy.known.size(); ++i) {
          if (copy.known[i] == 'b') head.arguments[i] = seeds.arguments[i];
        }
      }
      add_rule(head, {atom_of(reached, start, copy.given(rule->head))}, body, copy);
    }
  }

  // The rule's answers are just those of its one recursive call, on values that the rest computes.
  static bool is_tail_call(const Rule& rule, const Copy& copy) {
    std::vector<Literal> rest = rule.body;
    if (std::erase_if(
            rest, [&](const Literal& literal) { return is_recursive_call(rule, literal); }) != 1)
      return false;
    const Literal& call = *std::ranges::find(rule.body, rule.head.name, &Literal::name);
    for (std::size_t i = 0; i < copy.known.size(); ++i) {
      if (copy.known[i] == 'f' &&
          !(passes_unchanged(rule, call, i) && occurrences(rule, call.arguments[i].text) == 2))
        return false;
    }
    Variables bound;
    note_bound(atom_of("", copy.given(rule.head)), bound);
    try {
      order(rest, bound, Aim::Demand);
    } catch (const Error&) {
      return false;
    }
    return std::ranges::all_of(copy.given(call),
                               [&](const Operand& operand) { return is_known(operand, bound); });
  }

  void add_rule(const Literal& head, std::vector<Literal> done, const std::vector<Literal>& body,
                const Copy& owner) {
    Variables bound;
    for (const Literal& guard : done) note_bound(guard, bound);
    Variables all = bound;
    for (Literal& literal : order(body, all, Aim::Demand)) {
      if (literal.kind == Kind::Atom) {
        call(literal, done, bound, owner.space);
      } else if (literal.kind != Kind::Comparison) {
        call_from_below(literal, done, bound, owner);
      }
      note_bound(literal, bound);
      done.push_back(std::move(literal));
    }
    result_.push_back({head, std::move(done)});
  }

  void call_from_below(Literal& literal, std::vector<Literal> done, Variables bound,
                       const Copy& owner) {
    const auto call_apart = [&](Literal& atom) {
      const std::size_t space =
          spaces_.try_emplace({owner.relation, atom.place.begin}, spaces_.size() + 1).first->second;
      through_negation_ ? call(atom, done, bound, space) : call(atom, {}, {}, space);
    };
    if (literal.kind == Kind::Negation) call_apart(literal);
    for (Literal& inner : literal.body) {
      if (inner.names_relation()) call_apart(inner);
      note_bound(inner, bound);
      done.push_back(inner);
    }
  }

  // Makes the atom name a copy, and asks that copy about the values that `done` yields.
  void call(Literal& atom, std::vector<Literal> done, const Variables& bound, std::size_t space) {
    if (is_base(atom)) return;
    const Copy copy{atom.name, known_arguments(atom, bound), space};
    if (copies_.insert(copy.name()).second) pending_.push_back(copy);
    std::erase_if(done, [](const Literal& literal) { return literal.kind == Kind::Negation; });
    if (copy.is_guarded())
      result_.push_back({atom_of(copy.name("asked "), copy.given(atom)), std::move(done)});
    atom.name = copy.name();
  }

  // If the recursion keeps some given arguments fixed, those bound it, and the others only
  // multiply the questions.
  std::string known_arguments(const Literal& atom, const Variables& bound) const {
    std::string known(atom.arguments.size(), 'f');
    std::string fixed = known;
    for (std::size_t i = 0; i < known.size() && copies_.size() < kMostCopies; ++i) {
      if (!is_known(atom.arguments[i], bound)) continue;
      known[i] = fixed[i] = 'b';
      for (const Rule* rule : rules_.at(atom.name)) {
        for (const Literal& literal : rule->body) {
          if (is_recursive_call(*rule, literal) && !passes_unchanged(*rule, literal, i))
            fixed[i] = 'f';
        }
      }
    }
    return fixed.find('b') != std::string::npos ? fixed : known;
  }

  bool through_negation_;
  std::map<std::string, std::vector<const Rule*>> rules_;
  std::map<std::pair<std::string, std::uint32_t>, std::size_t> spaces_;
  std::set<std::string> copies_;
  std::deque<Copy> pending_;
  Program result_;
};

}  // namespace

Program restrict_to_demand(const Program& program) {
  Program eager = Rewriter(program, true).rewrite();
  try {
    stratify(eager, {kGoal});
    return eager;
  } catch (const Error&) {
    // What a negated relation is asked about depends on its own answers.
    return Rewriter(program, false).rewrite();
  }
}

}  // namespace lfdb::datalog
