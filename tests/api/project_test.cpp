#include "lfdb/lfdb.h"
#include "support/workspace.h"

namespace lfdb::test {
namespace {

using Status = api::CheckResult::Status;

class Api : public testing::Test, public Workspace {
 protected:
  api::Project project_with(std::uint32_t version, const api::Oracle& oracle) const {
    api::Project project(options.database);
    project.add_oracle("mine", version, oracle);
    project.bind("P", "mine");
    return project;
  }

  const std::string file =
      write("a.lfp", "n : type. z : n. %predicate P. k : %lock P {x:n} n. c = %unlock k. d = c.");
};

TEST_F(Api, AnOraclesWitnessIsCheckedStoredAndAudited) {
  const auto giving = [](const char* witness) {
    return [witness](const api::Question& question) {
      return api::Answer{api::Verdict::Holds, question.type, witness};
    };
  };
  EXPECT_EQ(project_with(1, giving("n")).check({file}).status, Status::Undecided);
  api::Project project = project_with(1, giving("z"));
  EXPECT_EQ(project.check({file}).oracle_calls, 1);
  EXPECT_EQ(project.check({file}).oracle_calls, 0);
  const std::vector<api::Reliance> audit = project.audit("d");
  ASSERT_EQ(audit.size(), 1);
  EXPECT_EQ(audit[0].subject + audit[0].evidence + audit[0].standing, "znholds");
  EXPECT_EQ(audit[0].path, (std::vector<std::string>{"d", "c"}));
  EXPECT_EQ(project_with(2, [](const api::Question&) { return api::Answer{api::Verdict::Fails}; })
                .check({file})
                .status,
            Status::Rejected);
}

TEST_F(Api, FailuresAreErrorsOrUndecided) {
  api::Project project = project_with(
      1, [](const api::Question&) -> api::Answer { throw std::runtime_error("broken"); });
  const api::CheckResult result = project.check({file});
  EXPECT_EQ(result.status, Status::Undecided);
  EXPECT_NE(result.diagnostics.at(0).message.find("broken"), std::string::npos);
  EXPECT_THROW(project.check({file + ".missing"}), api::Error);
  EXPECT_THROW(project.audit(), api::Error);
  EXPECT_THROW(project.bind("P", "nobody"), api::Error);
  EXPECT_THROW(project.add_oracle("assume", 1, {}), api::Error);
}

TEST_F(Api, JudgesASolution) {
  const api::Project project(options.database);
  const std::string challenge =
      write("c.elf", "p : type. a : p. q : type. %goal g : p. %goal h : q.");
  const api::JudgeResult result = project.judge(challenge, write("s.elf", "g = a. b : q. h = b."));
  EXPECT_EQ(result.status, Status::Rejected);
  ASSERT_EQ(result.goals.size(), 2);
  EXPECT_TRUE(result.goals[0].proved);
  EXPECT_FALSE(result.goals[1].proved);
  EXPECT_THROW(project.judge(write("bad.elf", "%goal g : unknown."), file), api::Error);
}

TEST(ApiAudit, ListsPostulates) {
  const test::Workspace workspace;
  api::Project project(workspace.options.database);
  project.check({workspace.write("a.elf", "a : type. c : a. p : a -> type."),
                 workspace.write("b.elf", "given : p c. t = given.")});
  const std::vector<api::Postulate> found = project.postulates("t");
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].text, "p c");
  EXPECT_EQ(found[0].path, (std::vector<std::string>{"t", "given"}));
}

}  // namespace
}  // namespace lfdb::test
