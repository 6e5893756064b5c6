// What names mean, and all that is known of a constant apart from its identity.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/literals.h"
#include "import/observation.h"
#include "source/name_map.h"
#include "term/normalizer.h"
#include "term/signature.h"

namespace lfdb {

enum class Namespace : std::uint8_t { Constants, Predicates };

inline Observation observation_of(std::string_view name, Namespace space) {
  return {space == Namespace::Constants ? Observation::Kind::Name : Observation::Kind::Predicate,
          name};
}

// The name under which an importer declares a constant whose own it cannot use.
inline std::string barred(std::string_view name) { return "|" + std::string(name) + "|"; }

// Whether a name is one that sources give to what needs none.
inline bool is_anonymous(std::string_view name) { return name == "-" || name == "_"; }

struct Binding {
  enum class State : std::uint8_t {
    Undeclared,
    Constant,
    Block,   // a label of Twelf's %block
    Failed,  // its declaration was not accepted
  };
  State state = State::Undeclared;
  ConstantId id = ConstantId::None;
};

struct Fixity {
  enum class Kind : std::uint8_t { Nonfix, Prefix, Postfix, InfixLeft, InfixRight, InfixNone };
  static constexpr int kMaxPrecedence = 9999;

  Kind kind = Kind::Nonfix;
  std::uint16_t precedence = 0;

  bool infix() const { return kind >= Kind::InfixLeft; }
  // As in a directive, without the name: "infix left 10".
  std::string text() const;
  static std::optional<Fixity> parse(std::string_view text);
};

// How a definition was introduced. A `Clause` takes part in proof search. A `Macro` is
// notation, which is folded again for display.
enum class Style : std::uint8_t { Plain, Abbreviation, Clause, Macro };

struct Display {
  std::uint32_t implicit = 0;
  Style style = Style::Plain;
  Fixity fixity;
};

// Something a directive says about a constant.
enum class NoteKind : std::uint8_t {
  Fixity,         // `Fixity::text`
  Name,           // the preferred names for variables of a family
  Deterministic,  // search commits to the first proof of a goal in this family
  Oracle,         // `DefaultOracle::text`
  Smt,            // the SMT-LIB symbol or sort that the constant stands for
  Code,           // the source of a program, which its language runs
  Open,           // a solution may add to this family; see goal.h
  Steps,          // of a solver's proof: a JSON object with the number of steps of each rule
};

std::string_view note_kind_name(NoteKind kind);

// The value of an `Oracle` note.
struct DefaultOracle {
  std::string builtin;
  std::vector<ConstantId> arguments;

  std::string text(const Signature& signature) const;
  // Throws std::invalid_argument if an argument is not in the signature.
  static DefaultOracle parse(std::string_view text, const Signature& signature);
};

struct Note {
  NoteKind kind;
  std::string value;
  std::uint32_t serial;  // how many notes came before
};

// Each function that reads it tells the observer, if there is one. So whatever parses, elaborates,
// searches or prints for a statement leaves a record, without having to know of it.
class Scope {
 public:
  // Sets the observer, or none, for as long as it lives.
  class Watch {
   public:
    Watch(const Scope& scope, Observer* observer)
        : scope_(scope), before_(std::exchange(scope.observer_, observer)) {}
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch() { scope_.observer_ = before_; }

   private:
    const Scope& scope_;
    Observer* before_;
  };

  Binding lookup(std::string_view name, Namespace space = Namespace::Constants) const;
  // The constant that would make a literal of the word if that were not declared; or none.
  ConstantId reader_of(std::string_view word) const;
  // Returns what the name meant before.
  Binding bind(std::string_view name, Binding binding, Namespace space = Namespace::Constants);
  // These two change only how long `bind` takes.
  void reserve(std::size_t constants) { constants_.reserve(constants); }
  void prefetch(std::string_view name) const { constants_.prefetch(name); }
  // The names of the constants or predicates in scope, in no order.
  std::vector<std::string_view> names(Namespace space) const;
  // The same, for the first hundred misspellings; then none, since each costs a pass over all.
  std::vector<std::string_view> names_for_hint(Namespace space) const {
    return ++hints_ <= 100 ? names(space) : std::vector<std::string_view>();
  }

  // Follows `Signature::add`. `family` is the family that the constant is a clause of, if any.
  void declare(ConstantId id, const Constant& constant, Display display, ConstantId family);
  // The same for a constant that no name in scope refers to.
  void declare_unnamed(ConstantId id, Display display);
  const Display& display(ConstantId id) const {
    tell(Observation::Kind::Notation, id);
    return displays_[index_of(id)];
  }
  // The constant that had this one's name before it, or none.
  ConstantId shadowed_by(ConstantId id) const { return namesakes(id).shadowed; }
  // The first that had it, which may be this one.
  ConstantId first_namesake(ConstantId id) const { return namesakes(id).first_namesake; }
  // The family that it is a clause of, or none. Its type fixes that.
  ConstantId family_of(ConstantId id) const { return relatives_[index_of(id)].family; }
  // In order of declaration.
  std::span<const ConstantId> clauses(ConstantId family) const;

  void add_note(ConstantId id, NoteKind kind, std::string value);
  std::span<const Note> notes(ConstantId id) const;
  // The last note of its kind, or null.
  const std::string* note(ConstantId id, NoteKind kind) const;
  std::uint32_t note_count() const { return note_count_; }

 private:
  struct Relatives {
    ConstantId first_namesake = ConstantId::None;
    ConstantId shadowed = ConstantId::None;
    ConstantId family = ConstantId::None;
  };
  using Table = NameMap<Binding>;

  void tell(Observation::Kind kind, ConstantId id) const {
    if (observer_ != nullptr && id != ConstantId::None) observer_->on_constant(kind, id);
  }
  void tell_other() const {
    if (observer_ != nullptr) observer_->on_other();
  }
  const Relatives& namesakes(ConstantId id) const {
    tell_other();
    return relatives_[index_of(id)];
  }

  Arena names_;
  Table constants_;
  Table predicates_;
  NameMap<ConstantId> hidden_;  // by a block or a failure
  std::vector<Display> displays_;
  std::vector<Relatives> relatives_;
  absl::flat_hash_map<ConstantId, absl::InlinedVector<ConstantId, 4>> clauses_;
  absl::flat_hash_map<ConstantId, absl::InlinedVector<Note, 1>> notes_;
  std::uint32_t note_count_ = 0;
  mutable std::size_t hints_ = 0;
  mutable Observer* observer_ = nullptr;
};

// Where a challenge ends, and its solution begins.
struct ChallengeEnd {
  std::uint32_t constants;
  std::uint32_t notes;
};

// A library in memory.
struct Environment {
  Terms terms;
  Signature signature{terms};
  Scope scope;
  Normalizer normalizer{signature};  // shared, since an oracle is asked of what was just elaborated
  std::optional<ChallengeEnd> challenge;  // while judging; oracles take their names from before it

  void reserve(std::size_t constants) {
    signature.reserve(constants);
    scope.reserve(constants);
  }
};

}  // namespace lfdb
