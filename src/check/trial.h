// What `judge` adds to a check: a solution after the files, and a gate for all that it declares.
#pragma once

#include <variant>

#include "import/file_list.h"

namespace lfdb {

// Every change that a statement can make is one of these, or binds the name of a block.
struct Addition {
  struct Constant {
    Role role;
    Term classifier;
    bool is_clause = false;  // a definition that search may use
    std::string_view name;
  };
  struct Note {
    ConstantId subject;
    NoteKind kind;
  };
  struct Directive {
    std::string_view name;  // of a claim, or "goal"
  };

  std::variant<Constant, Note, Directive> what;
};

// Such a check changes no library, and reuses nothing that a solution once left.
struct Trial {
  std::vector<InputFile> solution;
  // Null if the solution may add it. The environment knows where the challenge ends, and the
  // families are those of its `%goal %total`s.
  std::function<const char*(const Addition&, const Environment&, std::span<const ConstantId>)>
      objection;
};

// As far as the kernel and the certifier can tell. Only an audit knows what it rests on.
struct GoalOutcome {
  ChallengeGoal::Kind kind;
  std::string name;
  Gravity gravity = Gravity::Warning;  // `Warning` if it is met
  std::string reason;
  std::vector<ConstantId> subjects;  // to be audited
  std::vector<ConstantId> data;      // families whose objects it may rest on, unseen in its text
  bool is_certified = true;          // if not, it rests on the claims of all that it mentions
};

}  // namespace lfdb
