// What people are shown for a declaration, a place or a path. JSON has the plain values.
#pragma once

#include <span>
#include <string>

#include "store/library.h"

namespace lfdb {

// Its name; for one named `-` or `_`, its family and line, as in `plus (line 12)`.
std::string label_of(Library& library, ConstantId id);

// "FILE:LINE"
std::string place_text(const std::string& file, std::uint32_t line);

// From lemma to lemma, without the clauses between them. A long one loses its middle.
std::string path_text(Library& library, std::span<const ConstantId> path, bool whole = false);

// Whether its source has the conclusion first, with `<-`.
bool is_written_backward(Library& library, ConstantId id);

// Whether it is named when it is not at an end.
bool is_shown_on_paths(const Library& library, ConstantId id);

// A path as `path_text` shows it. It keeps only the ends of a long one, so a copy is cheap.
class ShortPath {
 public:
  explicit ShortPath(bool is_whole = false) : is_whole_(is_whole) {}

  void prepend(ConstantId id);
  std::string text(Library& library) const;

 private:
  static constexpr std::size_t kAtEachEnd = 3;

  bool is_whole_;
  std::vector<ConstantId> steps_;
  std::size_t hidden_ = 0;
};

}  // namespace lfdb
