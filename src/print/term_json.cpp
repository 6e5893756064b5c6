#include "print/term_json.h"

#include <nlohmann/json.hpp>

#include "term/limits.h"

namespace lfdb {
namespace {

using nlohmann::json;

constexpr std::size_t kMostNodes = 1'000'000;

class TreeBuilder {
 public:
  TreeBuilder(const Environment& environment, TermPrinter& printer)
      : environment_(environment), printer_(printer) {}

  json build(Term term) {
    guard_stack();
    if (++nodes_ > kMostNodes)
      throw LimitExceeded("a term has more than a million nodes as a tree");
    const Node node = environment_.terms[term];
    json tree = json::object();
    if (node.form == Form::Constant || node.form == Form::Variable) {
      atomic(node, tree);
    } else if (is_lock(node.form) || is_unlock(node.form)) {
      tree[is_lock(node.form) ? "lock" : "unlock"] = printer_.name_of(node.constant());
      tree["type"] = build(node.domain());
      if (node.form == Form::WitnessLock) binder(term, "binds", tree);
      if (node.form == Form::WitnessUnlock) tree["witness"] = build(node.subject());
      if (node.form == Form::Lock || node.form == Form::Unlock)
        tree["subject"] = build(node.subject());
      if (node.form == Form::Lock) tree["body"] = build(node.body());
    } else if (node.form == Form::Pi) {
      tree["domain"] = build(node.domain());
      binder(term, "pi", tree);
    } else if (node.form == Form::Lambda) {
      binder(term, "lambda", tree);
    } else {
      tree[is_literal(node.form) ? "number" : "builtin"] = printer_.print(term);
    }
    return tree;
  }

 private:
  void atomic(const Node& node, json& tree) {
    if (node.form == Form::Variable) {
      tree["var"] = printer_.variable_name(node.head);
    } else {
      tree["const"] = printer_.name_of(node.constant());
      if (environment_.signature[node.constant()].role == Role::Theorem) tree["opaque"] = true;
      if (const std::uint32_t implicit = environment_.scope.display(node.constant()).implicit) {
        tree["implicit"] = implicit;
      }
    }
    json& arguments = tree["args"] = json::array();
    for (const Term item : node.children()) arguments.push_back(build(item));
  }

  void binder(Term term, const char* key, json& tree) {
    tree[key] = printer_.bind_variable_of(term, false);
    tree["body"] = build(environment_.terms[term].body());
    printer_.unbind();
  }

  const Environment& environment_;
  TermPrinter& printer_;
  std::size_t nodes_ = 0;
};

}  // namespace

json term_to_json(const Environment& environment, TermPrinter& printer, Term term) {
  return TreeBuilder(environment, printer).build(term);
}

}  // namespace lfdb
