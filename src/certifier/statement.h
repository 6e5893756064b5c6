// What a theorem says. docs/certifier.md gives each statement its meaning.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "term/address.h"
#include "term/term.h"

namespace lfdb {

// A character for each argument of a family, implicit ones too.
using Modes = std::string;
constexpr char kInput = '+';
constexpr char kOutput = '-';
constexpr char kUniqueOutput = '1';
constexpr char kAnyMode = '*';
constexpr bool is_output(char mode) { return mode == kOutput || mode == kUniqueOutput; }

// An argument of a family, or a tuple of orders.
struct Order {
  enum class Kind : std::uint8_t { Lexicographic, Simultaneous, Argument };
  Kind kind = Kind::Lexicographic;
  std::uint32_t argument = 0;
  std::vector<Order> parts;

  friend bool operator==(const Order&, const Order&) = default;
};

enum class Relation : std::uint8_t { Less, AtMost, Equal };

namespace certifier {

// The two built-in types of numbers count as one family, which has no constant.
constexpr ConstantId kNumbers = ConstantId::None;

// `some {X1} … block {y1} …` is the kind `{X1} … {y1} … type`. Each binder is an entry.
struct Block {
  std::string name;
  Address address;  // of the two below
  std::uint32_t some;
  std::function<Term()> kind;  // a function, since the store of terms may be emptied
};
using Worlds = std::vector<const Block*>;

struct Statement {
  enum class Kind : std::uint8_t { Total, Reduces, Unique };
  // Families that are proved together have a part each.
  struct Part {
    ConstantId family;
    Worlds worlds;
    Modes modes;
    Order order;    // of `Total`, that decreases; of `Reduces`, the larger side
    Order smaller;  // of `Reduces`
  };

  Kind kind;
  std::vector<Part> parts;
  Relation relation = Relation::Less;
  // Of `Reduces`. Without one, each inequality is in the measure of its smaller side's family.
  std::optional<ConstantId> measure;
};

}  // namespace certifier
}  // namespace lfdb
