// Terms as written, with their names resolved.
#pragma once

#include "source/problem.h"

namespace lfdb {

struct Shape;

struct Syntax {
  enum class Kind : std::uint8_t {
    //              id                  first       second
    Type,         //
    Hole,         //
    Constant,     // the constant
    Bound,        // its binder's level
    Free,         // its number
    Numeral,      // its form (its name is its numeral)
    Arrow,        //                    domain      codomain
    Pi,           //                    domain      body
    Lambda,       // see below          domain      body
    Apply,        //                    function    argument
    Ascription,   //                    term        classifier
    Lock,         // the predicate      subject     body
    WitnessLock,  // the predicate      domain      body
    Unlock,       // those before it    locked      witness, or null
  };

  Kind kind;
  Span span;
  // Levels count Pi, Lambda and WitnessLock. Free variables are numbered from 0 in a statement.
  // If shape inference takes a tuple's result type from its nth component, its Lambda has n.
  std::uint32_t id = 0;
  std::string_view name;  // of a binder or a variable; of a hole or an unlock, empty, at its token
  Syntax* first = nullptr;
  Syntax* second = nullptr;
  // Set on holes by shape inference: of the hole's classifier, and of the hole if it is a family.
  Shape* classifier_shape = nullptr;
  Shape* own_shape = nullptr;
};

// What a declaration says. One of the two terms may be null.
struct Written {
  std::string_view name;
  Span span;
  Syntax* classifier = nullptr;
  Syntax* body = nullptr;
};

}  // namespace lfdb
