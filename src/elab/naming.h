// Names for what a statement leaves unnamed, so that each unknown has one name in all that is shown
// of the statement. They are made from `%name`, and differ from every name in its text.
#pragma once

#include "elab/readback.h"
#include "elab/reconstruction.h"

namespace lfdb {

// While it lives, `exhibit` names unknowns through it. It does no work before that.
class Naming {
 public:
  Naming(const Scope& scope, Unifier& unifier, const Reconstruction& reconstruction,
         std::span<const Written> parts)
      : scope_(scope), unifier_(unifier), reconstruction_(reconstruction), parts_(parts) {
    unifier.naming = this;
  }
  Naming(const Naming&) = delete;
  Naming& operator=(const Naming&) = delete;
  ~Naming() { unifier_.naming = nullptr; }

  // Gives a name to each meta of the context that has none.
  void name(Readback& readback);
  // Those in the types of the free variables. They come first, whatever else is shown.
  void name_indices();

 private:
  const Scope& scope_;
  Unifier& unifier_;
  const Reconstruction& reconstruction_;
  std::span<const Written> parts_;
  absl::flat_hash_set<std::string_view> taken_;
  absl::flat_hash_map<std::string, std::size_t> suffixes_;
  bool has_named_indices_ = false;
};

// Parents before their children.
std::vector<const Syntax*> nodes_of(std::span<const Written> parts);

}  // namespace lfdb
