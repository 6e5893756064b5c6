// SHA-256 digests, and an encoding of their input that is the same on every machine.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

namespace lfdb {

struct Address {
  static constexpr std::size_t kSize = 32;
  std::array<char, kSize> bytes{};

  static Address of(std::string_view content);
  static std::optional<Address> from_bytes(std::string_view raw);
  static std::optional<Address> from_hex(std::string_view text);

  std::string_view view() const { return {bytes.data(), bytes.size()}; }
  std::string hex() const;
  std::uint64_t prefix() const {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    return word;
  }

  friend bool operator==(const Address&, const Address&) = default;
  friend bool operator<(const Address& a, const Address& b) { return a.view() < b.view(); }
  template <typename State>
  friend State AbslHashValue(State state, const Address& address) {
    return State::combine(std::move(state), address.prefix());
  }
};

// Appends `value` as unsigned LEB128.
inline void append_varint(std::string& out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) out.push_back(static_cast<char>(value | 0x80));
  out.push_back(static_cast<char>(value));
}

// Each field delimits itself, so distinct sequences of fields have distinct encodings.
class Hasher {
 public:
  Hasher& number(std::uint64_t value) {
    append_varint(input_, value);
    return *this;
  }
  Hasher& text(std::string_view value) {
    number(value.size());
    input_.append(value);
    return *this;
  }
  Hasher& address(const Address& value) {
    input_.append(value.view());
    return *this;
  }
  // The digest of the fields since the last call.
  Address finish() {
    const Address result = Address::of(input_);
    input_.clear();
    return result;
  }

 private:
  std::string input_;
};

}  // namespace lfdb
