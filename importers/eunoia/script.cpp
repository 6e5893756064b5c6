#include "eunoia/script.h"

#include <filesystem>

#include <absl/cleanup/cleanup.h>
#include <fmt/core.h>

#include "eunoia/importer.h"
#include "eunoia/smtlib/problem.h"
#include "eunoia/syntax/literal_text.h"
#include "source/spelling.h"
#include "term/limits.h"

namespace lfdb::eunoia {

Script::Script(Declarer& declarer, std::string_view text)
    : declarer_(declarer),
      session_(declarer.session),
      names_(declarer),
      reader_(declarer.evaluator, names_),
      declarations_(declarer, names_, reader_),
      goal_(goal_of_problem(session_.environment)),
      proof_(std::in_place, declarer, names_, reader_, goal_),
      outermost_{
          session_.settings.path, text,
          is_signature_file(session_.settings.path) ? FileKind::Signature : FileKind::Proof} {
  switch_to(outermost_);
}

const absl::flat_hash_map<std::string_view, Script::Entry>& Script::commands() {
  using Declare = void (DeclarationReader::*)(Cursor&);
  const auto declaring = [](Use use, Declare declare) {
    return Entry{use, [declare](Script& self, const Command&, Cursor& cursor) {
                   (self.declarations_.*declare)(cursor);
                 }};
  };
  const auto own = [](Use use, void (Script::*perform)(Cursor&)) {
    return Entry{
        use, [perform](Script& self, const Command&, Cursor& cursor) { (self.*perform)(cursor); }};
  };
  const auto stepping = [](bool discharges) {
    return Entry{Use::Anywhere, [discharges](Script& self, const Command& command, Cursor&) {
                   self.proof_->infer(command.whole(), self.place_, discharges);
                 }};
  };
  const auto ignore = [](Script&, const Command&, Cursor&) {};
  static const absl::flat_hash_map<std::string_view, Entry> all = {
      {"assume",
       {Use::Anywhere,
        [](Script& self, const Command& command, Cursor&) { self.assume(command); }}},
      {"assume-push",
       {Use::Anywhere, [](Script& self, const Command& command,
                          Cursor&) { self.proof_->suppose(command.whole(), self.place_); }}},
      {"step", stepping(false)},
      {"step-pop", stepping(true)},
      {"define", declaring(Use::Anywhere, &DeclarationReader::macro)},
      {"declare-const", declaring(Use::Anywhere, &DeclarationReader::constant)},
      {"declare-sort", declaring(Use::Anywhere, &DeclarationReader::sort)},
      {"declare-datatype", declaring(Use::Anywhere, &DeclarationReader::datatype)},
      {"declare-datatypes", declaring(Use::Anywhere, &DeclarationReader::datatypes)},
      {"include", own(Use::Anywhere, &Script::include)},
      {"reference", own(Use::Anywhere, &Script::reference)},
      {"set-option", own(Use::Anywhere, &Script::set_option)},
      {"echo", {Use::Anywhere, ignore}},
      {"exit",
       {Use::Anywhere,
        [](Script& self, const Command&, Cursor&) { self.file_->has_ended = true; }}},
      {"declare-parameterized-const",
       declaring(Use::NotAfterProblem, &DeclarationReader::parameterized_constant)},
      {"declare-consts", declaring(Use::NotAfterProblem, &DeclarationReader::literals)},
      {"declare-rule", declaring(Use::NotAfterProblem, &DeclarationReader::rule)},
      {"program", declaring(Use::NotAfterProblem, &DeclarationReader::program)},
      {"reset", own(Use::NotAfterProblem, &Script::reset)},
      {"push",
       {Use::NotAfterProblem,
        [](Script& self, const Command&, Cursor&) { self.pushed_.push_back(self.names_.size()); }}},
      {"pop", own(Use::NotAfterProblem, &Script::pop)},
      {"declare-fun", declaring(Use::InReference, &DeclarationReader::function)},
      {"define-fun", declaring(Use::InReference, &DeclarationReader::defined_function)},
      {"define-const", declaring(Use::InReference, &DeclarationReader::defined_constant)},
      {"define-sort", declaring(Use::InReference, &DeclarationReader::defined_sort)},
      {"assert",
       {Use::InReference,
        [](Script& self, const Command&, Cursor& cursor) {
          self.add_assertion(cursor.take("a formula"));
          cursor.finish();
        }}},
      {"check-sat-assuming",
       {Use::InReference,
        [](Script& self, const Command&, Cursor& cursor) {
          for (const Item& formula : cursor.list("a list of formulas")) self.add_assertion(formula);
        }}},
      {"check-sat", {Use::InReference, ignore}},
      {"set-info", {Use::InReference, ignore}},
      {"set-logic", {Use::InReference, ignore}},
  };
  return all;
}

bool Script::has_command(std::string_view keyword) { return commands().contains(keyword); }

void Script::run() {
  Lexer lexer(outermost_.text, spellings_);
  Command command;
  bool is_in_group = false;
  bool is_empty = true;
  for (; !outermost_.has_ended; is_empty = false) {
    if (is_in_group && lexer.leave_group()) is_in_group = false;
    if (!is_in_group && (is_empty || (unsat_ && proof_->is_empty())) && lexer.enter_group()) {
      is_in_group = true;
    } else if (!lexer.read(command)) {
      break;
    } else if (command.whole().is_list() || command.fault) {
      run_reporting(command);
    } else {
      read_answer(command);
    }
  }
  const auto end = static_cast<std::uint32_t>(outermost_.text.find_last_not_of(" \t\n") + 1);
  if (is_in_group && !outermost_.has_ended) {
    if (!has_failed_)
      session_.statements.report(
          {{end, end}, "the proof is cut off: the input ends before its closing parenthesis"});
    has_failed_ = true;
  } else if (is_empty && session_.settings.origin != Origin::Signature &&
             outermost_.kind == FileKind::Proof) {
    session_.statements.report({{}, "there is no proof: the input is empty"});
  }
  end_proof();
}

void Script::read_answer(const Command& word) {
  const Item& answer = word.whole();
  if (answer.is("unsat")) {
    if (unsat_ || !proof_->is_empty()) end_proof();
    unsat_ = answer.span;
    return;
  }
  has_failed_ = true;
  session_.statements.report(
      {answer.span,
       answer.is("sat") || answer.is("unknown")
           ? fmt::format("the solver says `{}`, so there is no proof", answer.text)
           : fmt::format("expected a command in parentheses, found `{:.60}`", answer.text)});
}

void Script::end_proof() {
  const Span span = proof_->is_empty() ? unsat_.value_or(Span()) : proof_->span();
  const bool is_accepted = !has_failed_ && session_.statements.run(span, [&] {
    declarer_.begin(span, {}, false);
    if (!proof_->is_empty())
      return proof_->conclude(outermost_.text, unsat_ || goal_ != ConstantId::None);
    if (unsat_) {
      Problem problem(span, "no proof follows this `unsat`");
      problem.hint = "run cvc5 with --dump-proofs";
      throw std::move(problem);
    }
    declare_sort_facts(declarer_);
  });
  if (!is_accepted && goal_ != ConstantId::None)
    session_.statements.mark_failed(kRefutation, Namespace::Constants);
  has_failed_ = false;
  proof_.emplace(declarer_, names_, reader_, goal_);
}

void Script::run_reporting(const Command& command) {
  place_ = {command.whole().span, command.comment};
  if (session_.statements.run(place_.span, [&] { perform(command); })) return;
  has_failed_ = true;
  pass_over(command);
}

void Script::perform(const Command& command) {
  if (command.fault) throw Problem(*command.fault);
  const Span span = command.whole().span;
  Cursor cursor(command.whole(), "a command in parentheses");
  const Item& keyword = cursor.name("a command");
  const auto found = commands().find(keyword.text);
  if (keyword.is("error"))
    throw Problem(span, fmt::format("the solver reports an error, not a proof: {:.300}",
                                    cursor.take("a message").text));
  if (found == commands().end() && file_->kind == FileKind::Reference &&
      keyword.text.starts_with("get-"))
    return;
  if (found == commands().end()) {
    std::vector<std::string_view> known;
    for (const auto& [name, entry] : commands()) known.push_back(name);
    Problem problem(keyword.span, fmt::format("Eunoia has no command `{:.60}`", keyword.text));
    suggest(problem, keyword.text, known);
    throw std::move(problem);
  }
  const auto& [use, run] = found->second;
  if (use == Use::InReference && file_->kind != FileKind::Reference)
    throw Problem(keyword.span,
                  fmt::format("`{}` belongs in an SMT-LIB problem, not in a signature or a proof",
                              keyword.text));
  if (use == Use::NotAfterProblem && declarations_.tie == DeclarationReader::Tie::Always)
    throw Problem(keyword.span,
                  fmt::format("the proof of a problem may not use `{}`", keyword.text));
  file_->is_at_start &= keyword.text == "include";
  declarer_.begin(place_.span, file_->text.substr(span.begin, span.end - span.begin),
                  file_->kind == FileKind::Signature);
  try {
    run(*this, command, cursor);
  } catch (const Undecided& reason) {
    throw Problem(span, reason.what(), Gravity::Undecided);
  }
  if (const Item* name = command.name(); name != nullptr && keyword.text == "declare-rule")
    proof_->forget_rule(*name);
}

void Script::pass_over(const Command& command) {
  const std::string_view keyword = command.keyword();
  const Item* name = command.name();
  const auto fail = [&](const Item& symbol) {
    names_.mark_failed(symbol);
    if (keyword != "define" || declarations_.keeps_macros)
      declarer_.mark_failed(symbol.text, Table::Symbols);
  };
  if (keyword.starts_with("assume") || keyword.starts_with("step")) {
    proof_->pass_over(command);
  } else if (keyword.starts_with("declare-datatype")) {
    for (const Item& item : std::span(command.items).subspan(2)) {
      if (item.is_symbol() && !names_.is_declared(item)) fail(item);
    }
  } else if (name != nullptr && keyword == "declare-rule") {
    declarer_.mark_failed(name->text, Table::Rules);
  } else if (name != nullptr) {
    fail(*name);
  }
}

void Script::switch_to(File& file) {
  using Tie = DeclarationReader::Tie;
  file_ = &file;
  const bool is_signature = file.kind == FileKind::Signature;
  reader_.set(is_signature ? Normalization() : normalization_);
  declarations_.keeps_macros = is_signature;
  declarations_.tie = &file != &outermost_        ? Tie::None
                      : goal_ != ConstantId::None ? Tie::Always
                      : assertions_               ? Tie::IfAlike
                                                  : Tie::None;
}

std::string Script::path_named(const Item& string) const {
  return (std::filesystem::path(file_->path).parent_path() / string.text).lexically_normal();
}

// It stops at its first error, which is reported at `place`.
void Script::run_nested(File file, Span place) {
  guard_stack();
  const absl::Cleanup back = [this, outer = file_] { switch_to(*outer); };
  switch_to(file);
  file.is_at_start = false;
  Lexer lexer(file.text, spellings_);
  try {
    for (Command command; !file.has_ended && lexer.read(command);) {
      place_.comment = command.comment;
      perform(command);
    }
  } catch (const Problem& inner) {
    const auto line = 1 + std::ranges::count(file.text.substr(0, inner.span.begin), '\n');
    Problem problem(place, fmt::format("in {}:{}: {}", file.path, line, inner.what()),
                    inner.gravity);
    problem.exhibits = inner.exhibits;
    problem.hint = inner.hint;
    outermost_.has_ended = true;  // the rest would lack its names
    throw std::move(problem);
  }
}

void Script::include(Cursor& cursor) {
  const Item& name = cursor.take(Item::Kind::String, "a file's name");
  cursor.finish();
  const std::string path = path_named(name);
  const bool is_listed = file_->is_at_start && file_->kind == FileKind::Signature;
  if (std::optional<std::string> text = session_.statements.include(path, is_listed, name.span)) {
    run_nested({path, nested_texts_.emplace_back(std::move(*text)), FileKind::Signature},
               name.span);
  }
}

// After a problem, the assumptions are held to that one.
void Script::reference(Cursor& cursor) {
  const Item& name = cursor.take(Item::Kind::String, "a file's name");
  const Term normalizer = cursor.is_done() ? Term::None : reader_.read(cursor.take("a program"));
  cursor.finish();
  if (goal_ != ConstantId::None) return;
  if (assertions_ || !proof_->is_empty())
    throw Problem(name.span, "a proof may have one `reference`, before its assumptions");
  const std::string path = path_named(name);
  const std::string& text =
      nested_texts_.emplace_back(session_.statements.read_file(path, name.span));
  assertions_.emplace();
  normalizer_ = normalizer;
  run_nested({path, text, FileKind::Reference}, name.span);
}

void Script::add_assertion(const Item& formula) {
  const Term written = reader_.read_value(formula);
  assertions_.value().insert(
      normalizer_ == Term::None ? written : declarer_.evaluator.apply(normalizer_, written));
}

void Script::assume(const Command& command) {
  const Term assumed = proof_->assume(command.whole(), place_);
  if (!assertions_ || assertions_->contains(normalizer_ == Term::None
                                                ? assumed
                                                : declarer_.evaluator.apply(normalizer_, assumed)))
    return;
  Problem problem(command.whole().span, "the reference file does not assert this");
  problem.exhibits.terms = {{"assumed", assumed}};
  throw std::move(problem);
}

void Script::set_option(Cursor& cursor) {
  std::string_view option = cursor.take("an option").text;
  if (option.starts_with(':')) option.remove_prefix(1);
  bool* const setting = option == "normalize-num"   ? &normalization_.numerals
                        : option == "normalize-dec" ? &normalization_.decimals
                        : option == "normalize-hex" ? &normalization_.hexadecimals
                                                    : nullptr;
  if (setting == nullptr) return;
  const Item& value = cursor.take("`true` or `false`");
  if (!value.is("true") && !value.is("false"))
    throw Problem(value.span, "expected `true` or `false`");
  *setting = value.is("true");
  switch_to(*file_);
}

void Script::pop(Cursor& /*cursor*/) {
  if (pushed_.empty() || file_->kind == FileKind::Reference)
    throw Problem(place_.span, pushed_.empty() ? "this `pop` has no `push` before it"
                                               : "a reference file may not be incremental");
  names_.leave_to(pushed_.back());
  pushed_.pop_back();
}

void Script::reset(Cursor& cursor) {
  cursor.finish();
  names_.forget_all();
  proof_->forget_names();
}

}  // namespace lfdb::eunoia
