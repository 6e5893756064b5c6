// An input of each kind that has once been a fault.
#include "fuzz/targets.h"

#include <gtest/gtest.h>

namespace lfdb::fuzz {
namespace {

TEST(FuzzTargets, TellGoodInputFromBad) {
  EXPECT_TRUE(twelf("a : type."));
  EXPECT_FALSE(twelf("a : b."));
  EXPECT_TRUE(claims("%mode pl +M +N -P. %worlds () (pl _ _ _). %total M (pl M _ _)."));
  EXPECT_FALSE(claims("%mode pl +M +N -P. %worlds () (pl _ _ _). %total N (pl _ N _)."));
  EXPECT_TRUE(
      server(R"({"jsonrpc":"2.0","id":1,"method":"workspace/symbol","params":{"query":"p"}})"));
  EXPECT_FALSE(server(R"({"jsonrpc":"2.0","id":1,"method":"workspace/symbol"})"));
  EXPECT_TRUE(lfsc("(declare a type)"));
  EXPECT_FALSE(lfsc("(declare a b)"));
  EXPECT_FALSE(eunoia("(declare-const A Type)\f(assert true)\funsat ((assume h false))"));
  EXPECT_TRUE(eunoia("(declare-const A Type)\f(assert false)\funsat ((assume h false))"));
  EXPECT_TRUE(datalog("?- decl(D, _, _)."));
  EXPECT_FALSE(datalog("?- not decl(D, _, _)."));
  EXPECT_FALSE(pack("\1\1\xff\xff\xff\xff"));
  EXPECT_TRUE(reply(R"({"id":1, "verdict":"holds", "witness":"s x"})"));
  EXPECT_FALSE(reply(R"({"id":1, "verdict":"holds", "witness":"e"})"));
}

TEST(FuzzTargets, AnErrorInAFreeVariablesTypeLeavesTheContextAlone) {
  EXPECT_FALSE(twelf("a : type. c : a -> B."));
}

}  // namespace
}  // namespace lfdb::fuzz
