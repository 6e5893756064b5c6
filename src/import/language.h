// A source language: all that the rest of lfdb knows of it. Each has a folder in importers/, and a
// line in importers/CMakeLists.txt, from which the list below is made.
#pragma once

#include "import/outline.h"
#include "import/session.h"

namespace lfdb {

class Library;
class Oracle;
struct Judgement;
struct SmtProblem;
struct Syntax;
struct Written;

using Lookup = std::function<Binding(std::string_view name, Namespace)>;

// A language, at work on one environment.
class Frontend {
 public:
  virtual ~Frontend() = default;
  virtual std::unique_ptr<Importer> make_importer(Session& session) = 0;
  // For a predicate with a `Code` note. Null if that is not in this language.
  virtual std::shared_ptr<Oracle> oracle(ConstantId /*predicate*/) { return nullptr; }
  // Null unless the judgement needs no `%smt` mapping, because the language knows its signature.
  virtual std::shared_ptr<SmtProblem> smt_problem(const Judgement& /*judgement*/) {
    return nullptr;
  }
};

// How a language writes the terms and declarations that it has encoded.
class Notation {
 public:
  virtual ~Notation() = default;
  // Appends the term, and takes its nodes from `budget`. False if it is not the language's.
  virtual bool write(Term term, std::string& out, std::size_t& budget) = 0;
  // Its sort or what stands for that, and the command that declares it.
  virtual std::optional<std::pair<std::string, std::string>> declaration(ConstantId id,
                                                                         std::size_t budget) = 0;
};

// A file that must be read before the one that names it on this line.
struct Include {
  std::string path;
  std::uint32_t line;
};

// A variable, a hole or an unlock that an editor asks about.
struct Inspection {
  const OutlinedFile& file;
  std::uint32_t mention;
  std::optional<std::uint32_t> binder;  // the mention that binds it
  const Environment& environment;
  Lookup lookup;     // as of its statement
  bool is_accepted;  // that statement
};

class Language {
 public:
  virtual ~Language() = default;

  // As `--format` takes it. The oracle that runs its programs has this name too.
  virtual std::string_view name() const = 0;
  // With their dots.
  virtual std::vector<std::string_view> extensions() const = 0;
  // For a file with no known extension. If no language does, it is in the native one.
  virtual bool recognises(std::string_view /*text*/) const { return false; }
  // Those at the start of the file, which then count as files of the check. Throws `InputError`.
  virtual std::vector<Include> includes(const std::string& /*path*/) const { return {}; }
  virtual std::unique_ptr<Frontend> open(Environment& environment, std::uint64_t fuel) const = 0;

  // A long file may be stored in parts. This guesses the length of the first from the nearby text
  // alone, so that an edit moves few cuts, and an unchanged file is never lexed.
  virtual std::size_t guess_first_part(std::string_view text) const { return text.size(); }
  // Tests a guess: whether what follows this text can be read without it.
  virtual bool is_whole_part(std::string_view /*text*/) const { return false; }

  // Whether solvers print their proofs in it.
  virtual bool is_for_solvers() const { return false; }
  // A solver's text is as large as its terms, and says no more.
  virtual bool keeps_text_of(const std::string& /*path*/) const { return !is_for_solvers(); }
  // Whether the constant is a solver's whole proof, and so is shown by what it proves.
  virtual bool is_proof(const Constant& /*constant*/) const { return false; }
  // Whether the steps of this rule are recorded as assumptions.
  virtual bool is_trusted_rule(const Signature& /*signature*/, ConstantId /*id*/) const {
    return false;
  }
  // The constant that was declared ahead, and to which this one gives its meaning; or none.
  virtual ConstantId completed_by(const Signature& /*signature*/, ConstantId /*id*/) const {
    return ConstantId::None;
  }

  // Null if the environment has nothing that needs it.
  virtual std::unique_ptr<Notation> notation(const Environment& /*environment*/) const {
    return nullptr;
  }

  virtual Outline outline(std::string_view text) const = 0;
  // Paragraphs for a hover.
  virtual std::vector<std::string> describe(const Inspection& asked) const = 0;
  // Where a clause has a variable that the metatheory complains of: in the premise with this
  // number, counted from the conclusion outwards, or else in the conclusion.
  virtual Span place_of_variable(std::string_view /*text*/, Span clause, std::string_view /*name*/,
                                 std::optional<std::size_t> /*premise*/) const {
    return clause;
  }
};

// The language in which terms are printed, in which goals, patterns and oracles' witnesses are
// written, and whose text is kept.
class NativeLanguage : public Language {
 public:
  // Parses a term that makes up all of `text`, under a Lambda for each of `variables`. The result
  // points into `text`, `variables` and `arena`. `lookup`, if given, replaces the scope's. Throws
  // `Problem`.
  virtual Syntax* parse_term(std::string_view text, std::span<const std::string> variables,
                             const Scope& scope, Arena& arena, const Lookup& lookup) const = 0;
  // The same for the terms of a declaration, a `%solve` or a query. None if it cannot be read.
  virtual std::vector<Written> parse_statement(std::string_view text, const Scope& scope,
                                               Arena& arena, const Lookup& lookup) const = 0;
  // Whether the statement has its conclusion first.
  virtual bool is_written_backward(std::string_view statement) const = 0;
  // The library as text, or with `only` the source that one declaration needs. Throws
  // std::invalid_argument if something cannot be written.
  virtual std::string write(Library& library, std::optional<ConstantId> only) const = 0;
};

// The native one is first.
std::span<const Language* const> languages();
const NativeLanguage& native_language();

// Null if there is none.
const Language* find_language(std::string_view name);
const Language* language_with_extension(const std::string& path);
const Language* language_that_recognises(std::string_view text);
std::unique_ptr<Notation> foreign_notation(const Environment& environment);
// The names of all, with `separator` between them.
std::string language_names(std::string_view separator);
// Whether it is the oracle that runs the programs of a solvers' language.
bool is_named_after_language(std::string_view oracle);
// As `Language::is_proof`, in any language.
bool is_solvers_proof(const Constant& constant);

}  // namespace lfdb
