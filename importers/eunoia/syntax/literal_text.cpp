#include "eunoia/syntax/literal_text.h"

#include <charconv>

#include <fmt/core.h>

namespace lfdb::eunoia {
namespace {

bool is_printable(char32_t code) { return code >= ' ' && code <= '~'; }

// Takes `\uXXXX` or `\u{X…}` from the start of the text. Anything else is no escape.
std::optional<char32_t> take_escape(std::string_view& text) {
  if (!text.starts_with("\\u")) return std::nullopt;
  const bool has_braces = text.starts_with("\\u{");
  const std::string_view digits = has_braces ? text.substr(3, 5) : text.substr(2, 4);
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), code, 16);
  const std::string_view rest = text.substr(end - text.data());
  if (error != std::errc() || code >= kCodePoints ||
      (has_braces ? !rest.starts_with('}') : end - digits.begin() != 4))
    return std::nullopt;
  text = rest.substr(has_braces ? 1 : 0);
  return code;
}

std::u32string characters_of(const Item& token) {
  std::u32string characters;
  for (std::string_view rest = token.text; !rest.empty();) {
    if (const std::optional<char32_t> escaped = take_escape(rest)) {
      characters.push_back(*escaped);
      continue;
    }
    characters.push_back(static_cast<unsigned char>(rest[0]));
    if (!is_printable(characters.back()))
      throw Problem(token.span, "a string may have only printable ASCII; write others as \\u{…}");
    rest.remove_prefix(rest[0] == '"' ? 2 : 1);
  }
  return characters;
}

mpq_class value_of_decimal(std::string digits) {
  const std::size_t places = digits.size() - 1 - digits.find('.');
  std::erase(digits, '.');
  return mpq_class(digits + "/1" + std::string(places, '0'), 10);
}

std::string decimal_text(const mpq_class& value) {
  const std::size_t most_places = mpz_sizeinbase(value.get_den_mpz_t(), 2);
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, most_places);
  std::string digits = mpz_class(abs(value.get_num()) * scale / value.get_den()).get_str();
  digits.insert(0, most_places + 1 - std::min(digits.size(), most_places + 1), '0');
  digits.insert(digits.size() - most_places, ".");
  digits.resize(std::max(digits.find_last_not_of('0'), digits.find('.') + 1) + 1);
  return (value < 0 ? "-" : "") + digits;
}

std::string string_text(const std::u32string& characters) {
  std::string text = "\"";
  for (const char32_t code : characters) {
    if (code == '"') text += '"';
    text += is_printable(code) && code != '\\' ? std::string(1, static_cast<char>(code))
                                               : fmt::format("\\u{{{:x}}}", std::uint32_t{code});
  }
  return text + '"';
}

}  // namespace

Literal read_literal(const Item& token) {
  if (token.kind == Item::Kind::String) return {.kind = Word::String, .text = characters_of(token)};
  const std::string text(token.text);
  if (token.kind == Item::Kind::Binary)
    return bit_vector(Word::Binary, text.size() - 2, mpz_class(text.substr(2), 2));
  if (token.kind == Item::Kind::Hexadecimal)
    return bit_vector(Word::Hexadecimal, 4 * (text.size() - 2), mpz_class(text.substr(2), 16));
  Literal result =
      token.kind == Item::Kind::Decimal
          ? Literal{Word::Decimal, value_of_decimal(text)}
          : Literal{token.kind == Item::Kind::Numeral ? Word::Numeral : Word::Rational};
  if (token.kind != Item::Kind::Decimal) result.number.set_str(text, 10);
  result.number.canonicalize();
  return result;
}

std::size_t read_count(const Item& token, std::size_t most) {
  std::size_t count = 0;
  if (token.kind != Item::Kind::Numeral ||
      std::from_chars(token.text.begin(), token.text.end(), count).ec != std::errc() ||
      count > most)
    throw Problem(token.span, fmt::format("expected a numeral from 0 to {}", most));
  return count;
}

std::string literal_text(const Literal& literal) {
  if (literal.kind == Word::String) return string_text(literal.text);
  if (literal.kind == Word::Numeral) return literal.number.get_str();
  if (literal.kind == Word::Decimal) return decimal_text(literal.number);
  if (literal.kind == Word::Rational)
    return literal.number.get_num().get_str() + "/" + literal.number.get_den().get_str();
  const bool is_binary = literal.kind == Word::Binary || literal.width % 4 != 0;
  return literal.width == 0 ? "(eo::to_bin 0 0)"
                            : fmt::format("#{}{:0>{}}", is_binary ? 'b' : 'x',
                                          literal.integer().get_str(is_binary ? 2 : 16),
                                          literal.width / (is_binary ? 1 : 4));
}

}  // namespace lfdb::eunoia
