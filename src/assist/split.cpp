#include "assist/split.h"

#include <fmt/core.h>

#include "analysis/families.h"
#include "analysis/subterms.h"
#include "assist/refinement.h"
#include "print/shown_variables.h"
#include "print/term_printer.h"

namespace lfdb::assist {
namespace {

// The index of the variable that the term is, up to eta.
std::optional<std::uint32_t> plain_variable(const Terms& terms, Term term) {
  guard_stack();
  std::uint32_t bound = 0;
  for (; terms[term].form == Form::Lambda; term = terms[term].body()) ++bound;
  const Node node = terms[term];
  if (node.form != Form::Variable || node.head < bound || node.arity != bound) return std::nullopt;
  for (std::uint32_t i = 0; i < bound; ++i) {
    if (plain_variable(terms, node.first[i]) != bound - 1 - i) return std::nullopt;
  }
  return node.head - bound;
}

bool is_in_word(char c) {
  return std::string_view(" \t\n:.()[]{}").find(c) == std::string_view::npos;
}

// The values that a refinement has given to the statement's variables, as edits.
class CaseWriter {
 public:
  CaseWriter(OpenStatement& statement, Refinement& refinement, std::uint32_t subject)
      : statement_(statement), environment_(statement.environment), subject_(subject) {
    Readback readback(refinement.unifier);
    std::vector<std::pair<Readback::Draft, Readback::Draft>> drafts;
    for (const Refinement::Goal& variable : refinement.variables)
      drafts.emplace_back(readback.term(variable.object, variable.type),
                          readback.classifier(variable.type));
    for (const Readback::OpenVariable& open : readback.context()) types_.push_back(open.type);
    for (const auto& [value, type] : drafts) {
      values_.push_back(readback.finish(value));
      value_types_.push_back(readback.finish(type));
    }
    choose_names();
  }

  // None if a name would not mean there what it should.
  std::optional<std::vector<Replacement>> edits() {
    if (is_captured()) return std::nullopt;
    std::vector<Replacement> edits;
    absl::flat_hash_set<const Syntax*> done;
    for (const Syntax* node : nodes_of(statement_.parts())) {
      std::vector<std::string> arguments;
      const Syntax* head = node;
      for (; head->kind == Syntax::Kind::Apply && head->second->kind == Syntax::Kind::Bound;
           head = head->first)
        arguments.emplace(arguments.begin(), head->second->name);
      const auto changed = changed_.find(head->name);
      if (head->kind != Syntax::Kind::Free || changed == changed_.end() || done.contains(head) ||
          !can_bind(values_[changed->second], arguments))
        continue;
      done.insert(head);
      std::string text = source_text(statement_, values_[changed->second],
                                     value_types_[changed->second], names_, arguments);
      if (text.find('%') != std::string::npos) return std::nullopt;  // a shadowed constant
      // Parentheses that were there may be all that parts it from its neighbours.
      const std::string_view before = statement_.text.substr(0, node->span.begin);
      const std::string_view after = statement_.text.substr(node->span.end);
      if (!text.starts_with('(') &&
          (is_in_word(before.back()) || (!after.empty() && is_in_word(after.front()))))
        text = fmt::format("({})", text);
      edits.push_back({node->span, std::move(text)});
    }
    return edits;
  }

 private:
  // Whether a binder of the text has the name of a constant in the new values.
  bool is_captured() const {
    std::vector<Term> roots;
    for (const auto& [name, place] : changed_) roots.push_back(values_[place]);
    absl::flat_hash_set<std::string_view> constants;
    for (const ConstantId id :
         constants_among(environment_.terms, Subterms(environment_.terms).list(roots)))
      constants.insert(environment_.signature[id].name);
    return std::ranges::any_of(nodes_of(statement_.parts()), [&](const Syntax* node) {
      return node->kind != Syntax::Kind::Constant && constants.contains(node->name);
    });
  }

  // So that `D x` becomes the body of D's value, and no redex.
  bool can_bind(Term value, std::span<const std::string> arguments) const {
    for (const std::string& name : arguments) {
      if (environment_.terms[value].form != Form::Lambda || std::ranges::count(arguments, name) > 1)
        return false;
      value = environment_.terms[value].body();
    }
    return true;
  }

  std::string& name_of(std::uint32_t index) { return names_.rbegin()[index]; }

  // A variable of the text keeps its name if it is still a variable, and the first to be that one.
  void choose_names() {
    names_.resize(types_.size());
    const std::vector<OpenStatement::Implicit>& implicits = statement_.implicits();
    TermPrinter namer(environment_, {});
    absl::flat_hash_set<std::string_view> written;
    for (const Syntax* node : nodes_of(statement_.parts())) {
      if (node->kind == Syntax::Kind::Free || node->kind == Syntax::Kind::Bound) {
        if (written.insert(node->name).second) namer.bind(node->name);
      }
    }
    std::vector<Term> shown = {values_[subject_]};
    for (std::size_t i = 0; i < implicits.size(); ++i) {
      if (!implicits[i].is_written) continue;
      const std::optional<std::uint32_t> index = plain_variable(environment_.terms, values_[i]);
      if (index && name_of(*index).empty()) {
        name_of(*index) = implicits[i].variable->name;
      } else {
        changed_.emplace(implicits[i].variable->name, i);
        shown.push_back(values_[i]);
      }
    }
    const ConstantId family = target_family(environment_.signature, implicits[subject_].type);
    std::string_view stem = implicits[subject_].variable->name;
    stem = stem.substr(0, stem.find_last_not_of("0123456789'") + 1);
    for (const Term value : shown) {
      for (const std::uint32_t index : shown_variables(environment_, value)) {
        const Term type = types_.rbegin()[index];
        if (name_of(index).empty())
          name_of(index) = namer.bind(
              target_family(environment_.signature, type) == family ? stem : "", type, true);
      }
    }
  }

  OpenStatement& statement_;
  const Environment& environment_;
  std::uint32_t subject_;
  std::vector<Term> values_;  // of the statement's variables, under the case's
  std::vector<Term> value_types_;
  std::vector<Term> types_;  // of the case's variables
  std::vector<std::string> names_;
  absl::flat_hash_map<std::string_view, std::size_t> changed_;  // their places in `values_`
};

}  // namespace

std::optional<std::vector<SplitCase>> split(OpenStatement& statement, std::uint32_t offset) {
  const Probed* token = statement.at(offset);
  if (token == nullptr || token->syntax->kind != Syntax::Kind::Free) return std::nullopt;
  const std::optional<std::uint32_t> subject = statement.implicit_at(token->value);
  if (!subject) return std::nullopt;
  Refinement refinement(statement, std::vector(statement.implicits().size(), true));
  const std::optional<Refinement::Goal> goal = refinement.introduce(refinement.variables[*subject]);
  if (!goal || goal->type->tag != Tag::Constant) return std::nullopt;

  const Signature& signature = statement.environment.signature;
  std::vector<Value*> heads = refinement.parameters_for(*goal);
  for (const ConstantId id : refinement.constructors_of(goal->type->constant())) {
    // Literals are too many, and an anonymous constructor cannot be written.
    if (signature[id].name.starts_with('%') || is_anonymous(signature[id].name))
      return std::nullopt;
    heads.push_back(refinement.evaluator.make(Tag::Constant, index_of(id), {}));
  }
  if (heads.empty()) return std::nullopt;  // such a type is there for the parameters of a block
  std::vector<SplitCase> cases;
  const Unifier::Checkpoint start = refinement.unifier.checkpoint();
  for (Value* head : heads) {
    std::vector<Refinement::Goal> parts;
    const Refinement::Outcome outcome = refinement.refine(*goal, head, parts);
    if (outcome == Refinement::Outcome::Locked) return std::nullopt;
    if (outcome == Refinement::Outcome::Refined) {
      auto edits = CaseWriter(statement, refinement, *subject).edits();
      if (!edits || refinement.unifier.first_waiting() != nullptr) return std::nullopt;
      cases.push_back(
          {std::string(head->tag == Tag::Constant ? signature[head->constant()].name : "var"),
           std::move(*edits)});
    }
    refinement.unifier.rollback(start);
  }
  return cases;
}

}  // namespace lfdb::assist
