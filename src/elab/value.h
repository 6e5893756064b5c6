// The elaborator's terms, which may hold unknowns and need not be canonical.
//
// One type serves as syntax and as semantics. A node with loose indices is an *expression*, and
// means something only in an `Env`. A node without is a *value*, and stands for itself: its binders
// are closures, and the variables of its context are parameters.
//
// Locks are functions here. A lock type is a Pi over a `Condition`, a locked object is a Lambda,
// and to unlock is to apply to a `Key`. So unification knows nothing of locks; reading back, which
// follows types, restores them.
#pragma once

#include "elab/problem.h"

namespace lfdb {

struct Value;
struct Variable;
using Values = std::span<Value* const>;

// `items[count - 1]` is index 0.
struct Env {
  const Env* parent;
  Value* const* items;
  std::uint32_t count;
  std::uint8_t flags;  // of all that it holds
};

enum class Tag : std::uint8_t {
  //            id           items
  Type,       //
  Kind,       //             (the classifier of kinds)
  Pi,         //             domain, body
  Lambda,     //             body
  Constant,   // constant    spine
  Index,      // index       spine
  Parameter,  // serial      spine
  Free,       // serial      spine
  Meta,       // serial      spine
  Redex,      //             function, spine
  Condition,  // predicate   type and subject, or only the type of a witness
  Key,        // site        the witness, if any
  Leaf,       // form        (a built-in type or a literal)
};

struct Value {
  static constexpr std::uint8_t kHasParameter = 1;  // these two may be set without need
  static constexpr std::uint8_t kHasMeta = 2;
  static constexpr std::uint8_t kContents = kHasParameter | kHasMeta;
  static constexpr std::uint8_t kDependent = 4;  // a Pi whose variable may occur
  static constexpr std::uint8_t kSealed = 8;     // a binder whose argument is a bare key

  Tag tag;
  std::uint8_t flags;
  std::uint16_t weight;  // the size of the tree, saturated
  std::uint32_t loose;
  std::uint32_t id;
  std::uint32_t arity;
  Value* const* items;
  union {
    Variable* variable;  // of a Free or a Meta, and of a Parameter whose type is known
    const Env* env;      // of a closure
  };
  union {
    Value* reduct;                 // of a solved Meta, once computed
    const std::string_view* name;  // of a binder, or null; the numeral of a literal
  };

  Values spine() const { return {items, arity}; }
  bool has(std::uint8_t flag) const { return (flags & flag) != 0; }
  Value* domain() const { return items[0]; }
  Value* body() const { return items[arity - 1]; }
  ConstantId constant() const { return ConstantId{id}; }
  bool is_bare_key() const { return tag == Tag::Key && arity == 0; }
};

// An expression in its environment, not yet evaluated.
struct Closure {
  Value* expression = nullptr;
  const Env* env = nullptr;
};

// An entry of a context.
struct Binder {
  const Binder* parent;
  Value* parameter;  // a bare key under a plain lock
  Value* domain;     // a type or a Condition
  const std::string_view* name;
  const Env* env;       // up to and including this entry
  std::uint32_t depth;  // the entries so far
  bool visible;         // whether unknowns may depend on it
  Values parameters;    // the visible ones so far, once asked for
};

struct Variable {
  // A meta's type lives in `context`, and its spine starts with that context's visible parameters.
  // A stand-in, which a postponed equation will solve, has no type.
  Closure type;
  const Binder* context = nullptr;
  Value* solution = nullptr;
  std::string_view name;
  std::uint32_t level = 0;  // one more than its depth, if the reader bound it
};

}  // namespace lfdb
