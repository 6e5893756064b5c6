// Terms as source text.
//
// The rest of this folder builds on it, for declarations, derivations, problems and JSON. All of it
// takes terms with their `Environment` and returns text.
#pragma once

#include <string>

#include "import/language.h"

namespace lfdb {

struct PrintOptions {
  // Implicit arguments are written, and so the constants that have some lose their fixity.
  bool explicit_arguments = false;
  // `[x] F x` is written `F`.
  bool contract = true;
  // So is `[f] F ([x] f x)`.
  bool contract_functions = false;
  // The premises of a declaration follow its conclusion, each after `<-`.
  bool backward = false;
  // A term is a tree on paper. After this many nodes the rest is `…`, or if `complete` an error.
  std::size_t most_nodes = 2000;
  bool complete = false;
  // Names to use instead of the constants' own. Without, a shadowed constant is `%name%`.
  const absl::flat_hash_map<ConstantId, std::string>* renamed = nullptr;
  // If given, variables avoid just these names, and owe nothing to the scope or to `%name`.
  const absl::flat_hash_set<std::string>* taken = nullptr;
};

// Text that reads back as the same term, whatever its size.
constexpr PrintOptions kFaithful{
    .explicit_arguments = true, .contract = false, .most_nodes = 50'000'000, .complete = true};

class TermPrinter {
 public:
  TermPrinter(const Environment& environment, const PrintOptions& options,
              const BinderNames* binder_names = nullptr)
      : environment_(environment),
        terms_(environment.terms),
        options_(options),
        binder_names_(binder_names),
        notation_(options.complete || options.explicit_arguments ? nullptr
                                                                 : foreign_notation(environment)) {}

  // Null unless some terms are shown in another language's syntax, which cannot be read back.
  Notation* notation() const { return notation_.get(); }

  // Adds a variable to the context and returns its name, which is `hint` if that captures nothing.
  // `type` may be none.
  const std::string& bind(std::string_view hint, Term type = Term::None, bool upper_case = false);
  // The same for each type, outermost first, with no hints.
  void bind_all(TermSpan context) {
    for (const Term type : context) bind("", type);
  }
  // As `bind`, for the variable of a Pi or a Lambda.
  const std::string& bind_variable_of(Term binder, bool upper_case);
  void unbind();

  std::string print(Term term);
  // Each premise of the outermost chain of Pis gets a line of its own.
  std::string print_broken(Term term, std::string_view indentation);
  // Conclusion first, with `separator` before each premise.
  std::string print_backward(Term term, std::string_view separator);
  std::string_view variable_name(std::uint32_t index) const;
  std::string name_of(ConstantId id) const;
  Fixity fixity_of(ConstantId id) const;

 private:
  // What a position admits without parentheses.
  struct Place {
    int precedence;
    Fixity::Kind associating = Fixity::Kind::Nonfix;
  };
  class Parentheses;

  template <typename Write>
  std::string capture(Write write);
  void write(Term term, Place place);
  void write_pis(Term term, std::string_view separator);
  void write_lambda(Term term, Place place);
  void write_lock(Term term);
  void write_atomic(const Node& node, TermSpan spine, Place place);
  bool write_literal(ConstantId head, TermSpan spine);
  void write_operator(const Node& node, TermSpan arguments, Place place);
  std::uint32_t contractible(Term lambda) const;
  bool is_just_variable(Term term, std::uint32_t index) const;
  std::string preferred_name(Term type, bool upper_case) const;
  bool is_taken(const std::string& name) const;

  const Environment& environment_;
  const Terms& terms_;
  PrintOptions options_;
  const BinderNames* binder_names_;
  std::shared_ptr<Notation> notation_;
  std::vector<std::string> variables_;
  absl::flat_hash_set<std::string> in_use_;
  absl::flat_hash_map<std::string, std::size_t> suffixes_;  // where to start looking for a free one
  std::string out_;
  std::size_t nodes_ = 0;
};

}  // namespace lfdb
