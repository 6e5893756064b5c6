#include "eunoia/calculus/literals.h"

#include <charconv>

#include <fmt/format.h>

namespace lfdb::eunoia {
namespace {

constexpr std::size_t kMostBits = std::size_t{1} << 24;
// A string is the number that has a 1 and then so many decimal digits for each character.
constexpr std::size_t kDigitsOfCharacter = 6;

void require_room(std::size_t bits) {
  if (bits > kMostBits)
    throw Undecided(fmt::format("a literal would have more than {} bits", kMostBits));
}

std::optional<std::size_t> small_natural(std::string_view digits) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  return error == std::errc() && end == digits.end() ? std::optional(value) : std::nullopt;
}

std::optional<Literal> decode_string(std::string_view digits) {
  if (digits.front() != '1' || digits.size() % kDigitsOfCharacter != 1) return std::nullopt;
  Literal result{Word::String};
  for (std::size_t i = 1; i < digits.size(); i += kDigitsOfCharacter) {
    const std::size_t code = small_natural(digits.substr(i, kDigitsOfCharacter)).value();
    if (code >= kCodePoints) return std::nullopt;
    result.text.push_back(static_cast<char32_t>(code));
  }
  return result;
}

Literal string_of(std::u32string text) { return {.kind = Word::String, .text = std::move(text)}; }

}  // namespace

std::size_t Literal::size() const {
  return mpz_size(number.get_num_mpz_t()) + mpz_size(number.get_den_mpz_t()) + width / 64 +
         text.size() / 3;
}

Literal bit_vector(Word kind, std::size_t width, const mpz_class& value) {
  require_room(width);
  Literal result{kind, 0, width};
  mpz_fdiv_r_2exp(result.number.get_num_mpz_t(), value.get_mpz_t(), width);
  return result;
}

const Literal* Literals::read(Term term) {
  const Node node = vocabulary_.terms()[term];
  if (!is_literal(vocabulary_.word(node))) return nullptr;
  const auto [place, is_new] = read_.try_emplace(term);
  if (is_new) place->second = decode(node);
  return place->second ? &*place->second : nullptr;
}

std::optional<Literal> Literals::decode(const Node& node) const {
  const Terms& terms = vocabulary_.terms();
  for (const Term child : node.children()) {
    if (!lfdb::is_literal(terms[child].form)) return std::nullopt;
  }
  const Word kind = vocabulary_.word(node);
  if (kind == Word::String) return decode_string(terms.numeral(node.body()));
  Literal result{kind, mpq_class(std::string(terms.numeral(node.body())), 10)};
  if (!result.is_bitwise()) return result;
  result.width = small_natural(terms.numeral(node.first[0])).value_or(SIZE_MAX);
  const bool fits =
      result.number == 0 ||
      (result.number > 0 && mpz_sizeinbase(result.integer().get_mpz_t(), 2) <= result.width);
  return fits && result.width <= kMostBits ? std::optional(result) : std::nullopt;
}

Term Literals::make(const Literal& literal) {
  require_room(32 * literal.size());
  Terms& terms = vocabulary_.terms();
  if (literal.kind == Word::String) {
    std::string digits(1 + kDigitsOfCharacter * literal.text.size(), '1');
    for (std::size_t i = 0; i < literal.text.size(); ++i) {
      char32_t code = literal.text[i];
      for (std::size_t place = kDigitsOfCharacter; place > 0; --place, code /= 10)
        digits[i * kDigitsOfCharacter + place] = static_cast<char>('0' + code % 10);
    }
    return vocabulary_.make(Word::String, {terms.literal(Form::Integer, digits)});
  }
  const bool is_fraction = literal.kind == Word::Rational || literal.kind == Word::Decimal;
  const Term value =
      terms.literal(is_fraction ? Form::Rational : Form::Integer, literal.number.get_str());
  if (!literal.is_bitwise()) return vocabulary_.make(literal.kind, {value});
  return vocabulary_.make(literal.kind,
                          {terms.literal(Form::Integer, std::to_string(literal.width)), value});
}

Term Literals::numeral(std::int64_t value) const {
  return vocabulary_.make(Word::Numeral,
                          {vocabulary_.terms().literal(Form::Integer, std::to_string(value))});
}

Term Literals::text(std::string_view bytes) {
  std::u32string text;
  for (const char byte : bytes) text.push_back(static_cast<unsigned char>(byte));
  return make(string_of(std::move(text)));
}

std::optional<std::size_t> Literals::natural(Term term) {
  const Terms& terms = vocabulary_.terms();
  if (vocabulary_.word(term) != Word::Numeral || terms[terms[term].body()].form != Form::Integer)
    return std::nullopt;
  return small_natural(terms.numeral(terms[term].body()));
}

std::string Literals::bytes(Term term) {
  const Literal* literal = read(term);
  return literal == nullptr ? "" : std::string(literal->text.begin(), literal->text.end());
}

Term Literals::compute(Word operation, std::span<const Literal* const> operands) {
  const Literal& a = *operands[0];
  if (operands.size() == 1) return unary(operation, a);
  const Literal& b = *operands[1];
  if (operation == Word::Extract) {
    const bool has_indices = b.kind == Word::Numeral && operands[2]->kind == Word::Numeral;
    return has_indices ? extract(a, b.integer(), operands[2]->integer()) : Term::None;
  }
  if (operation == Word::ToBin) {
    if (a.kind != Word::Numeral || a.number < 0 || a.number > UINT32_MAX ||
        (b.kind != Word::Numeral && !b.is_bitwise()))
      return Term::None;
    return make(bit_vector(Word::Binary, a.integer().get_ui(), b.integer()));
  }
  if (a.kind != b.kind) return Term::None;
  if (a.is_arithmetic()) return arithmetic(operation, a, b);
  if (a.is_bitwise()) return bitwise(operation, a, b);
  if (operation == Word::Concat) return make(string_of(a.text + b.text));
  if (operation != Word::Find) return Term::None;
  const std::size_t found = a.text.find(b.text);
  return numeral(found == std::u32string::npos ? -1 : static_cast<std::int64_t>(found));
}

Term Literals::unary(Word operation, const Literal& a) {
  const bool is_string = a.kind == Word::String;
  switch (operation) {
    case Word::Not:
      return a.is_bitwise() ? make(bit_vector(a.kind, a.width, ~a.integer())) : Term::None;
    case Word::Neg:
      if (a.is_bitwise()) return make(bit_vector(a.kind, a.width, -a.integer()));
      return a.is_arithmetic() ? make({a.kind, -a.number}) : Term::None;
    case Word::IsNeg:
      return a.is_arithmetic() ? truth(a.number < 0) : Term::None;
    case Word::Len:
      if (!is_string && a.kind != Word::Binary) return Term::None;
      return numeral(static_cast<std::int64_t>(is_string ? a.text.size() : a.width));
    case Word::ToZ: {
      if (is_string) return a.text.size() == 1 ? numeral(a.text[0]) : Term::None;
      if (a.kind == Word::Hexadecimal) return Term::None;
      mpz_class floor;
      mpz_fdiv_q(floor.get_mpz_t(), a.number.get_num_mpz_t(), a.number.get_den_mpz_t());
      return make({Word::Numeral, floor});
    }
    case Word::ToQ:
      return a.is_arithmetic() ? make({Word::Rational, a.number}) : Term::None;
    case Word::ToStr:
      if (is_string) return make(a);
      if (a.kind != Word::Numeral || a.number < 0 || a.number >= unsigned{kCodePoints})
        return Term::None;
      return make(string_of({static_cast<char32_t>(a.integer().get_ui())}));
    default:
      return Term::None;
  }
}

Term Literals::arithmetic(Word operation, const Literal& a, const Literal& b) {
  switch (operation) {
    case Word::Add:
      return make({a.kind, a.number + b.number});
    case Word::Mul:
      return make({a.kind, a.number * b.number});
    case Word::Gt:
      return truth(a.number > b.number);
    case Word::Qdiv:
      return b.number == 0 ? Term::None : make({Word::Rational, a.number / b.number});
    case Word::Zdiv:
    case Word::Zmod: {
      if (a.kind != Word::Numeral || b.number == 0) return Term::None;
      mpz_class remainder;  // never negative, as in SMT-LIB
      mpz_mod(remainder.get_mpz_t(), a.integer().get_mpz_t(), b.integer().get_mpz_t());
      if (operation == Word::Zmod) return make({Word::Numeral, remainder});
      return make({Word::Numeral, mpz_class((a.integer() - remainder) / b.integer())});
    }
    default:
      return Term::None;
  }
}

Term Literals::bitwise(Word operation, const Literal& a, const Literal& b) {
  const mpz_class& x = a.integer();
  const mpz_class& y = b.integer();
  if (operation == Word::Gt) return truth(x > y);
  if (operation == Word::Concat)
    return make(bit_vector(a.kind, a.width + b.width, (x << b.width) + y));
  if (a.width != b.width) return Term::None;
  const auto result = [&](const mpz_class& value) {
    return make(bit_vector(a.kind, a.width, value));
  };
  switch (operation) {
    case Word::And:
      return result(x & y);
    case Word::Or:
      return result(x | y);
    case Word::Xor:
      return result(x ^ y);
    case Word::Add:
      return result(x + y);
    case Word::Mul:
      return result(x * y);
    case Word::Zdiv:
      return y == 0 ? result(-1) : result(x / y);
    case Word::Zmod:
      return y == 0 ? result(x) : result(x % y);
    default:
      return Term::None;
  }
}

// Both ends are included, and the second may be past the last place.
Term Literals::extract(const Literal& a, const mpz_class& from, const mpz_class& to) {
  if (a.is_arithmetic()) return Term::None;
  const std::size_t size = a.is_bitwise() ? a.width : a.text.size();
  const bool is_empty = from < 0 || from > to || from >= size;
  const std::size_t begin = is_empty ? 0 : from.get_ui();
  const std::size_t end = is_empty ? 0 : to >= size ? size : to.get_ui() + 1;
  return make(a.is_bitwise() ? bit_vector(a.kind, end - begin, a.integer() >> begin)
                             : string_of(a.text.substr(begin, end - begin)));
}

}  // namespace lfdb::eunoia
