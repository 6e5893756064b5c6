#include "twelf/reader.h"

#include <charconv>

namespace lfdb::twelf {

ConstantId Reader::family() {
  const Token& token = cursor.peek();
  const ConstantId id = constant("a type family");
  if (!is_family(session.environment.signature[id].role)) {
    throw Problem(token.span, fmt::format("`{}` is not a type family", token.text));
  }
  return id;
}

std::uint32_t Reader::explicit_arity(ConstantId id) const {
  const Environment& environment = session.environment;
  std::uint32_t count = 0;
  for (Term classifier = environment.signature.classifier(id);; ++count) {
    const Node node = environment.terms[head_normal(environment.signature, classifier)];
    if (node.form != Form::Pi) return count - environment.scope.display(id).implicit;
    classifier = node.body();
  }
}

std::uint64_t Reader::natural_number(const char* what) {
  const std::string_view text = cursor.peek().text;
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end()) throw cursor.unexpected(what);
  cursor.expect(Token::Kind::Identifier, what);
  return value;
}

StatementKey Reader::key(std::size_t number) const {
  Hasher hasher;
  hasher.text("twelf").number(number);
  for (const Token& token : tokens) hasher.number(static_cast<int>(token.kind)).text(token.text);
  return session.declarations.key_for(hasher.finish());
}

void mention(Claim& claim, ConstantId family) {
  if (std::ranges::find(claim.families, family) == claim.families.end())
    claim.families.push_back(family);
}

void mention_target(Claim& claim, const Syntax* type) {
  while (type->first != nullptr) {
    const bool head_first = type->kind == Syntax::Kind::Apply ||
                            type->kind == Syntax::Kind::Ascription || type->second == nullptr;
    type = head_first ? type->first : type->second;
  }
  if (type->kind == Syntax::Kind::Constant) mention(claim, ConstantId{type->id});
}

void say_unchecked(Reader& reader, const Claim& claim, std::string_view reason) {
  if (!reader.session.settings.proves_claims || claim.status != Claim::Status::Unchecked) return;
  reader.session.statements.report(
      {reader.span, fmt::format("this claim stays unchecked: {}", reason), Gravity::Warning});
}

}  // namespace lfdb::twelf
