// Eunoia's symbols as constants of the library: what their names mean, and the way to the kernel.
#pragma once

#include "eunoia/calculus/facts.h"
#include "import/session.h"

namespace lfdb::eunoia {

// Declares the words of the encoding, unless the library has them.
void declare_vocabulary(Session& session);

// Rules and symbols have a table of names each, and the library has only one. So whichever comes
// second is declared as `|name|`. No source can write a bar in a name.
enum class Table : std::uint8_t { Symbols, Rules };
// The name as the source has it.
std::string_view written_name(const Constant& constant);

// Of the name of a clause of `eo::binding`.
constexpr std::string_view kBindingSuffix = "|binding";

struct Member {
  std::string_view name;
  Symbol symbol;  // in which `Sibling n` stands for the member with that number
};

class Declarer {
 public:
  Declarer(Session& of_check, Facts& of_library)
      : session(of_check),
        facts(of_library),
        evaluator(facts.evaluator),
        addresses_(evaluator.signature()) {}

  // Call before each command.
  void begin(Span span, std::string_view text, bool is_of_theory);

  Span span() const { return span_; }

  // The latest, or none. Throws `DependsOnFailure`.
  ConstantId find(std::string_view name, Table table);
  // The symbol of that name and those that it overloads, latest first. A macro is itself.
  TermList overloads(std::string_view name);
  std::string name_for(std::string_view name, Table table);
  void mark_failed(std::string_view name, Table table);

  // These fill in `previous` and `is_of_theory`.
  Term declare_symbol(std::string_view name, Symbol symbol);
  TermList declare_group(std::vector<Member> members);
  // A clause of `eo::binding`.
  void declare_binding(std::string_view name, Term key, Term value);
  ConstantId declare(const Elaborated& elaborated);

  // Throws `Problem` unless the term has that sort. The fact is kept for the oracle to confirm.
  void require_sort(Term term, Term sort, Span span);
  std::vector<Term> take_sort_facts() { return std::exchange(sort_facts_, {}); }

  // A digest of all the constants that have been found or declared.
  Address history() {
    const Address digest = history_.finish();
    history_.address(digest);
    return digest;
  }

  Session& session;
  Facts& facts;
  Evaluator& evaluator;

 private:
  bool belongs_to(ConstantId id, Table table);
  Term constant_of_type(std::string_view name, Term description, Term body);

  TermAddresses addresses_;
  Span span_;
  std::string_view text_;
  bool is_of_theory_ = false;
  std::vector<Term> sort_facts_;
  Hasher history_;
};

}  // namespace lfdb::eunoia
