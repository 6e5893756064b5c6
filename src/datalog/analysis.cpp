#include "datalog/analysis.h"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "source/spelling.h"
#include "term/limits.h"

namespace lfdb::datalog {
namespace {

using Kind = Literal::Kind;

// SQLite joins at most 64 tables, and a base relation may be several.
constexpr std::size_t kLongestBody = 60;

struct Relation {
  std::string name;
  std::size_t arity;
};
using Relations = std::map<std::string, Relation>;  // by the name as it is written

[[noreturn]] void refuse_as_unsafe(const Operand& operand) {
  throw Error(operand.place,
              fmt::format("unsafe: `{}` gets no value from a positive atom", operand.text));
}

void require_known(std::span<const Operand> operands, const Variables& bound) {
  for (const Operand& operand : operands) {
    if (!is_known(operand, bound)) refuse_as_unsafe(operand);
  }
}

void resolve(Literal& atom, const Relations& relations) {
  const auto found = relations.find(atom.name);
  if (found == relations.end()) {
    std::vector<std::string_view> names;
    for (const auto& [name, relation] : relations) names.push_back(name);
    const std::string hint = spelling_hint(atom.name, names);
    throw Error(atom.place, fmt::format("no rule or fact defines `{}`{}{}", atom.name,
                                        hint.empty() ? "" : "; ", hint));
  }
  if (found->second.arity != atom.arguments.size()) {
    throw Error(atom.place, fmt::format("`{}` has arity {}, not {}", atom.name, found->second.arity,
                                        atom.arguments.size()));
  }
  atom.name = found->second.name;
}

// Adds the program's relations to those in scope.
void resolve(Program& program, const std::string& prefix, Relations& relations) {
  Relations own;
  for (const Rule& rule : program)
    own.try_emplace(rule.head.name, Relation{prefix + rule.head.name, rule.head.arguments.size()});
  own.merge(relations);
  relations = std::move(own);
  for (Rule& rule : program) {
    resolve(rule.head, relations);
    std::size_t length = 0;
    for_each_literal(rule.body, [&](Literal& literal) {
      if (++length > kLongestBody)
        throw Error(literal.place,
                    fmt::format("a body may have at most {} literals", kLongestBody));
      if (literal.names_relation()) resolve(literal, relations);
    });
    Variables bound;
    order(rule.body, bound, Aim::Join);
    require_known(rule.head.arguments, bound);
  }
}

// The operand that a test is waiting for, or null if it can be evaluated.
const Operand* awaited(const Literal& test, const Variables& bound) {
  if (test.kind == Kind::Count) {
    const Operand* waiting = nullptr;
    const auto look = [&](const Literal& literal) {
      for (const Operand& operand : literal.arguments) {
        if (operand.is_variable() && test.shared.contains(operand.text) &&
            !bound.contains(operand.text))
          waiting = &operand;
      }
    };
    look(test);
    for_each_literal(test.body, look);
    return waiting;
  }
  const Operand* waiting = nullptr;
  for (const Operand& operand : test.arguments) {
    if (is_known(operand, bound) || (test.kind == Kind::Negation && !operand.is_variable()))
      continue;
    const bool is_assigned = test.name == "=" && operand.is_variable() && waiting == nullptr;
    if (!is_assigned) return waiting != nullptr ? waiting : &operand;
    waiting = &operand;
  }
  return nullptr;
}

auto merit(const Literal& atom, const Variables& bound, Aim aim) {
  const auto known = std::ranges::count_if(
      atom.arguments, [&](const Operand& operand) { return is_known(operand, bound); });
  const bool joined = known > std::ranges::count_if(atom.arguments, [](const Operand& operand) {
                        return operand.is_constant();
                      });
  return std::tuple(aim == Aim::Demand && known > 0 && is_base(atom), joined, known);
}

// Tarjan's algorithm.
class Stratifier {
 public:
  explicit Stratifier(const Program& program) {
    for (const Rule& rule : program) relations_[rule.head.name].rules.push_back(&rule);
  }

  Strata strata;

  // Returns the earliest open relation that it reaches.
  std::size_t visit(const std::string& name) {
    Entry& entry = relations_.at(name);
    if (entry.number != 0) return entry.number;
    guard_stack();
    open_.push_back(name);
    std::size_t lowest = entry.number = open_.size();
    for (const Rule* rule : entry.rules) {
      for (const Literal& outer : rule->body) {
        for_each_literal_of(outer, [&](const Literal& atom) {
          if (!atom.names_relation() || is_base(atom)) return;
          const std::size_t reached = visit(atom.name);
          if (reached != kClosed && outer.kind != Kind::Atom) refuse(*rule, outer, atom);
          lowest = std::min(lowest, reached);
        });
      }
    }
    if (lowest < entry.number) return entry.number = lowest;
    strata.emplace_back(open_.begin() + static_cast<std::ptrdiff_t>(lowest - 1), open_.end());
    open_.resize(lowest - 1);
    for (const std::string& member : strata.back()) relations_.at(member).number = kClosed;
    return kClosed;
  }

 private:
  static constexpr std::size_t kClosed = SIZE_MAX;

  struct Entry {
    std::vector<const Rule*> rules;
    std::size_t number = 0;  // one more than a place in `open_`
  };

  static void for_each_literal_of(const Literal& literal, auto visit) {
    const std::span one(&literal, 1);
    for_each_literal(one, visit);
  }

  [[noreturn]] static void refuse(const Rule& rule, const Literal& outer, const Literal& atom) {
    throw Error(
        atom.place,
        fmt::format("not stratifiable: `{}` depends on itself through this {} of `{}`",
                    rule.head.name, outer.kind == Kind::Count ? "count" : "negation", atom.name));
  }

  std::map<std::string, Entry> relations_;
  std::vector<std::string> open_;
};

}  // namespace

Program link(Program program, Program prelude, const BaseRelations& base) {
  const auto is_goal = [](const Rule& rule) { return rule.head.name == kGoal; };
  const auto goal = std::ranges::find_if(program, is_goal);
  if (goal == program.end()) {
    throw Error(program.empty() ? Place{} : program.back().head.place,
                "the program has no goal; end it with `?- goal.`");
  }
  if (const auto second = std::find_if(goal + 1, program.end(), is_goal); second != program.end()) {
    throw Error(second->head.place, "a program has one goal");
  }
  Relations relations;
  for (const auto& [name, columns] : base)
    relations[name] = {std::string(kBase) + name, columns.size()};
  resolve(prelude, "prelude:", relations);
  resolve(program, "", relations);
  std::vector<std::string> own;
  for (const Rule& rule : program) own.push_back(rule.head.name);
  program.insert(program.end(), prelude.begin(), prelude.end());
  stratify(program, own);
  return program;
}

void note_bound(const Literal& literal, Variables& bound) {
  for (const Operand& operand : literal.arguments) {
    if (operand.is_variable()) bound.insert(operand.text);
    if (literal.kind == Kind::Count) break;
  }
}

std::vector<Literal> order(std::vector<Literal> body, Variables& bound, Aim aim) {
  std::vector<Literal> ordered;
  while (!body.empty()) {
    auto next = body.end();
    for (auto literal = body.begin(); literal != body.end(); ++literal) {
      if (literal->kind != Kind::Atom && awaited(*literal, bound) == nullptr) {
        next = literal;
        break;
      }
      if (literal->kind == Kind::Atom &&
          (next == body.end() || merit(*literal, bound, aim) > merit(*next, bound, aim)))
        next = literal;
    }
    if (next == body.end()) refuse_as_unsafe(*awaited(body.front(), bound));
    if (next->kind == Kind::Count) {
      Variables inside = bound;
      next->body = order(std::move(next->body), inside, aim);
      require_known(std::span(next->arguments).subspan(1), inside);
    }
    note_bound(*next, bound);
    ordered.push_back(std::move(*next));
    body.erase(next);
  }
  return ordered;
}

Strata stratify(const Program& program, const std::vector<std::string>& roots) {
  Stratifier stratifier(program);
  for (const std::string& root : roots) stratifier.visit(root);
  return std::move(stratifier.strata);
}

}  // namespace lfdb::datalog
