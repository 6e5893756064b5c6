#include "eunoia/display/outliner.h"

#include <fmt/core.h>

#include "eunoia/syntax/lexer.h"
#include "import/variable_scopes.h"
#include "term/limits.h"

namespace lfdb::eunoia {
namespace {

bool is_reserved(const Item& item) {
  constexpr std::array<std::string_view, 10> kReserved = {"_",   "!",    "->",   "as",   "let",
                                                          "par", "Type", "Bool", "true", "false"};
  return !item.is_quoted && (item.text.starts_with("eo::") ||
                             (item.text.starts_with('<') && item.text.ends_with('>')) ||
                             std::ranges::count(kReserved, item.text) > 0);
}

// `((name …)…)`
bool is_binding_list(const Item& item) {
  for (const Item& one : item) {
    if (one.size < 2 || !(*one.begin()).is_symbol() || is_reserved(*one.begin())) return false;
  }
  return item.size > 0;
}

class CommandOutliner {
 public:
  CommandOutliner(const Command& command, Outline& outline)
      : command_(command), outline_(outline), scopes_(outline) {}

  void read() {
    const auto first = static_cast<std::uint32_t>(outline_.mentions.size());
    const std::string_view keyword = command_.keyword();
    const bool is_step = keyword.starts_with("assume") || keyword.starts_with("step");
    const bool declares = is_step || keyword == "program" || keyword.starts_with("define") ||
                          (keyword.starts_with("declare") && keyword != "declare-consts");
    const bool is_datatype = keyword.starts_with("declare-datatype");
    std::size_t place = 0;
    for (const Item& item : command_.whole()) {
      if (place == 0 && item.is_symbol()) {
        add(item, Mention::Kind::Keyword);
      } else if (place == 1 && declares && item.is_symbol()) {
        if (keyword == "program")
          scopes_.enter(item.text, static_cast<std::uint32_t>(outline_.mentions.size()));
        add(item, Mention::Kind::Declaration);
      } else if (is_datatype) {
        read_datatypes(item, place == 1 ? 2 : keyword == "declare-datatype" ? 2 : 3);
      } else if (place == 2 && declares && !is_step && keyword != "declare-fun" &&
                 keyword != "declare-const" && is_binding_list(item)) {
        read_bindings(item, false);
      } else {
        read_term(item);
      }
      ++place;
    }
    const Outline::Sort sort = !declares ? Outline::Sort::Directive
                               : is_step || keyword.starts_with("define")
                                   ? Outline::Sort::Definition
                               : keyword == "program"                     ? Outline::Sort::Predicate
                               : is_datatype || keyword == "declare-sort" ? Outline::Sort::Family
                                                                          : Outline::Sort::Object;
    outline_.statements.push_back({command_.whole().span, sort, keyword, first,
                                   static_cast<std::uint32_t>(outline_.mentions.size()),
                                   sort == Outline::Sort::Definition});
  }

 private:
  static Span place_of(const Item& item) {
    return item.is_quoted ? Span{item.span.begin + 1,
                                 item.span.begin + 1 + static_cast<std::uint32_t>(item.text.size())}
                          : item.span;
  }
  void add(const Item& item, Mention::Kind kind) {
    outline_.mentions.push_back({place_of(item), kind});
  }

  // The lists so many levels down start with a name that is declared, and so do those within them.
  void read_datatypes(const Item& item, int levels) {
    if (!item.is_list() || levels < 0) return read_term(item);
    guard_stack();
    const bool has_parameters = item.starts_with("par");
    std::size_t place = 0;
    for (const Item& part : item) {
      if (has_parameters && place == 1) {
        for (const Item& name : part) scopes_.enter(name.text, scopes_.add_binder(place_of(name)));
      } else if (!has_parameters && place == 0 && levels <= 1 && part.is_symbol()) {
        add(part, Mention::Kind::Declaration);
      } else {
        read_datatypes(part, has_parameters ? levels : levels - 1);
      }
      ++place;
    }
  }

  void read_bindings(const Item& list, bool are_parallel) {
    std::vector<std::pair<std::string_view, std::uint32_t>> waiting;
    for (const Item& one : list) {
      const Item& name = *one.begin();
      waiting.emplace_back(name.text, scopes_.add_binder(place_of(name)));
      for (auto part = ++one.begin(); part != one.end(); ++part) read_term(*part);
      if (!are_parallel) scopes_.enter(name.text, waiting.back().second);
    }
    for (const auto& [name, binder] : waiting) scopes_.enter(name, binder);
  }

  void read_term(const Item& item) {
    if (item.is_literal()) return add(item, Mention::Kind::Literal);
    if (!item.is_list()) {
      if (item.is_symbol() && scopes_.add_use(item.text, place_of(item))) return;
      return add(item, item.is_symbol() && !is_reserved(item) ? Mention::Kind::Global
                                                              : Mention::Kind::Keyword);
    }
    guard_stack();
    const std::size_t outside = scopes_.size();
    const bool may_bind = item.size > 2 && (*item.begin()).is_symbol() && !item.starts_with("_");
    std::size_t place = 0;
    for (const Item& part : item) {
      may_bind&& place == 1 && is_binding_list(part) ? read_bindings(part, true) : read_term(part);
      ++place;
    }
    scopes_.leave_to(outside);
  }

  const Command& command_;
  Outline& outline_;
  VariableScopes scopes_;
};

}  // namespace

Outline outline(std::string_view text) {
  Outline result;
  std::vector<Span> comments;
  Spellings spellings;
  Lexer lexer(text, spellings);
  lexer.comments = &comments;
  lexer.enter_group();
  for (Command command; lexer.read(command);) {
    if (command.whole().is("unsat")) lexer.enter_group();
    if (command.whole().size > 0) CommandOutliner(command, result).read();
  }
  for (const Span comment : comments) {
    const bool continues =
        !result.comments.empty() && result.comments.back().end + 1 == comment.begin;
    continues ? void(result.comments.back().end = comment.end) : result.comments.push_back(comment);
  }
  return result;
}

std::vector<std::string> describe_binding(const Inspection& asked) {
  if (!asked.binder) return {};
  const Span name = asked.file.outline().mentions[*asked.binder].span;
  const std::string_view text =
      asked.file.text({0, asked.file.statement_of(asked.mention).span.end});
  const std::size_t open = text.rfind('(', name.begin);
  Spellings spellings;
  Command binding;
  if (open == std::string_view::npos || !Lexer(text.substr(open), spellings).read(binding))
    return {};
  return {fmt::format("{:.2000}", text.substr(open, binding.whole().span.end))};
}

}  // namespace lfdb::eunoia
