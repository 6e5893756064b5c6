// A directive about families: its text, and what it asserts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "certifier/statement.h"

namespace lfdb {

// The numbers are stored.
enum class Directive : std::uint8_t {
  Mode,
  Unique,
  Covers,
  Block,
  Worlds,
  Terminates,
  Total,
  Reduces,
  Subord,
  Freeze,
  Thaw
};
// Without the percent sign.
std::string_view directive_name(Directive directive);

// Whether it is proved only by a certificate.
constexpr bool is_certified(Directive directive) {
  return directive == Directive::Total || directive == Directive::Reduces ||
         directive == Directive::Unique;
}

// Whether the directive only tells search how to run, and so asserts nothing.
bool is_advice(std::string_view directive);

// Whether the directive asserts something that the proof of another claim may rest on.
bool is_theorem_directive(std::string_view directive);

constexpr char kInferredMode = '?';  // of an implicit argument, until the claim is admitted

struct Assertion {
  struct Subject {
    ConstantId family;
    Modes modes;
    Order order;        // that decreases; of `%reduces`, the right side
    Order smaller;      // the left side
    std::string names;  // that the source gives its arguments, each followed by a space

    // Empty if it has none.
    std::string name(std::size_t argument) const;
    friend bool operator==(const Subject&, const Subject&) = default;
  };

  Directive directive;
  std::vector<Subject> subjects;  // of `%subord`, in pairs
  Relation relation = Relation::Less;
  std::vector<std::string> blocks;  // of `%worlds`, or of a union
  // `%block NAME : some {X1} … block {y1} …` is the kind `{X1} … {y1} … type`.
  std::string name;
  Term block = Term::None;
  std::uint32_t some = 0;

  // Without the names of arguments, which are only for messages.
  Assertion unnamed() const;
  friend bool operator==(const Assertion&, const Assertion&) = default;
};

struct Claim {
  enum class Status : std::uint8_t { Unchecked, Assumed, Checked };

  std::string directive;  // as written, without the percent sign
  Status status = Status::Unchecked;
  std::string text;
  std::vector<ConstantId> families;
  std::optional<Assertion> assertion;  // if it is for the metatheory to prove
};

std::string_view status_name(Claim::Status status);

}  // namespace lfdb
