// Rows for one INSERT. Starting a statement costs more than a row, and a table that is written in
// one go stays in the processor's cache.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "term/address.h"

namespace lfdb {

// Binds as a BLOB; a string binds as TEXT.
struct Blob {
  std::string_view bytes;
};

// It copies no text, blob or address, so those must outlive it.
class RowBatch {
 public:
  using Cell = std::variant<std::monostate, std::int64_t, std::string_view, Blob>;

  template <typename... Values>
  void add(Values&&... values) {
    static_assert(
        !((std::is_same_v<Values, std::string> || std::is_same_v<Values, Address>) || ...),
        "a temporary would not outlive the batch");
    width_ = sizeof...(Values);
    cells_.insert(cells_.end(), {cell(std::forward<Values>(values))...});
  }

  std::size_t width() const { return width_; }
  std::size_t size() const { return cells_.size() / width_; }
  std::span<const Cell> cells() const { return cells_; }

 private:
  static Cell cell(std::integral auto value) { return static_cast<std::int64_t>(value); }
  static Cell cell(std::string_view text) { return text; }
  static Cell cell(Blob blob) { return blob; }
  static Cell cell(const Address& address) { return Blob{address.view()}; }
  template <typename T>
  static Cell cell(const std::optional<T>& value) {
    static_assert(std::is_convertible_v<T, Cell>);
    return value ? cell(*value) : Cell();
  }

  std::size_t width_ = 1;
  std::vector<Cell> cells_;
};

}  // namespace lfdb
