#include "store/migrations.h"

#include <absl/strings/str_split.h>

#include "source/source.h"
#include "support/workspace.h"

namespace lfdb::test {
namespace {

std::vector<std::string> schema_of(SQLite::Database& connection) {
  std::vector<std::string> definitions;
  SQLite::Statement rows(connection,
                         "SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL ORDER BY name");
  while (rows.executeStep()) {
    std::string& text = definitions.emplace_back();
    for (const auto line : absl::StrSplit(rows.getColumn(0).getString(), '\n'))
      text += std::string(line.substr(0, line.find("--")));
    std::erase(text, ' ');
  }
  return definitions;
}

class Migrations : public testing::Test, public Workspace {
 protected:
  void SetUp() override { ASSERT_TRUE(check("a.elf", "a : type.").snapshot); }
  static std::vector<std::string_view> then(std::initializer_list<std::string_view> more) {
    std::vector<std::string_view> steps(migrations().begin(), migrations().end());
    steps.insert(steps.end(), more);
    return steps;
  }
};

TEST_F(Migrations, ArriveAtTheSchema) {
  SQLite::Database expected(":memory:", SQLite::OPEN_READWRITE);
  expected.exec(read_text(LFDB_SOURCE "/schema/tables.sql") +
                read_text(LFDB_SOURCE "/schema/views.sql"));
  EXPECT_EQ(schema_of(Database(options.database, Database::Access::Read).connection()),
            schema_of(expected));
}

TEST_F(Migrations, RunAfterABackup) {
  Database database(options.database, Database::Access::Modify);
  migrate(database, then({"ALTER TABLE library ADD COLUMN owner TEXT"}));
  EXPECT_EQ(database.integer("SELECT count(*) FROM library WHERE owner IS NULL"), 1);
  EXPECT_EQ(database.integer("PRAGMA user_version"), migrations().size() + 1);
  Database backup(options.database + ".format-" + std::to_string(migrations().size()) + ".bak",
                  Database::Access::Read);
  EXPECT_EQ(backup.integer("SELECT count(*) FROM declarations"), 1);
}

TEST_F(Migrations, AreAllOrNothing) {
  Database database(options.database, Database::Access::Modify);
  EXPECT_THROW(migrate(database, then({"DELETE FROM declaration", "not SQL"})), SQLite::Exception);
  EXPECT_THROW(migrate(database, then({"DELETE FROM constant"})), StoreError);
  EXPECT_EQ(database.integer("SELECT count(*) FROM declarations"), 1);
  EXPECT_EQ(database.integer("PRAGMA user_version"), migrations().size());
}

}  // namespace
}  // namespace lfdb::test
