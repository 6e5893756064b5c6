// The elaborator's terms, which may hold unknowns and need not be canonical.
//
// One type, `Value`, serves for two things. A node with free de Bruijn indices (`loose > 0`) is an
// *expression*, and means something only in an `Env` that gives each index a value. A node without
// is a *value*: its binders are closures, and it refers to the variables of its context by
// *parameters*, which have serial numbers and so never need shifting.
//
// Locks are encoded as functions. A lock type is a Pi whose domain is a `Condition`, a locked
// object is a Lambda, and to unlock is to apply to a `Key`. So unification knows nothing of locks;
// reading back, which follows types, restores them. A *plain* lock is one without a witness.
#pragma once

#include "source/problem.h"

namespace lfdb {

struct Value;
struct Variable;
using Values = std::span<Value* const>;

// The values of de Bruijn indices. `items[count - 1]` is index 0; `parent` has the higher ones.
struct Env {
  const Env* parent;
  Value* const* items;
  std::uint32_t count;
  std::uint8_t flags;  // the `kContents` flags of its values and its parent's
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
  // If one of these two is clear, no parameter (or no unsolved meta) occurs in the node, and a
  // traversal may skip it. If it is set, one may or may not occur.
  static constexpr std::uint8_t kHasParameter = 1;
  static constexpr std::uint8_t kHasMeta = 2;
  static constexpr std::uint8_t kContents = kHasParameter | kHasMeta;
  static constexpr std::uint8_t kDependent = 4;  // a Pi whose variable may occur
  static constexpr std::uint8_t kSealed = 8;     // the Pi or Lambda of a plain lock

  Tag tag;
  std::uint8_t flags;
  std::uint16_t weight;  // the size of the tree, saturated
  std::uint32_t loose;   // every free index is below this
  std::uint32_t id;
  std::uint32_t arity;
  Value* const* items;
  union {
    Variable* variable;  // of a Free or a Meta, and of a Parameter whose type is known
    const Env* env;      // of a closure
  };
  union {
    Value* reduct;                 // a solved Meta's solution applied to its spine, or null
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
  Value* parameter;  // for a plain lock, a key
  Value* domain;     // a type or a Condition
  const std::string_view* name;
  const Env* env;       // maps the indices of this context to its parameters
  std::uint32_t depth;  // how many entries, this one included
  bool visible;  // false for the premise of an arrow and for a plain lock: no meta may depend on
                 // those
  Values parameters;  // a cache of the visible entries' parameters, outermost first
};

// What is known of a parameter, a free variable or a meta.
struct Variable {
  // A meta's type lives in `context`, and its spine starts with that context's visible parameters.
  // A *stand-in* (see `Abstraction::stand_in_for`) has no type.
  Closure type;
  const Binder* context = nullptr;
  Value* solution = nullptr;
  std::string_view name;
  std::uint32_t level = 0;  // one more than its de Bruijn level if `Readback` bound it, else 0
};

}  // namespace lfdb
