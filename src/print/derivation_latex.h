// Rule trees for the package bussproofs. A tree that would not fit a page is cut into named trees.
#pragma once

#include <string>

#include "print/derivation_printer.h"

namespace lfdb {

// The text is a document of its own, unless it is read into one that has loaded bussproofs.
class LatexDerivations {
 public:
  void add(std::string_view title, const Derivation& derivation);
  std::string finish() const;

 private:
  // In characters and lines.
  struct Tree {
    std::string text;
    std::size_t width = 0;
    std::size_t height = 0;
  };

  Tree build(const Derivation& step);
  // Leaves only its name in its place.
  void set_apart(Tree& tree);

  std::string body_;
  std::vector<std::string> apart_;
  std::size_t parts_ = 0;
};

}  // namespace lfdb
