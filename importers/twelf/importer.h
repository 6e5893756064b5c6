// Twelf's language, with the lock forms.
//
// The `Lexer` cuts the text into statements. Each gets a `Reader`, with which its first token's
// parser (reader.h) reads it. Terms come from the `TermParser` as `Syntax`, go through the
// elaborator, and are declared to the `Session`.
#pragma once

#include "elab/elaborator.h"
#include "import/language.h"

namespace lfdb::twelf {

std::unique_ptr<Importer> make_importer(Session& session);

// As `NativeLanguage::parse_term`.
Syntax* parse_term(std::string_view text, std::span<const std::string> variables,
                   const Scope& scope, Arena& arena, const Lookup& lookup);

}  // namespace lfdb::twelf
