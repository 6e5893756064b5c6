// Metatheory directives and queries: their syntax, and what they assert. Proving it is not the
// importer's job.
#include "term/limits.h"
#include "twelf/reader.h"

namespace lfdb::twelf {
namespace {

using Kind = Token::Kind;

class ClaimReader {
 public:
  ClaimReader(Reader& reader, Claim::Status status) : reader_(reader), cursor_(reader.cursor) {
    claim_.status = status;
  }

  using Parse = void (ClaimReader::*)();
  static const absl::flat_hash_map<std::string_view, Parse>& directives() {
    static const absl::flat_hash_map<std::string_view, Parse> table = {
        {"mode", &ClaimReader::modes},
        {"unique", &ClaimReader::modes},
        {"covers", &ClaimReader::modes},
        {"block", &ClaimReader::block},
        {"worlds", &ClaimReader::worlds},
        {"total", &ClaimReader::termination},
        {"terminates", &ClaimReader::termination},
        {"reduces", &ClaimReader::reduction},
        {"theorem", &ClaimReader::theorem},
        {"prove", &ClaimReader::proof},
        {"establish", &ClaimReader::proof},
        {"assert", &ClaimReader::assertion},
        {"query", &ClaimReader::query},
        {"querytabled", &ClaimReader::query},
        {"fquery", &ClaimReader::query},
        {"subord", &ClaimReader::subordination},
        {"freeze", &ClaimReader::families},
        {"thaw", &ClaimReader::families},
        {"tabled", &ClaimReader::families},
        {"keepTable", &ClaimReader::families},
        {"compile", &ClaimReader::families},
        {"deterministic", &ClaimReader::families}};
    return table;
  }

  Claim read() {
    claim_.directive = cursor_.take().text;
    (this->*directives().at(claim_.directive))();
    cursor_.expect_end();
    if (claim_.directive == "deterministic") {
      for (const ConstantId id : claim_.families)
        reader_.session.directives.note(id, NoteKind::Deterministic, "");
    }
    for (int number = 0; number <= static_cast<int>(Directive::Thaw) && !is_ill_formed_; ++number) {
      assertion_.directive = static_cast<Directive>(number);
      if (directive_name(assertion_.directive) !=
          (claim_.directive == "theorem" ? "mode" : claim_.directive))
        continue;
      claim_.assertion = std::move(assertion_);
      break;
    }
    if (is_advice(claim_.directive) && reader_.session.settings.proves_claims &&
        claim_.status == Claim::Status::Unchecked)
      claim_.status = Claim::Status::Checked;
    claim_.text = spelled_out(reader_.tokens);
    return std::move(claim_);
  }

 private:
  // It is an error only if claims are to be proved.
  void refuse(Span span, const std::string& message) {
    if (reader_.session.settings.proves_claims && claim_.status != Claim::Status::Assumed)
      throw Problem(span, message);
    is_ill_formed_ = true;
  }

  Assertion::Subject& add_subject(ConstantId family) {
    mention(claim_, family);
    return assertion_.subjects.emplace_back(Assertion::Subject{family});
  }

  void families() {
    while (!cursor_.at(Kind::Dot)) add_subject(reader_.family());
  }

  void subordination() {
    while (cursor_.accept(Kind::OpenParen)) {
      add_subject(reader_.family());
      add_subject(reader_.family());
      cursor_.expect(Kind::CloseParen, "`)`");
    }
  }

  // A family, then something for each of its explicit arguments. `argument` returns its name.
  template <typename Argument>
  void pattern(Argument argument) {
    const Token& name = cursor_.peek();
    Assertion::Subject& subject = add_subject(reader_.family());
    const std::uint32_t implicit =
        reader_.session.environment.scope.display(subject.family).implicit;
    subject.names.assign(implicit, ' ');
    std::uint32_t count = 0;
    for (; !cursor_.at(Kind::CloseParen) && !cursor_.at(Kind::Dot); ++count)
      subject.names.append(argument(subject, implicit + count)).push_back(' ');
    if (const std::uint32_t arity = reader_.explicit_arity(subject.family); count != arity) {
      throw Problem(name.span, fmt::format("`{}` takes {} explicit arguments, but {} are given",
                                           name.text, arity, count));
    }
  }

  // Reads a token such as `+X`, as a mode and what follows it.
  std::pair<char, std::string_view> mode() {
    const std::string_view text = cursor_.peek().text;
    if (!cursor_.at(Kind::Identifier) || text.find_first_of("+-*") != 0)
      throw cursor_.unexpected("a mode: `+`, `-`, `-1` or `*`");
    cursor_.take();
    return text.starts_with("-1") ? std::pair(kUniqueOutput, text.substr(2))
                                  : std::pair(text[0], text.substr(1));
  }

  void modes() {
    do {
      const bool enclosed = cursor_.accept(Kind::OpenParen);
      if (cursor_.at(Kind::Identifier) && cursor_.peek(1).kind == Kind::OpenBrace) {
        full_mode();
      } else {
        short_mode();
      }
      if (enclosed) cursor_.expect(Kind::CloseParen, "`)`");
    } while (!cursor_.at(Kind::Dot));
  }

  void short_mode() {
    pattern([&](Assertion::Subject& subject, std::uint32_t argument) {
      const Span span = cursor_.peek().span;
      const auto [own, name] = mode();
      if (name.empty()) throw Problem(span, "a variable must follow the mode, as in `+X`");
      subject.modes.resize(argument, kInferredMode);
      subject.modes += own;
      return name;
    });
    Assertion::Subject& subject = assertion_.subjects.back();
    subject.modes.resize(std::ranges::count(subject.names, ' '), kInferredMode);
  }

  void full_mode() {
    std::vector<Syntax*> binders;
    Modes written;
    while (cursor_.at(Kind::Identifier) && cursor_.peek(1).kind == Kind::OpenBrace) {
      written += mode().first;
      binders.push_back(reader_.terms.open_binder());
    }
    Syntax* atom = reader_.terms.term();
    Syntax* whole = reader_.terms.close_binders(binders, atom);
    mention_target(claim_, atom);
    if (!reader_.session.settings.proves_claims) return reader_.elaborator.well_formed(whole);

    const Terms& terms = reader_.session.environment.terms;
    Node node =
        terms[reader_.elaborator.declaration({"", whole->span, whole}).declaration.classifier];
    while (node.form == Form::Pi) node = terms[node.body()];
    if (node.form != Form::Constant) return refuse(atom->span, "a mode is of a family");
    Assertion::Subject& subject = add_subject(node.constant());
    absl::flat_hash_set<std::uint32_t> seen;
    for (Term argument : node.children()) {
      std::uint32_t bound = 0;
      for (; terms[argument].form == Form::Lambda; argument = terms[argument].body()) ++bound;
      const Node variable = terms[argument];
      const std::uint32_t index = variable.head - bound;
      if (variable.form != Form::Variable || variable.head < bound || variable.arity != bound)
        return refuse(atom->span, "the arguments in a mode must be variables");
      subject.modes += index < written.size() ? written.rbegin()[index] : kInferredMode;
      if (!seen.insert(index).second && is_output(subject.modes.back()))
        return refuse(atom->span, "an output may be only one of the arguments");
      subject.names.append(index < written.size() ? binders.rbegin()[index]->name : "")
          .push_back(' ');
    }
  }

  void call_patterns() {
    while (cursor_.accept(Kind::OpenParen)) {
      pattern([&](Assertion::Subject& /*subject*/, std::uint32_t argument) -> std::string_view {
        if (cursor_.accept(Kind::Underscore)) return "";
        const std::string_view name = variable().text;
        places_[name].emplace_back(assertion_.subjects.size() - 1, argument);
        return name;
      });
      cursor_.expect(Kind::CloseParen, "`)`");
    }
  }

  const Token& variable() {
    if (!cursor_.peek().upper_case()) throw cursor_.unexpected("an upper-case variable");
    return cursor_.take();
  }

  // In the place of an argument it has a variable for each call pattern.
  struct WrittenOrder {
    Order::Kind kind = Order::Kind::Argument;
    Span span;
    std::vector<const Token*> variables;
    std::vector<WrittenOrder> parts;
  };

  WrittenOrder order() {
    guard_stack();
    WrittenOrder result{.span = cursor_.peek().span};
    if (cursor_.accept(Kind::OpenParen)) {
      while (!cursor_.accept(Kind::CloseParen)) result.variables.push_back(&variable());
    } else if (cursor_.accept(Kind::OpenBrace)) {
      result.kind = Order::Kind::Lexicographic;
      while (!cursor_.accept(Kind::CloseBrace)) result.parts.push_back(order());
    } else if (cursor_.accept(Kind::OpenBracket)) {
      result.kind = Order::Kind::Simultaneous;
      while (!cursor_.accept(Kind::CloseBracket)) result.parts.push_back(order());
    } else {
      result.variables.push_back(&variable());
    }
    return result;
  }

  // One for each call pattern.
  std::vector<Order> resolved(const WrittenOrder& written) {
    guard_stack();
    std::vector<Order> orders(assertion_.subjects.size(), Order{written.kind});
    for (const WrittenOrder& part : written.parts) {
      std::vector<Order> inner = resolved(part);
      for (std::size_t i = 0; i < orders.size(); ++i)
        orders[i].parts.push_back(std::move(inner[i]));
    }
    std::vector<int> named(orders.size(), written.kind == Order::Kind::Argument ? 0 : 1);
    for (const Token* used : written.variables) {
      const auto found = places_.find(used->text);
      if (found == places_.end())
        throw Problem(used->span, fmt::format("`{}` is in no call pattern", used->text));
      if (found->second.size() > 1)
        refuse(used->span, fmt::format("`{}` names more than one argument", used->text));
      const auto [subject, argument] = found->second.front();
      orders[subject].argument = argument;
      ++named[subject];
    }
    if (std::ranges::any_of(named, [](int count) { return count != 1; }))
      refuse(written.span, "this must name one argument of each call pattern, as in `(X Y)`");
    return orders;
  }

  void set_orders(const WrittenOrder& written, Order Assertion::Subject::*field) {
    std::vector<Order> orders = resolved(written);
    for (std::size_t i = 0; i < orders.size(); ++i)
      assertion_.subjects[i].*field = std::move(orders[i]);
  }

  void termination() {
    const WrittenOrder written = order();
    call_patterns();
    set_orders(written, &Assertion::Subject::order);
  }

  void reduction() {
    const WrittenOrder smaller = order();
    if (cursor_.accept(Kind::Equals)) {
      assertion_.relation = Relation::Equal;
    } else if (cursor_.accept(Kind::Identifier, "<=")) {
      assertion_.relation = Relation::AtMost;
    } else if (!cursor_.accept(Kind::Identifier, "<")) {
      throw cursor_.unexpected("`<`, `<=` or `=`");
    }
    termination();
    set_orders(smaller, &Assertion::Subject::smaller);
  }

  void proof() {
    reader_.natural_number("a search depth");
    termination();
    say_unchecked(reader_, claim_, "lfdb does not search for proofs of theorems");
  }

  void assertion() {
    claim_.status = Claim::Status::Assumed;
    call_patterns();
  }

  void labels() { assertion_.blocks = read_labels(cursor_); }

  void worlds() {
    labels();
    call_patterns();
  }

  // After `keyword`, if it is there: one binder or more.
  void binders_after(std::string_view keyword, std::vector<Syntax*>& binders) {
    if (!cursor_.accept(Kind::Identifier, keyword)) return;
    do {
      binders.push_back(reader_.terms.open_binder());
    } while (cursor_.at(Kind::OpenBrace));
  }

  Syntax* as_kind(std::span<Syntax* const> binders) {
    return reader_.terms.close_binders(binders,
                                       reader_.terms.make(Syntax::Kind::Type, cursor_.peek().span));
  }

  // Reads `some {…} KEYWORD {…}` as a kind. `some` gets the number of binders before KEYWORD.
  Syntax* context_schema(std::string_view keyword, std::uint32_t& some) {
    std::vector<Syntax*> binders;
    binders_after("some", binders);
    some = static_cast<std::uint32_t>(binders.size());
    if (!cursor_.peek().is(Kind::Identifier, keyword)) cursor_.expect_word(keyword);
    binders_after(keyword, binders);
    for (std::size_t i = some; keyword == "block" && i < binders.size(); ++i)
      mention_target(claim_, binders[i]->first);
    return as_kind(binders);
  }

  void block() {
    assertion_.name = cursor_.expect(Kind::Identifier, "the name of a block").text;
    if (cursor_.accept(Kind::Equals)) {
      labels();
    } else {
      cursor_.expect(Kind::Colon, "`:` or `=`");
      block_kind(context_schema("block", assertion_.some));
    }
    reader_.session.directives.declare_block(assertion_.name);
  }

  void block_kind(Syntax* kind) {
    if (!reader_.session.settings.proves_claims) return reader_.elaborator.well_formed(kind);
    const Elaborated elaborated =
        reader_.elaborator.declaration({assertion_.name, reader_.span, kind});
    if (elaborated.implicit > 0) {
      const auto name = elaborated.binder_names.find(elaborated.declaration.classifier);
      throw Problem(reader_.span, fmt::format("{} is free in this block; list it after `some`",
                                              name == elaborated.binder_names.end()
                                                  ? "an omitted term"
                                                  : fmt::format("`{}`", name->second)));
    }
    reader_.session.declarations.check(elaborated, reader_.span);
    assertion_.block = elaborated.declaration.classifier;
  }

  // Declares the family that stands for the theorem, and asserts its modes.
  void theorem() {
    const std::string_view name = cursor_.expect(Kind::Identifier, "the name of a theorem").text;
    cursor_.expect(Kind::Colon, "`:`");
    if (cursor_.accept(Kind::Identifier, "forallG")) {
      cursor_.expect(Kind::OpenParen, "`(`");
      while (!cursor_.accept(Kind::CloseParen)) {
        std::uint32_t some = 0;
        reader_.elaborator.well_formed(context_schema("pi", some));
        if (!cursor_.at(Kind::CloseParen)) cursor_.expect_word("|");
      }
    }
    std::vector<Syntax*> binders;
    binders_after("forall*", binders);
    const auto implicit = static_cast<std::uint32_t>(binders.size());
    binders_after("forall", binders);
    Modes modes(binders.size(), kInput);
    binders_after("exists", binders);
    modes.resize(binders.size(), kOutput);
    cursor_.expect_word("true");
    if (!cursor_.at(Kind::Dot)) cursor_.expect_end();

    const StatementKey key = reader_.key();
    ConstantId id = reader_.session.declarations.reuse(key, reader_.span);
    if (id == ConstantId::None) {
      Elaborated family = reader_.elaborator.declaration({name, reader_.span, as_kind(binders)});
      if (family.implicit > 0) throw Problem(reader_.span, "a theorem cannot have free variables");
      family.implicit = implicit;
      id = reader_.session.declarations.declare(key, family, reader_.span);
    }
    Assertion::Subject& subject = add_subject(id);
    subject.modes = std::move(modes);
    for (const Syntax* binder : binders) subject.names.append(binder->name).push_back(' ');
  }

  void query() { read_query(reader_, claim_); }

  Reader& reader_;
  Cursor& cursor_;
  Claim claim_;
  Assertion assertion_{};
  bool is_ill_formed_ = false;
  // Of each variable of the call patterns: in which, and as which argument.
  absl::flat_hash_map<std::string_view,
                      absl::InlinedVector<std::pair<std::size_t, std::uint32_t>, 1>>
      places_;
};

}  // namespace

std::string spelled_out(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) {
    if (&token != tokens.data() && (&token - 1)->span.end != token.span.begin) text += ' ';
    if (token.kind == Kind::Keyword) text += '%';
    text += token.kind == Kind::String ? fmt::format("\"{}\"", token.text) : token.text;
  }
  return text;
}

std::vector<std::string> read_labels(Cursor& cursor) {
  std::vector<std::string> labels;
  cursor.expect(Kind::OpenParen, "`(`");
  while (!cursor.accept(Kind::CloseParen)) {
    const Token& label = cursor.expect(Kind::Identifier, "a block");
    if (label.binding.state == Binding::State::Failed) throw DependsOnFailure();
    if (label.binding.state != Binding::State::Block)
      throw Problem(label.span, fmt::format("`{}` is not a declared block", label.text));
    labels.emplace_back(label.text);
    if (!cursor.at(Kind::CloseParen)) cursor.expect_word("|");
  }
  return labels;
}

Claim parse_claim(Reader& reader, Claim::Status status) {
  return ClaimReader(reader, status).read();
}

void read_claim(Reader& reader, Claim::Status status) {
  reader.session.directives.claim(parse_claim(reader, status), reader.span);
}

bool is_claim_directive(std::string_view keyword) {
  return ClaimReader::directives().contains(keyword);
}

std::vector<std::string_view> claim_directives() {
  std::vector<std::string_view> names;
  for (const auto& [name, parse] : ClaimReader::directives()) names.push_back(name);
  return names;
}

}  // namespace lfdb::twelf
