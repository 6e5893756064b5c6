// Hashes packs without knowing their constants: an address is all that a hash needs.
#pragma once

#include <string_view>
#include <vector>

#include "store/database.h"
#include "store/pack.h"

namespace lfdb {

// How many terms a reader of many packs keeps before it starts afresh.
constexpr std::size_t kMostIdleTermsOfReader = 1'000'000;

class PackHasher {
 public:
  // These two throw `StoreError`.
  void read(std::string_view bytes) {
    if (terms_.size() > kMostIdleTermsOfReader) signature_.unload();
    roots_.clear();
    roots_ = unpack(bytes, terms_, [this](const Address& address) {
      const ConstantId id = signature_.find(address);
      return id != ConstantId::None ? id : signature_.add("", Role::Object, {address});
    });
  }
  void require_judgement(std::uint32_t root, const Address& address) {
    if (root >= roots_.size() || packer_.addresses().of(roots_[root]) != address) {
      throw StoreError("its judgement does not have its address");
    }
  }

  // Of the last terms that were read.
  Pack repack() { return packer_.pack(roots_); }

 private:
  Terms terms_;
  Signature signature_{terms_};
  Packer packer_{signature_};
  std::vector<Term> roots_;
};

}  // namespace lfdb
