// What the parsers of Twelf's statements share.
#pragma once

#include "elab/search/counting.h"
#include "twelf/term_parser.h"

namespace lfdb::twelf {

// One statement, being read.
struct Reader {
  Session& session;
  Elaborator& elaborator;
  std::span<const Token> tokens;
  Span span;
  Cursor cursor;
  TermParser terms;

  Reader(Session& given, Elaborator& shared, const Statement& statement, Arena& arena)
      : session(given),
        elaborator(shared),
        tokens(statement.tokens),
        span(statement.span()),
        cursor(tokens),
        terms(cursor, given.environment.scope, arena) {}

  ConstantId constant(const char* what = "a constant") {
    return terms.constant(cursor.expect(Token::Kind::Identifier, what));
  }
  ConstantId family();
  // How many arguments a constant takes after its implicit ones.
  std::uint32_t explicit_arity(ConstantId id) const;
  std::uint64_t natural_number(const char* what);

  // The key under which a declaration of this statement is stored. `%define … %solve` makes
  // several, which `number` tells apart.
  StatementKey key(std::size_t number = 0) const;
};

// Each of these reads a statement from the cursor to its end, and carries it out.

// `c : A.`, `c : A = M.` and `c = M.`, also after `%abbrev`, `%clause` or `%opaque`.
void read_declaration(Reader& reader);
void read_predicate(Reader& reader);
void read_numerals(Reader& reader);
// `%define … %solve …`
void read_solve(Reader& reader);
// `%infix`, `%prefix`, `%postfix`
void read_fixity(Reader& reader);
void read_name_preference(Reader& reader);
void read_smt_mapping(Reader& reader);
// Metatheory and queries.
void read_claim(Reader& reader, Claim::Status status);
void read_goal(Reader& reader);
void read_open(Reader& reader);

// As `read_claim`, but the claim is only returned.
Claim parse_claim(Reader& reader, Claim::Status status);
// `(a | b)`
std::vector<std::string> read_labels(Cursor& cursor);
// On one line, without comments.
std::string spelled_out(std::span<const Token> tokens);

// The directives that `read_claim` knows.
bool is_claim_directive(std::string_view keyword);
std::vector<std::string_view> claim_directives();

// The rest of a `%query`, `%querytabled` or `%fquery`, up to its full stop. It may run it.
void read_query(Reader& reader, Claim& claim);
// The same, without running it.
Syntax* read_query_goal(Reader& reader, Claim& claim, QueryBounds& bounds);
void mention(Claim& claim, ConstantId family);
// Mentions the family that a type ends in.
void mention_target(Claim& claim, const Syntax* type);
// Warns that the claim is not tried, unless none is.
void say_unchecked(Reader& reader, const Claim& claim, std::string_view reason);

}  // namespace lfdb::twelf
