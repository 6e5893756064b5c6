#include "eunoia/importer.h"

#include "eunoia/script.h"
#include "eunoia/smtlib/problem.h"
#include "source/source.h"

namespace lfdb::eunoia {
namespace {

class EunoiaImporter final : public Importer {
 public:
  EunoiaImporter(Session& session, std::function<Facts&()> facts)
      : session_(session), facts_(std::move(facts)) {}

  void import(std::string_view text, std::uint32_t /*begin*/) override {
    if (!session_.statements.run({}, [&] { declare_vocabulary(session_); })) return;
    {
      Declarer declarer(session_, facts_());
      is_problem(text, session_.settings.path) ? read_problem(declarer, text)
                                               : Script(declarer, text).run();
    }
    session_.statements.tidy();
  }

 private:
  Session& session_;
  std::function<Facts&()> facts_;
};

}  // namespace

std::unique_ptr<Importer> make_importer(Session& session, std::function<Facts&()> facts) {
  return std::make_unique<EunoiaImporter>(session, std::move(facts));
}

bool is_signature_file(const std::string& path) { return extension_of(path) == ".eo"; }

}  // namespace lfdb::eunoia
