#include "support/workspace.h"

namespace lfdb::test {
namespace {

TEST(Reuse, EndsWithTheCheckersVersionAndKeepsTheVerdicts) {
  Workspace workspace;
  const std::string text =
      "a : type. z : a. %predicate P = assume. k : %lock P z a. c = %unlock k.";
  EXPECT_EQ(workspace.check("a.lfp", text).oracle_calls, 1);
  workspace.options.checker = "another";
  workspace.options.explain = true;
  const Report report = workspace.check("a.lfp", text);
  EXPECT_EQ(report.checked, 5);
  EXPECT_EQ(report.oracle_calls, 0);
  EXPECT_EQ(report.explanations.at(0).reason, "another version of lfdb checked it");
}

}  // namespace
}  // namespace lfdb::test
