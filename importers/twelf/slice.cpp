#include "twelf/slice.h"

#include <fmt/core.h>

#include "analysis/families.h"
#include "import/file_list.h"
#include "import/outline.h"
#include "metatheory/journal.h"
#include "store/graph.h"
#include "twelf/language.h"

namespace lfdb::twelf {
namespace {

// Each unit is a file of the index, and statements are numbered throughout.
class Slicer {
 public:
  explicit Slicer(Library& library) : library_(library), graph_(library) {
    for (const LibraryUnit& unit : library.units()) {
      const bool is_ours = language_of(unit.path) == &language();
      const auto& file = index_.files.emplace_back(std::make_shared<OutlinedFile>(
          std::make_shared<Source>(unit.path, is_ours ? library.source_of(unit) : ""), language()));
      firsts_.push_back(statements_.size());
      for (const Outline::Statement& statement : file->outline().statements)
        statements_.push_back({static_cast<std::uint32_t>(firsts_.size() - 1), &statement});
    }
    for (const DeclarationRow& row : library.declarations()) {
      const std::size_t unit = row.unit - library.units().data();
      const Outline::Statement* statement = index_.files[unit]->statement_at(row.first_byte);
      homes_.push_back(statement == nullptr ? kNowhere : number_of(unit, *statement));
      if (statement != nullptr)
        statements_[homes_.back()].constants.push_back(Library::constant_of(row));
    }
    attach_notes();
  }

  std::string slice(ConstantId root) {
    const Signature& signature = library_.environment().signature;
    if (is_family(signature[root].role)) attach_clauses_and_claims();
    need(home_of(root));
    // A block or a claim may mention what a `%use` declares, and no outline shows that.
    for (std::size_t i = 0;
         i < home_of(root) || (i < statements_.size() && is_family(signature[root].role)); ++i) {
      if (statements_[i].outline->keyword == "use") need(i);
    }
    close();
    // A search, or an oracle, may try any clause.
    const auto searches = [](const Statement& statement) {
      const std::string_view keyword = statement.outline->keyword;
      return statement.is_needed &&
             (keyword == "solve" || keyword == "define" || keyword == "predicate");
    };
    if (!is_family(signature[root].role) && std::ranges::any_of(statements_, searches)) {
      attach_clauses_and_claims();
      for (std::size_t i = 0; i < statements_.size(); ++i) {
        if (statements_[i].is_needed) pending_.push_back(i);
      }
      close();
    }
    return text();
  }

 private:
  static constexpr std::size_t kNowhere = SIZE_MAX;

  struct Statement {
    std::uint32_t file;
    const Outline::Statement* outline;
    std::vector<ConstantId> constants;
    std::vector<std::size_t> attached;  // the statements that are about it
    bool is_needed = false;
  };

  std::size_t number_of(std::size_t file, const Outline::Statement& statement) const {
    return firsts_[file] + (&statement - index_.files[file]->outline().statements.data());
  }

  std::size_t home_of(ConstantId id) const {
    if (homes_[index_of(id)] != kNowhere) return homes_[index_of(id)];
    throw std::invalid_argument(fmt::format(
        "`{}` is needed, and has no Twelf source here: it came from another language or by a merge",
        library_.environment().signature[id].name));
  }

  // The statements that declare the names in this one.
  std::vector<std::size_t> mentioned_by(const Statement& statement) const {
    std::vector<std::size_t> found;
    for (std::uint32_t i = statement.outline->first; i < statement.outline->end; ++i) {
      if (const std::optional<Occurrence> origin = index_.origin({statement.file, i}))
        found.push_back(
            number_of(origin->file, index_.files[origin->file]->statement_of(origin->mention)));
    }
    return found;
  }

  void attach(std::size_t statement, ConstantId subject) {
    if (statement != kNowhere && subject != ConstantId::None &&
        homes_[index_of(subject)] != kNowhere)
      statements_[homes_[index_of(subject)]].attached.push_back(statement);
  }

  void attach_notes() {
    constexpr std::array<std::string_view, 5> kNotes = {"infix", "prefix", "postfix", "name",
                                                        "smt"};
    for (std::size_t i = 0; i < statements_.size(); ++i) {
      if (std::ranges::count(kNotes, statements_[i].outline->keyword) == 0) continue;
      for (const std::size_t subject : mentioned_by(statements_[i]))
        statements_[subject].attached.push_back(i);
    }
  }

  void attach_clauses_and_claims() {
    const Environment& environment = library_.environment();
    for (std::uint32_t i = 0; i < library_.size(); ++i) {
      const ConstantId family = environment.scope.family_of(ConstantId{i});
      attach(homes_[i], family);
      if (family != ConstantId::None && is_transparent(environment.signature[family].role))
        attach(homes_[i], target_family(environment.signature,
                                        environment.signature.classifier(ConstantId{i})));
    }
    // A unit's claims are its statements with these keywords, in order.
    auto next = statements_.begin();
    for (const ClaimRow& claim : graph_.claims()) {
      if (claim.text.starts_with("%use")) continue;
      const auto found = std::find_if(next, statements_.end(), [&](const Statement& statement) {
        return library_.units()[statement.file].unit == claim.unit &&
               statement.outline->keyword == claim.directive;
      });
      if (found == statements_.end()) continue;
      next = found + 1;
      if (claim.directive == "block" || claim.directive.find("query") != std::string::npos)
        continue;
      for (const ConstantId family : claim.families) attach(found - statements_.begin(), family);
    }
    attach_first_subordinations();
  }

  // A hypothesis anywhere may be what first lets one family occur in another. Without it, a later
  // statement would do so, perhaps after the family is frozen.
  void attach_first_subordinations() {
    const Signature& signature = library_.environment().signature;
    absl::flat_hash_set<std::pair<ConstantId, ConstantId>> seen;
    std::size_t number = 0;
    const auto edge = [&](ConstantId lower, ConstantId upper) {
      if (seen.emplace(lower, upper).second) attach(number, upper);
    };
    for (std::uint32_t file = 0; file < firsts_.size(); ++file) {
      std::deque<Term> blocks = blocks_in(library_.units()[file]);
      for (number = firsts_[file]; number < statements_.size() && statements_[number].file == file;
           ++number) {
        for (const ConstantId id : statements_[number].constants) {
          if (signature[id].role != Role::Theorem &&
              library_.environment().scope.display(id).style != Style::Abbreviation)
            certifier::for_each_edge(
                signature, signature.classifier(id),
                signature[id].role == Role::Family ? std::optional(id) : std::nullopt, edge);
        }
        if (statements_[number].outline->sort != Outline::Sort::Block || blocks.empty()) continue;
        certifier::for_each_edge(signature, blocks.front(), std::nullopt, edge);
        blocks.pop_front();
      }
    }
  }

  // As kinds; a union is `type`.
  std::deque<Term> blocks_in(const LibraryUnit& unit) {
    const Signature& signature = library_.environment().signature;
    const std::optional<TheoryRecord> theory =
        EarlierWork(library_.database()).theory_of(unit.unit);
    std::deque<Term> kinds;
    if (!theory) return kinds;
    for (const metatheory::Journal::Entry& entry :
         metatheory::Journal::claims_in(theory->journal, signature)) {
      if (entry.assertion.directive == Directive::Block)
        kinds.push_back(entry.pack.empty() ? Terms::type() : unpack(entry.pack, signature).at(0));
    }
    return kinds;
  }

  void need(std::size_t statement) {
    if (!std::exchange(statements_[statement].is_needed, true)) pending_.push_back(statement);
  }

  void close() {
    while (!pending_.empty()) {
      const Statement& statement = statements_[pending_.back()];
      pending_.pop_back();
      for (const std::size_t other : mentioned_by(statement)) need(other);
      for (const std::size_t other : statement.attached) need(other);
      for (const ConstantId id : statement.constants) {
        for (const ConstantId used : graph_.uses(id)) need(home_of(used));
      }
    }
  }

  std::string text() const {
    std::string result;
    for (const Statement& statement : statements_) {
      if (!statement.is_needed) continue;
      const bool starts_topic = statement.outline->sort == Outline::Sort::Family && !result.empty();
      result += fmt::format("{}{}\n", starts_topic ? "\n" : "",
                            index_.files[statement.file]->text(statement.outline->span));
    }
    return result;
  }

  Library& library_;
  Graph graph_;
  NameIndex index_;
  std::vector<Statement> statements_;
  std::vector<std::size_t> firsts_;  // the number of each file's first
  std::vector<std::size_t> homes_;   // of each constant
  std::vector<std::size_t> pending_;
};

}  // namespace

std::string export_slice(Library& library, ConstantId root) { return Slicer(library).slice(root); }

}  // namespace lfdb::twelf
