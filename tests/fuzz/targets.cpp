#include "fuzz/targets.h"

#include <filesystem>

#include <absl/strings/str_split.h>
#include <unistd.h>

#include "check/file_session.h"
#include "memo/witness_reader.h"
#include "oracle/program/exec_oracle.h"
#include "query/statements.h"
#include "term/limits.h"
#include "verify/pack_hasher.h"

namespace lfdb::fuzz {
namespace {

// It gets no declarations, so no input depends on an earlier one.
class EmptyDatabase {
 public:
  EmptyDatabase() : database_(path_, Database::Access::Create) {}
  EmptyDatabase(const EmptyDatabase&) = delete;
  EmptyDatabase& operator=(const EmptyDatabase&) = delete;
  ~EmptyDatabase() {
    for (const char* suffix : {"", "-wal", "-shm"}) unlink((path_ + suffix).c_str());
  }

  static Database& get() {
    static EmptyDatabase instance;
    return instance.database_;
  }

 private:
  std::string path_ =
      std::filesystem::temp_directory_path() / ("lfdb-fuzz-" + std::to_string(getpid()) + ".db");
  Database database_;
};

// A little of everything that a directive can be about.
constexpr std::string_view kFamiliesForClaims = R"(
n : type. z : n. s : n -> n. tm : type. ap : tm -> tm -> tm. lm : (tm -> tm) -> tm. no : type.
pl : n -> n -> n -> type. pz : pl z N N. ps : pl (s M) N (s P) <- pl M N P.
sz : tm -> n -> type. sa : sz (ap A B) (s P) <- sz A M <- sz B N <- pl M N P.
sl : sz (lm F) (s N) <- {x} sz x z -> sz (F x) N.
zr : {N} pl N z N -> type. zz : zr z pz. zs : zr (s N) (ps D) <- zr N D.
%predicate P = assume. lo : type. lk : %lock P z lo. on = s z.)";

struct Importing {
  bool import(std::string_view input, std::string_view language) {
    try {
      const auto source =
          std::make_shared<const Source>("input", decode_text(std::string(input), "input"));
      const auto draft =
          std::make_shared<UnitDraft>(*language_named(language), source,
                                      Span{0, static_cast<std::uint32_t>(source->text().size())});
      session.import(draft, {});
      draft->finish(state);
      return !draft->has_failed;
    } catch (const InputError&) {
      return false;
    }
  }

  CheckOptions options = [] {
    CheckOptions small{{.fuel = 2000}};
    small.inputs.run_queries = small.writes_at_end = true;
    return small;
  }();
  CheckState state{options, EmptyDatabase::get()};
  FileSession session{state};
};

}  // namespace

bool twelf(std::string_view input) { return Importing().import(input, "twelf"); }

bool claims(std::string_view input) {
  Importing importing;
  if (!importing.import(kFamiliesForClaims, "twelf"))
    throw std::logic_error("the prelude is refused");
  return importing.import(input, "twelf");
}

bool lfsc(std::string_view input) { return Importing().import(input, "lfsc"); }

bool eunoia(std::string_view input) {
  Importing importing;
  const std::size_t cut = std::min(input.find('\f'), input.size());
  importing.session.for_importer().settings.path = "signature.eo";
  bool is_accepted = importing.import(input.substr(0, cut), "eunoia");
  importing.session.for_importer().settings.path = "-";
  for (const auto part : absl::StrSplit(std::string(input.substr(cut)), '\f'))
    is_accepted &= importing.import({part.data(), part.size()}, "eunoia");
  // What has been accepted is shown too.
  const Environment& environment = importing.state.library.environment;
  const std::unique_ptr<Notation> notation = foreign_notation(environment);
  for (std::uint32_t i = 0; notation != nullptr && i < environment.signature.size(); ++i)
    notation->declaration(ConstantId{i}, 100);
  language_named("eunoia")->outline(input);
  return is_accepted;
}

bool datalog(std::string_view input) {
  Database database(EmptyDatabase::get().path(), Database::Access::Read);
  Library library(database);
  try {
    run_datalog(library, repair_utf8(input));
    return true;
  } catch (const datalog::Error&) {
    return false;
  }
}

bool pack(std::string_view input) {
  PackHasher hasher;
  try {
    hasher.read(input);
  } catch (const StoreError&) {
    return false;
  }
  const Pack rebuilt = hasher.repack();
  hasher.read(rebuilt.bytes);
  if (hasher.repack().bytes != rebuilt.bytes) throw std::logic_error("packing is not stable");
  return true;
}

bool reply(std::string_view input) {
  Importing importing;
  importing.import(
      "n : type. z : n. s : n -> n. f : (n -> n) -> n. v : n -> type. e : v N. %predicate P. k : "
      "%lock P z n.",
      "twelf");
  Environment& environment = importing.state.library.environment;
  const Term number = environment.terms.constant(environment.scope.lookup("n").id);
  const Judgement judgement{.context = {number}, .type = number};
  try {
    const ExecReply parsed = parse_exec_reply(input, 1);
    const std::vector<std::string> names = {"x"};
    if (parsed.witness)
      check_witness(environment.signature, judgement,
                    witness_reader(environment)(*parsed.witness, names, judgement));
    return true;
  } catch (const OracleFault&) {
    return false;
  }
}

}  // namespace lfdb::fuzz
