#include "datalog/script.h"

#include <algorithm>
#include <span>

#include <absl/strings/escaping.h>
#include <fmt/format.h>

#include "datalog/analysis.h"
#include "datalog/demand.h"

namespace lfdb::datalog {
namespace {

using Kind = Literal::Kind;

// SQL has no table without columns.
std::string column_list(std::size_t arity) {
  std::string list = "c0";
  for (std::size_t i = 1; i < arity; ++i) list += fmt::format(", c{}", i);
  return list;
}

class Tables {
 public:
  explicit Tables(const BaseRelations& base) : base_(base) {}

  std::vector<std::string> definitions;

  // SQL ignores case, so each name has a number too.
  void create(const Literal& head) {
    const std::string table = fmt::format("\"{} {}\"", tables_.size() + 1, head.name);
    if (!tables_.emplace(head.name, table).second) return;
    definitions.push_back(fmt::format("CREATE TEMP TABLE {0} ({1}, UNIQUE ({1}))", table,
                                      column_list(head.arguments.size())));
  }

  std::string table(const Literal& atom) const {
    return is_base(atom) ? "base_" + atom.name.substr(kBase.size()) : tables_.at(atom.name);
  }
  const std::string& table(const std::string& relation) const { return tables_.at(relation); }

  std::string column(const Literal& atom, std::size_t i) const {
    return is_base(atom) ? fmt::format("\"{}\"", base_.at(atom.name.substr(kBase.size()))[i])
                         : fmt::format("c{}", i);
  }

  // `columns` is in rising order.
  void index(const Literal& atom, const std::vector<std::size_t>& columns) {
    if (is_base(atom) || columns.empty() || columns.back() == columns.size() - 1) return;
    const std::string target = fmt::format("{} (c{})", table(atom), fmt::join(columns, ", c"));
    if (indexes_.insert(target).second)
      definitions.push_back(
          fmt::format("CREATE INDEX temp.index{} ON {}", indexes_.size(), target));
  }

 private:
  const BaseRelations& base_;
  std::map<std::string, std::string> tables_;
  std::set<std::string> indexes_;
};

// One rule as an INSERT.
class RuleCompiler {
 public:
  explicit RuleCompiler(Tables& tables) : tables_(tables) {}

  // If `delta` is an atom of the body, it ranges only over the rows that the last round added.
  Statement compile(const Rule& rule, const Literal* delta) {
    Select select;
    std::vector<Literal> rest = rule.body;
    Variables bound;
    if (delta != nullptr) {
      select.conditions.push_back(
          fmt::format("t1.rowid > (SELECT low FROM frontier WHERE relation = {0}) AND t1.rowid <= "
                      "(SELECT high FROM frontier WHERE relation = {0})",
                      parameter(delta->name)));
      join(*delta, select);
      note_bound(*delta, bound);
      rest.erase(rest.begin() + (delta - rule.body.data()));
    }
    for (const Literal& literal : order(rest, bound, Aim::Join)) add(literal, select);
    statement_.sql = fmt::format("INSERT OR IGNORE INTO {}\n  SELECT {}", tables_.table(rule.head),
                                 finish(rule.head.arguments, select));
    return std::move(statement_);
  }

 private:
  struct Select {
    std::map<std::string, std::string> values;  // of variables
    std::vector<std::string> sources;
    std::vector<std::string> conditions;
  };

  void add(const Literal& literal, Select& select) {
    if (literal.kind == Kind::Atom) return join(literal, select);
    if (literal.kind == Kind::Comparison) {
      const bool swapped = !has_value(literal.arguments[1], select);
      return compare(literal.arguments[swapped ? 1 : 0], literal.name,
                     value(literal.arguments[swapped ? 0 : 1], select), select);
    }
    Select inner{select.values};
    if (literal.kind == Kind::Negation) {
      join(literal, inner);
      return select.conditions.push_back(fmt::format("NOT EXISTS (SELECT {})", finish({}, inner)));
    }
    for (const Literal& part : literal.body) add(part, inner);
    const std::string tuples = finish(std::span(literal.arguments).subspan(1), inner);
    compare(literal.arguments[0], "=",
            fmt::format("(SELECT count(*) FROM (SELECT DISTINCT {}))", tuples), select);
  }

  void join(const Literal& atom, Select& select) {
    const std::string alias = fmt::format("t{}", ++aliases_);
    select.sources.push_back(fmt::format("{} {}", tables_.table(atom), alias));
    std::vector<std::size_t> given;
    for (std::size_t i = 0; i < atom.arguments.size(); ++i) {
      if (has_value(atom.arguments[i], select)) given.push_back(i);
    }
    tables_.index(atom, given);
    for (std::size_t i = 0; i < atom.arguments.size(); ++i) {
      const Operand& operand = atom.arguments[i];
      const std::string column = fmt::format("{}.{}", alias, tables_.column(atom, i));
      // A unary plus takes away a column's affinity, under which the integer 1 would equal "1".
      if (has_value(operand, select)) {
        const std::string known = value(operand, select);
        select.conditions.push_back(fmt::format("{} = {}", column, known));
        if (is_base(atom)) select.conditions.push_back(fmt::format("+{} = {}", column, known));
      } else if (operand.is_variable()) {
        select.values[operand.text] = "+" + column;
      }
    }
  }

  void compare(const Operand& left, const std::string& relation, const std::string& right,
               Select& select) {
    if (has_value(left, select)) {
      select.conditions.push_back(fmt::format("{} {} {}", value(left, select), relation, right));
    } else if (left.is_variable()) {
      select.values[left.text] = right;
    }
  }

  static bool has_value(const Operand& operand, const Select& select) {
    return operand.is_constant() || (operand.is_variable() && select.values.contains(operand.text));
  }

  std::string value(const Operand& operand, const Select& select) {
    if (operand.is_variable()) return select.values.at(operand.text);
    return operand.kind == Operand::Kind::Integer ? parameter(operand.number)
                                                  : parameter(operand.text);
  }

  std::string parameter(const auto& value) {
    statement_.parameters.emplace_back(value);
    return fmt::format("?{}", statement_.parameters.size());
  }

  // CROSS JOIN keeps the order of the tables.
  std::string finish(std::span<const Operand> columns, const Select& select) {
    std::vector<std::string> values;
    for (const Operand& operand : columns) values.push_back(value(operand, select));
    std::string text = values.empty() ? "1" : fmt::format("{}", fmt::join(values, ", "));
    if (!select.sources.empty())
      text += fmt::format(" FROM {}", fmt::join(select.sources, " CROSS JOIN "));
    if (!select.conditions.empty())
      text += fmt::format("\n  WHERE {}", fmt::join(select.conditions, " AND "));
    return text;
  }

  Tables& tables_;
  Statement statement_;
  int aliases_ = 0;
};

Script::Stratum compile_stratum(const std::vector<std::string>& relations,
                                const std::multimap<std::string, const Rule*>& rules,
                                Tables& tables) {
  Script::Stratum stratum;
  for (const std::string& relation : relations) {
    for (auto [entry, end] = rules.equal_range(relation); entry != end; ++entry) {
      const Rule& rule = *entry->second;
      const std::size_t before = stratum.grow.size();
      for (const Literal& literal : rule.body) {
        if (std::ranges::find(relations, literal.name) != relations.end())
          stratum.grow.push_back(RuleCompiler(tables).compile(rule, &literal));
      }
      if (stratum.grow.size() == before)
        stratum.first.push_back(RuleCompiler(tables).compile(rule, nullptr));
    }
  }
  for (const std::string& relation :
       stratum.grow.empty() ? std::span<const std::string>() : relations) {
    stratum.advance.push_back(
        {fmt::format(
             "INSERT INTO frontier SELECT ?1, 0, coalesce(max(rowid), 0) FROM {} WHERE true\n"
             "  ON CONFLICT DO UPDATE SET low = high, high = excluded.high",
             tables.table(relation)),
         {relation}});
  }
  return stratum;
}

void append(std::string& text, const std::vector<Statement>& statements) {
  for (const auto& [sql, parameters] : statements) {
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const auto* string = std::get_if<std::string>(&parameters[i]);
      text += string != nullptr
                  ? fmt::format("-- ?{} = \"{}\"\n", i + 1, absl::Utf8SafeCEscape(*string))
                  : fmt::format("-- ?{} = {}\n", i + 1, std::get<std::int64_t>(parameters[i]));
    }
    text += sql + ";\n";
  }
}

}  // namespace

std::string Script::text() const {
  std::string result = fmt::format("{};\n", fmt::join(definitions, ";\n"));
  for (const Stratum& stratum : strata) {
    result += '\n';
    append(result, stratum.first);
    if (stratum.grow.empty()) continue;
    result += "-- Repeat from here\n";
    append(result, stratum.advance);
    append(result, stratum.grow);
    result += "-- to here, until no relation gains a row.\n";
  }
  return fmt::format("{}\n{};\n", result, answer);
}

Script compile(std::string_view program, std::string_view prelude, const BaseRelations& base) {
  const Program rewritten = restrict_to_demand(link(parse(program), parse(prelude), base));
  Tables tables(base);
  tables.definitions.emplace_back("CREATE TEMP TABLE frontier (relation PRIMARY KEY, low, high)");
  std::multimap<std::string, const Rule*> rules;
  for (const Rule& rule : rewritten) {
    rules.emplace(rule.head.name, &rule);
    tables.create(rule.head);
  }
  Script script;
  for (const std::vector<std::string>& relations : stratify(rewritten, {kGoal}))
    script.strata.push_back(compile_stratum(relations, rules, tables));
  const Literal& goal = rules.find(kGoal)->second->head;
  for (const Operand& variable : goal.arguments) script.variables.push_back(variable.text);
  script.answer = fmt::format("SELECT * FROM {} ORDER BY {}", tables.table(goal),
                              column_list(goal.arguments.size()));
  script.definitions = std::move(tables.definitions);
  return script;
}

}  // namespace lfdb::datalog
