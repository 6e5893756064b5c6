// Numbers, bit-vectors and strings: as terms, as values of GMP, and the operators on them.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include <absl/container/node_hash_map.h>
#include <gmpxx.h>

#include "eunoia/calculus/vocabulary.h"

namespace lfdb::eunoia {

// Evaluation has met a limit or something that is not Eunoia, and so has no result.
class Undecided : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

constexpr char32_t kCodePoints = 196608;

struct Literal {
  Word kind;
  mpq_class number;       // of a bit-vector, in [0, 2^width)
  std::size_t width = 0;  // in bits
  std::u32string text;

  bool is_arithmetic() const { return is_in(kind, Word::Numeral, Word::Decimal); }
  bool is_bitwise() const { return is_in(kind, Word::Binary, Word::Hexadecimal); }
  const mpz_class& integer() const { return number.get_num(); }
  // In words of memory.
  std::size_t size() const;
};

// The value modulo 2^width. Throws `Undecided` if that is too wide.
Literal bit_vector(Word kind, std::size_t width, const mpz_class& value);

class Literals {
 public:
  explicit Literals(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  // Null unless the term is a literal as `make` writes it.
  const Literal* read(Term term);
  // Throws `Undecided` if it is too large.
  Term make(const Literal& literal);
  Term numeral(std::int64_t value) const;
  // A string of these bytes, such as a name.
  Term text(std::string_view bytes);
  // Of what those two make; otherwise none and empty.
  std::optional<std::size_t> natural(Term term);
  std::string bytes(Term term);

  // An operator from `And` to `ToStr`. None if it does not apply to these.
  Term compute(Word operation, std::span<const Literal* const> operands);

 private:
  std::optional<Literal> decode(const Node& node) const;
  Term truth(bool value) const { return vocabulary_.make(value ? Word::True : Word::False); }
  Term unary(Word operation, const Literal& a);
  Term arithmetic(Word operation, const Literal& a, const Literal& b);
  Term bitwise(Word operation, const Literal& a, const Literal& b);
  Term extract(const Literal& a, const mpz_class& from, const mpz_class& to);

  const Vocabulary& vocabulary_;
  absl::node_hash_map<Term, std::optional<Literal>> read_;
};

}  // namespace lfdb::eunoia
