// What the symbols of one file stand for: its own bindings, over the library's.
#pragma once

#include "eunoia/signature/declarer.h"
#include "eunoia/syntax/lexer.h"

namespace lfdb::eunoia {

class Names {
 public:
  explicit Names(Declarer& declarer) : declarer_(declarer) {}

  // Latest first, with macros replaced by their bodies. These two throw `DependsOnFailure`, and
  // `Problem` the first time that a name is found undeclared.
  TermList meanings(const Item& name);
  Term meaning(const Item& name);
  bool is_declared(const Item& name);

  // Call it before declaring a name, so that the library's meanings are those from before.
  void recall(const Item& name) { in_library(name); }
  void overload(const Item& name, Term term) { push(name, {term, latest(name)}); }
  void shadow(const Item& name, Term term) { push(name, {term, kEnd}); }
  void mark_failed(const Item& name) { shadow(name, Term::None); }

  std::size_t size() const { return undo_.size(); }
  void leave_to(std::size_t size);
  // For `(reset)`.
  void forget_all();
  bool sees(ConstantId id) const { return index_of(id) >= first_seen_; }

 private:
  static constexpr std::uint32_t kEnd = UINT32_MAX;
  static constexpr std::uint32_t kInLibrary = UINT32_MAX - 1;

  struct Entry {
    Term term;  // none if its declaration has failed
    std::uint32_t older;
  };
  struct Chains {
    std::uint32_t own = kInLibrary;
    std::uint32_t library = kInLibrary;  // until it is looked up
  };

  Chains& chains(const Item& name) {
    if (name.spelling >= chains_.size()) chains_.resize(2 * std::size_t{name.spelling} + 1);
    return chains_[name.spelling];
  }
  std::uint32_t latest(const Item& name) { return chains(name).own; }
  std::uint32_t first(const Item& name);
  std::uint32_t in_library(const Item& name);
  std::uint32_t add(Entry entry);
  void push(const Item& name, Entry entry);

  Declarer& declarer_;
  std::vector<Entry> entries_;
  std::vector<Chains> chains_;                                 // by spelling
  std::vector<std::pair<std::uint32_t, std::uint32_t>> undo_;  // a spelling, and its chain before
  std::uint32_t first_seen_ = 0;
};

// The error for a rule or a symbol that the signature lacks.
Problem undeclared(const Declarer& declarer, const Item& name, Table table);

}  // namespace lfdb::eunoia
