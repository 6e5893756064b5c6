// A statement that is still being written, and what reconstruction knows of it.
//
// This folder gives an editor goals, splits and fills. It only proposes text, so none of it is
// trusted: the text is checked like any other.
#pragma once

#include "elab/naming.h"
#include "import/language.h"

namespace lfdb::assist {

using Probed = Reconstruction::Probed;

// An edit of the statement's text.
struct Replacement {
  Span span;
  std::string text;
};

class OpenStatement {
 public:
  // A variable that the statement quantifies implicitly.
  struct Implicit {
    const Variable* variable;
    bool is_written;  // the text has its name
    Term type;        // under those before it
  };

  // `text` is one statement of the native language, and outlives this. `meaning` says what names
  // mean there.
  OpenStatement(const Environment& library, std::string_view source, Lookup meaning);

  const Environment& environment;
  const std::string_view text;
  const Lookup lookup;

  // If not, the rest is what was known when an error stopped reconstruction.
  bool is_complete() const { return classifier_ != Term::None; }
  std::span<const Written> parts() const { return parts_; }
  // Outermost first.
  const std::vector<Implicit>& implicits() const { return implicits_; }
  // Of the first part, under the implicit variables.
  Term classifier() const { return classifier_; }

  // Of every variable, binder, hole and unlock, in the order of reconstruction.
  const std::vector<Probed>& probed() const { return reconstruction_.probed(); }
  // Of the token that starts at this offset, or null.
  const Probed* at(std::uint32_t offset) const;
  std::uint32_t offset_of(const Syntax& token) const {
    // A keyword's text starts after its percent sign.
    return static_cast<std::uint32_t>(token.name.data() - text.data()) -
           (token.kind == Syntax::Kind::Unlock ? 1 : 0);
  }
  // The place among `implicits` of the variable at the head of the value.
  std::optional<std::uint32_t> implicit_at(Value* value);
  // The names of the bound variables that it is applied to. None if one is anything else.
  std::optional<std::vector<std::string>> arguments_of(Value* value);
  // Whether nothing has determined the value.
  bool is_unknown(Value* value) { return evaluator_.force(value)->tag == Tag::Meta; }

  std::string print(Value* value);
  // "NAME : TYPE" for the variables that the text names and that are in scope at the token.
  std::vector<std::string> variables_at(const Probed& token);
  // The same for those that it leaves implicit.
  std::vector<std::string> unwritten_variables();

 private:
  void reconstruct();

  Arena syntax_;
  std::vector<Written> parts_;
  Evaluator evaluator_;
  Unifier unifier_;
  ShapeInference shapes_;
  Reconstruction reconstruction_;
  Naming naming_;
  std::vector<Implicit> implicits_;
  Term classifier_ = Term::None;
};

// Where a clause has the `_` that became its implicit variable with this number, if anywhere.
std::optional<Span> place_of_hole(const Environment& environment, std::string_view text,
                                  Span clause, std::uint32_t number);

}  // namespace lfdb::assist
