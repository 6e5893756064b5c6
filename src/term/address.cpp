#include "term/address.h"

#include <absl/strings/escaping.h>

// The EVP interface costs four times as much for each short input.
#define OPENSSL_API_COMPAT 10101
#include <openssl/sha.h>

namespace lfdb {

Address Address::of(std::string_view content) {
  SHA256_CTX context;
  SHA256_Init(&context);
  SHA256_Update(&context, content.data(), content.size());
  Address result;
  SHA256_Final(reinterpret_cast<unsigned char*>(result.bytes.data()), &context);
  return result;
}

std::optional<Address> Address::from_bytes(std::string_view raw) {
  if (raw.size() != kSize) return std::nullopt;
  Address result;
  raw.copy(result.bytes.data(), kSize);
  return result;
}

std::optional<Address> Address::from_hex(std::string_view text) {
  if (text.find_first_not_of("0123456789abcdef") != std::string_view::npos) return std::nullopt;
  return from_bytes(absl::HexStringToBytes(std::string(text)));
}

std::string Address::hex() const { return absl::BytesToHexString({bytes.data(), bytes.size()}); }

void Hasher::grow(std::size_t size) {
  const auto used = static_cast<std::size_t>(next_ - begin_);
  if (large_.empty()) large_.assign(begin_, used);
  large_.resize(2 * used + size);
  begin_ = large_.data();
  next_ = begin_ + used;
  end_ = begin_ + large_.size();
}

}  // namespace lfdb
