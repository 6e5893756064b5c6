// What the names in some files refer to, from their text alone, so also where that has errors.
//
// An importer makes the `Outline` of one file, and settles its bound variables. A `NameIndex` puts
// files in order, and settles the rest. Editors and slices use it; no check does.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "import/scope.h"
#include "source/problem.h"
#include "source/source.h"

namespace lfdb {

struct Mention {
  enum class Kind : std::uint8_t {
    Declaration,  // in force after its statement
    Global,
    GlobalOrFree,  // a free variable, unless it is declared
    Variable,
    Hole,
    Unlock,
    Keyword,
    Literal,
  };

  Span span;
  Kind kind;
  Namespace space = Namespace::Constants;
  std::uint32_t binder = 0;  // of a variable: the number of the mention that binds it
};

struct Outline {
  enum class Sort : std::uint8_t { Family, Object, Definition, Predicate, Block, Directive };

  struct Statement {
    Span span;
    Sort sort;
    std::string_view keyword;  // points into the text, and may be empty
    std::uint32_t first;       // its mentions
    std::uint32_t end;
    bool is_local = false;  // it may be accepted and yet declare no constant, as a proof's step is
  };

  std::vector<Statement> statements;
  std::vector<Mention> mentions;
  std::vector<Span> comments;
};

class Language;

class OutlinedFile {
 public:
  OutlinedFile(std::shared_ptr<const Source> text, const Language& language);

  const Source& source() const { return *source_; }
  const Language& language() const { return language_; }
  const Outline& outline() const { return outline_; }
  std::string_view text(Span span) const {
    return std::string_view(source_->text()).substr(span.begin, span.end - span.begin);
  }
  std::string_view name(std::uint32_t mention) const {
    return text(outline_.mentions[mention].span);
  }
  const Outline::Statement& statement_of(std::uint32_t mention) const;
  // Both count the place just after it. Null or none if there is none.
  const Outline::Statement* statement_at(std::uint32_t offset) const;
  std::optional<std::uint32_t> mention_at(std::uint32_t offset) const;
  // The last that comes before the mention with this number.
  std::optional<std::uint32_t> declaration(std::string_view name, Namespace space,
                                           std::uint32_t before) const;

 private:
  std::shared_ptr<const Source> source_;
  const Language& language_;
  Outline outline_;
  absl::flat_hash_map<std::pair<std::string_view, Namespace>, absl::InlinedVector<std::uint32_t, 1>>
      declared_;
};

// A mention in one of several files.
struct Occurrence {
  std::uint32_t file;
  std::uint32_t mention;

  friend bool operator==(const Occurrence&, const Occurrence&) = default;
};

struct NameIndex {
  std::vector<std::shared_ptr<const OutlinedFile>> files;

  const Mention& operator[](Occurrence at) const {
    return files[at.file]->outline().mentions[at.mention];
  }
  std::string_view name(Occurrence at) const { return files[at.file]->name(at.mention); }
  // Where its name is declared or bound, or for a free variable first used.
  std::optional<Occurrence> origin(Occurrence at) const;
  // All that have this origin, in order.
  std::vector<Occurrence> occurrences(Occurrence start) const;
};

}  // namespace lfdb
