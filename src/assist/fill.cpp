#include "assist/fill.h"

#include "assist/refinement.h"
#include "print/shown_variables.h"
#include "term/variables.h"

namespace lfdb::assist {
namespace {

constexpr std::size_t kMostSteps = 20'000;  // heads tried
constexpr std::size_t kMostApplications = 10;
constexpr std::size_t kMostFound = 200;
// After the first term, the search goes on so far for one that uses more of the variables.
constexpr std::size_t kFurtherApplications = 2;

// The hole, and the unknowns that no input depends on; with `keeps_premises`, nor another premise
// or a written variable. Empty if one of these depends on the hole.
std::vector<bool> flexible_variables(const OpenStatement& statement, std::uint32_t hole,
                                     ModesOf modes_of, bool keeps_premises) {
  const Terms& terms = statement.environment.terms;
  const std::vector<OpenStatement::Implicit>& implicits = statement.implicits();
  const auto count = static_cast<std::uint32_t>(implicits.size());
  const auto places_in = [&](Term term, std::uint32_t depth, std::uint32_t outside) {
    std::vector<std::uint32_t> places;
    Occurrences(terms, [&](std::uint32_t index) {
      places.push_back(outside - 1 - index);
    }).visit(term, depth);
    return places;
  };
  std::vector<bool> is_flexible(count, true);
  const auto fix = [&](const std::vector<std::uint32_t>& places) {
    for (const std::uint32_t place : places) is_flexible[place] = false;
  };
  const bool is_clause = statement.parts()[0].body == nullptr;
  Term type = statement.classifier();
  std::uint32_t depth = 0;
  while (is_clause && (terms[type].form == Form::Pi || is_lock(terms[type].form))) {
    const auto places = places_in(terms[type].domain(), depth, count);
    if (keeps_premises && std::ranges::count(places, hole) == 0) fix(places);
    depth += terms[type].binds(terms[type].arity - 1);
    type = terms[type].body();
  }
  const Node head = terms[type];
  const Modes modes = is_clause && head.form == Form::Constant ? modes_of(head.constant()) : "";
  if (!is_clause) fix(places_in(type, 0, count));
  for (std::uint32_t i = 0; is_clause && i < head.arity; ++i) {
    const auto places = places_in(head.first[i], depth, count);
    if (i < modes.size() ? !is_output(modes[i]) : std::ranges::count(places, hole) == 0)
      fix(places);
  }
  if (!is_flexible[hole]) return {};
  for (std::uint32_t place = count; place-- > 0;) {
    if (!is_flexible[place] || (keeps_premises && implicits[place].is_written))
      fix(places_in(implicits[place].type, 0, place));
    if (implicits[place].is_written) is_flexible[place] = false;
  }
  is_flexible[hole] = true;
  return is_flexible;
}

// Iterative deepening, in the number of constructors and functions applied.
class Filler {
 public:
  Filler(OpenStatement& statement, const std::vector<bool>& is_flexible, std::uint32_t hole,
         std::vector<std::string> arguments)
      : statement_(statement),
        refinement_(statement, is_flexible),
        hole_(refinement_.variables[hole]),
        arguments_(std::move(arguments)) {
    absl::flat_hash_map<std::string_view, int> uses;
    for (const Syntax* node : nodes_of(statement.parts())) {
      if (node->kind == Syntax::Kind::Free) ++uses[node->name];
    }
    for (std::size_t i = 0; i < is_flexible.size(); ++i) {
      if (!statement.implicits()[i].is_written) continue;
      const Refinement::Goal& variable = refinement_.variables[i];
      std::vector<Value*>& alike = variables_[refinement_.target_of(variable.type)];
      const bool is_unused = uses[variable.object->variable->name] == 1;
      alike.insert(is_unused ? alike.begin() : alike.end(), variable.object);
      if (is_unused) unused_.insert(variable.object->variable);
    }
  }

  std::vector<std::string> run() {
    std::size_t last = kMostApplications;
    for (std::size_t size = 0; size <= last && !is_done(); ++size) {
      search({hole_}, size);
      if (!found_.empty()) last = std::min(last, size + kFurtherApplications);
      if (std::ranges::count(found_, unused_.size(), &Found::uses) > 0) break;
    }
    std::ranges::stable_sort(found_, std::greater(), &Found::uses);
    std::vector<std::string> texts;
    for (Found& found : found_) {
      if (std::ranges::count(texts, found.text) == 0) texts.push_back(std::move(found.text));
    }
    return texts;
  }

 private:
  struct Found {
    std::string text;
    std::size_t uses;  // of unused variables
  };

  bool is_done() const { return steps_ >= kMostSteps || found_.size() >= kMostFound; }

  std::vector<Value*> heads_for(const Refinement::Goal& goal) {
    std::vector<Value*> heads = refinement_.parameters_for(goal);
    const ConstantId family = refinement_.target_of(goal.type);
    heads.insert(heads.end(), variables_[family].begin(), variables_[family].end());
    for (const ConstantId id : refinement_.constructors_of(family)) {
      const std::string_view name = statement_.environment.signature[id].name;
      if (!is_anonymous(name) && !name.starts_with('%') &&
          statement_.lookup(name, Namespace::Constants).id == id)
        heads.push_back(refinement_.evaluator.make(Tag::Constant, index_of(id), {}));
    }
    return heads;
  }

  // The last goal is next. Finds the terms that have exactly `size` more applications.
  void search(std::vector<Refinement::Goal> goals, std::size_t size) {
    guard_stack();
    std::optional<Refinement::Goal> goal;
    while (!goal && !goals.empty()) {
      goal = refinement_.introduce(goals.back());
      if (!goal) return;
      goals.pop_back();
      if (refinement_.evaluator.force(goal->object)->tag != Tag::Meta) goal.reset();
    }
    if (!goal) {
      if (size == 0) record();
      return;
    }
    const std::vector<Value*> heads = heads_for(*goal);
    const Unifier::Checkpoint start = refinement_.unifier.checkpoint();
    for (Value* head : heads) {
      const bool is_applied =
          head->tag == Tag::Constant ||
          refinement_.evaluator.expose({refinement_.type_of(head)}).expression->tag == Tag::Pi;
      if (is_done() || (is_applied && size == 0)) continue;
      ++steps_;
      std::vector<Refinement::Goal> rest = goals;
      if (refinement_.refine(*goal, head, rest) == Refinement::Outcome::Refined)
        search(std::move(rest), is_applied ? size - 1 : size);
      refinement_.unifier.rollback(start);
    }
  }

  void record() {
    if (refinement_.unifier.first_waiting() != nullptr) return;
    Readback readback(refinement_.unifier);
    const Readback::Draft draft = readback.term(hole_.object, hole_.type);
    const Readback::Draft type = readback.classifier(hole_.type);
    std::vector<std::string> names;
    for (const Readback::OpenVariable& open : readback.context()) {
      if (open.head->tag == Tag::Meta) return;  // it would not be ground
      names.emplace_back(open.head->variable->name);
    }
    const Term term = readback.finish(draft);
    const auto is_unused = [&](std::uint32_t index) {
      return unused_.contains(readback.context().rbegin()[index].head->variable);
    };
    found_.push_back({source_text(statement_, term, readback.finish(type), names, arguments_),
                      static_cast<std::size_t>(std::ranges::count_if(
                          shown_variables(statement_.environment, term), is_unused))});
  }

  OpenStatement& statement_;
  Refinement refinement_;
  Refinement::Goal hole_;
  std::vector<std::string> arguments_;  // the bound variables around the hole
  absl::flat_hash_map<ConstantId, std::vector<Value*>> variables_;  // written ones, by family
  absl::flat_hash_set<const Variable*> unused_;                     // written only once
  std::vector<Found> found_;
  std::size_t steps_ = 0;
};

}  // namespace

std::vector<std::string> fills(OpenStatement& statement, std::uint32_t offset, ModesOf modes_of) {
  const Probed* token = statement.at(offset);
  if (token == nullptr || token->syntax->kind != Syntax::Kind::Hole ||
      !statement.is_unknown(token->value))
    return {};
  const std::optional<std::uint32_t> hole = statement.implicit_at(token->value);
  const std::optional<std::vector<std::string>> arguments = statement.arguments_of(token->value);
  if (!hole || !arguments) return {};
  // A premise's result may have indices that only the goal determines.
  std::vector<bool> tried;
  for (const bool keeps_premises : {true, false}) {
    const std::vector<bool> is_flexible =
        flexible_variables(statement, *hole, modes_of, keeps_premises);
    if (is_flexible.empty() || is_flexible == std::exchange(tried, is_flexible)) continue;
    if (auto found = Filler(statement, is_flexible, *hole, *arguments).run(); !found.empty())
      return found;
  }
  return {};
}

}  // namespace lfdb::assist
