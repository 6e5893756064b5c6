#include "store/pack.h"

#include "store/database.h"
#include "support/random_terms.h"

namespace lfdb::test {
namespace {

TEST(Packs, UnpackToTheSameTermsInAnyStore) {
  EXPECT_TRUE(rc::check([] {
    RandomCalculus c;
    const Term type = c.family();
    const std::vector<Term> roots = {type, c.object(type),
                                     c.terms.literal(Form::Rational, "-22/7")};
    const Pack pack = Packer(c.signature).pack(roots);
    RC_ASSERT(unpack(pack.bytes, c.signature) == roots);

    RandomCalculus other;
    other.object(other.family());  // so that its handles differ
    const Pack again = Packer(other.signature).pack(unpack(pack.bytes, other.signature));
    RC_ASSERT(again.hash == pack.hash && again.bytes == pack.bytes);
  }));
}

TEST(Packs, NoChangedByteGoesUnnoticed) {
  Calculus c;
  const Term term =
      c.pi(c.nat, c.lock(c.s(c.var(0)), c.lock_some(c.vec(c.terms.literal(Form::Integer, "12")))));
  Packer packer(c.signature);
  const Pack pack = packer.pack({&term, 1});
  for (std::size_t i = 0; i < pack.bytes.size(); ++i) {
    EXPECT_THROW(unpack(pack.bytes.substr(0, i), c.signature), StoreError);
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = pack.bytes;
      damaged[i] = static_cast<char>(damaged[i] ^ 1 << bit);
      try {
        EXPECT_NE(packer.pack(unpack(damaged, c.signature)).hash, pack.hash) << i;
      } catch (const StoreError& error) {
        EXPECT_NE(std::string_view(error.what()).find("stored term"), std::string_view::npos);
      }
    }
  }
}

}  // namespace
}  // namespace lfdb::test
