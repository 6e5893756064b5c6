#include "server/hover.h"

#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include "analysis/domains.h"
#include "analysis/families.h"
#include "query/labels.h"

namespace lfdb::server {
namespace {

// The comment that ends just above the statement, or else the one after it on its last line.
std::string_view comment_on(const OutlinedFile& file, const Outline::Statement& statement) {
  const Source& source = file.source();
  const std::vector<Span>& comments = file.outline().comments;
  const auto next = [&](std::uint32_t offset) {
    return std::ranges::lower_bound(comments, offset, {}, &Span::begin);
  };
  if (const auto above = next(statement.span.begin);
      above != comments.begin() &&
      source.line_of(above[-1].end) + 1 == source.line_of(statement.span.begin) &&
      (&statement == file.outline().statements.data() ||
       (&statement)[-1].span.end <= above[-1].begin)) {
    std::string_view text = file.text(above[-1]);
    // Its first line may be about the statement before.
    if (&statement != file.outline().statements.data() &&
        source.line_of((&statement)[-1].span.end) == source.line_of(above[-1].begin))
      text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    if (const std::size_t gap = text.rfind("\n\n");
        gap != std::string_view::npos && !text.ends_with("}%"))
      text.remove_prefix(gap + 2);
    if (!text.empty()) return text;
  }
  const auto after = next(statement.span.end);
  if (after == comments.end() ||
      file.text({statement.span.end, after->begin}).find_first_not_of(" \t") !=
          std::string_view::npos)
    return {};
  return file.text(*after).substr(0, file.text(*after).find('\n'));
}

class Hover {
 public:
  Hover(const View& view, Findings& findings, const Outline::Statement& statement)
      : view_(view), findings_(findings), library_(findings.library()), statement_(statement) {}

  std::vector<std::string> paragraphs;

  void describe(Occurrence at) {
    const Mention& mention = view_.index[at];
    const std::optional<Occurrence> origin = view_.index.origin(at);
    if (origin && view_.index[*origin].kind == Mention::Kind::Declaration)
      return describe_declaration(*origin);
    const std::string_view word = view_.index.name(at);
    if (mention.kind == Mention::Kind::Literal && word.starts_with('"') &&
        statement_.keyword != "smt")
      return describe_literal(word, literals_name(Domain::Strings));
    if (!origin && mention.kind == Mention::Kind::Global) {
      describe_constant(meaning_of(word, mention.space));
      for (const std::string_view reader : constants_that_read(word))
        describe_literal(word, reader);
      return;
    }
    if (mention.kind >= Mention::Kind::Keyword) return;
    if (mention.kind == Mention::Kind::Unlock) describe_unlock(at);
    if (!paragraphs.empty()) return;
    const std::uint32_t constants = findings_.constants_before(view_.own(), statement_);
    paragraphs = view_.own().language().describe(
        {view_.own(), at.mention, origin ? std::optional(origin->mention) : std::nullopt,
         library_.environment(),
         [&](std::string_view name, Namespace space) {
           return findings_.lookup(name, space, constants);
         },
         !findings_.declared_by(view_.own(), statement_).empty()});
  }

  void describe_claim() {
    const bool may_be_claim =
        statement_.sort == Outline::Sort::Directive || statement_.sort == Outline::Sort::Block;
    const ClaimRow* claim = may_be_claim ? findings_.claim_of(view_.own(), statement_) : nullptr;
    if (claim == nullptr) return;
    paragraphs.push_back(fmt::format("this %{} is {}", claim->directive,
                                     claim->status == "checked"   ? "checked"
                                     : claim->status == "assumed" ? "ASSUMED"
                                                                  : "NOT checked"));
    for (const ConstantId family :
         claim->directive == "total" ? claim->families : std::vector<ConstantId>{}) {
      paragraphs.push_back(
          fmt::format("{}: {}\n{}", label_of(library_, family), findings_.standing_of(family),
                      findings_.metatheorems().statement_of(family, findings_.graph().claims())));
    }
  }

 private:
  ConstantId meaning_of(std::string_view name, Namespace space = Namespace::Constants) {
    return findings_.lookup(name, space, findings_.constants_before(view_.own(), statement_)).id;
  }

  void describe_literal(std::string_view word, std::string_view reader) {
    const ConstantId id = paragraphs.empty() ? meaning_of(reader) : ConstantId::None;
    if (id == ConstantId::None) return;
    const Signature& signature = library_.environment().signature;
    std::string type(signature[target_family(signature, signature.classifier(id))].name);
    if (comparison_rule_named(reader) != nullptr)
      type = absl::StrReplaceAll(std::string(word), {{type, " " + type + " "}});
    paragraphs.push_back(fmt::format("{:.2000} : {:.2000}", word, type));
  }

  void describe_declaration(Occurrence origin) {
    const OutlinedFile& file = *view_.index.files[origin.file];
    const Outline::Statement& statement = file.statement_of(origin.mention);
    for (const ConstantId id : findings_.declared_by(file, statement)) {
      const auto [name, address, role, occurrence] = library_.environment().signature[id];
      if ((role == Role::Predicate) != (view_.index[origin].space == Namespace::Predicates))
        continue;
      const std::string_view written = view_.index.name(origin);
      if ((name == written || name == barred(written)) && paragraphs.empty()) describe_constant(id);
    }
    // A block has no constant, and neither has what failed.
    if (paragraphs.empty())
      paragraphs.push_back(fmt::format(
          "{}{:.2000}",
          statement.sort == Outline::Sort::Block || statement.is_local ? "" : "% not accepted:\n",
          file.text(statement.span)));
    if (const std::string_view comment = comment_on(file, statement); !comment.empty())
      paragraphs.emplace_back(comment);
  }

  void describe_constant(ConstantId id) {
    if (id == ConstantId::None) return;
    const Environment& environment = library_.environment();
    const PrintOptions options{.backward = is_written_backward(library_, id), .most_nodes = 1000};
    paragraphs.push_back(print_declaration(environment, id, environment.scope.display(id).style,
                                           Term::None, library_.terms_of(id).binder_names, options)
                             .statement);
  }

  void describe_unlock(Occurrence at) {
    const std::vector<Mention>& mentions = view_.own().outline().mentions;
    const auto number =
        std::count_if(mentions.begin() + statement_.first, mentions.begin() + at.mention,
                      [](const Mention& other) { return other.kind == Mention::Kind::Unlock; });
    for (const ConstantId asker : findings_.declared_by(view_.own(), statement_)) {
      for (const UnlockSite& site : library_.sites_of(asker)) {
        if (site.number == number) describe_verdicts(asker, site.judgement);
      }
    }
  }

  void describe_verdicts(ConstantId asker, std::uint64_t judgement) {
    for (const ReliesRow& row :
         relies_of(library_.database(), library_.declaration(asker).derivation)) {
      const VerdictRow verdict = relied_verdict(library_.database(), row.verdict);
      if (verdict.key.judgement.prefix() != judgement) continue;
      paragraphs.push_back(
          fmt::format("{} of {}\n{}, by {}{}{}", verdict.predicate,
                      findings_.verdicts().of(asker, verdict, {}).judgement.text(),
                      verdict.outcome == Outcome::Assumed ? "ASSUMED" : verdict.status(),
                      verdict.oracle, verdict.evidence.empty() ? "" : ": ", verdict.evidence));
    }
  }

  const View& view_;
  Findings& findings_;
  Library& library_;
  const Outline::Statement& statement_;
};

// The fence is longer than any run of backquotes in the text, so none of it is read as Markdown.
std::string fenced(const std::string& text) {
  std::string fence = "```";
  while (text.find(fence) != std::string::npos) fence += '`';
  return fmt::format("{0}{2}\n{1}\n{0}", fence, text, native_language().name());
}

}  // namespace

Json hover(const View& view, Findings& findings, const Json& request, bool as_markdown) {
  const std::optional<Occurrence> at = view.occurrence_at(request.at("position"));
  const Outline::Statement* statement =
      at ? &view.own().statement_of(at->mention)
         : view.own().statement_at(
               offset_of(view.own().source(), request.at("position"), view.encoding));
  if (statement == nullptr) return {};
  Hover found(view, findings, *statement);
  if (at) found.describe(*at);
  if (found.paragraphs.empty()) found.describe_claim();
  if (found.paragraphs.empty()) return {};
  const std::string text = fmt::format("{}", fmt::join(found.paragraphs, "\n\n"));
  return {{"contents",
           {{"kind", as_markdown ? "markdown" : "plaintext"},
            {"value", as_markdown ? fenced(text) : text}}},
          {"range", view.range(view.file, at ? view.index[*at].span : statement->span)}};
}

}  // namespace lfdb::server
