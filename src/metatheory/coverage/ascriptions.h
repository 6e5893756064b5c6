// Chooses where a case is written `(M : A)`, so that what lies in implicit arguments can be seen.
#pragma once

#include "metatheory/proof.h"

namespace lfdb::metatheory {

class Ascriptions {
 public:
  // The variable stands in the text for `(term : type)`, which have only earlier such variables.
  struct Ascription {
    std::uint32_t variable;
    Term term;
    Term type;
  };

  // `goal` must not be substituted: an unknown that has a value still marks its place there.
  Ascriptions(const Environment& environment, Case& shown, Term goal);

  void require(std::uint32_t unknown) { chosen_.insert(unknown); }
  // Chooses enough for each of these unknowns, or its value, to be written somewhere.
  void reveal(std::span<const std::uint32_t> wanted);
  // Each of the `blanks` will be written as the variable `hole`.
  void leave_blank(std::span<const std::uint32_t> blanks, std::uint32_t hole);
  // The term substituted, with a new variable for the first written place of each chosen unknown.
  Term apply(Term term, std::uint32_t depth = 0);
  const std::vector<Ascription>& made() const { return made_; }

 private:
  struct Sight {
    bool includes_implicit = false;
    std::vector<std::uint32_t> unknowns;  // in order of first occurrence
    absl::flat_hash_set<std::uint32_t> has;
    absl::flat_hash_set<std::pair<Term, std::uint32_t>> visited;
  };

  void look(Term term, std::uint32_t depth, Sight& sight) const;
  std::uint32_t implicit_in(const Node& node) const;
  std::uint32_t ascribe(std::uint32_t unknown);

  const Environment& environment_;
  Unknowns& unknowns_;
  Terms& terms_;
  Sight written_;
  absl::flat_hash_set<std::uint32_t> chosen_;
  absl::flat_hash_set<std::uint32_t> blanks_;
  std::uint32_t hole_ = 0;
  std::vector<Ascription> made_;
  std::size_t nodes_ = 0;
};

}  // namespace lfdb::metatheory
