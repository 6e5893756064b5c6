// An explicit proof of a statement. None of it is trusted.
//
// Its terms are in normal form, and their free indices are the variables of the `Case` in hand.
#pragma once

#include <variant>

#include "certifier/statement.h"
#include "certifier/unknowns.h"

namespace lfdb::certifier {

// How some locals, the binders in front of a derivation's type, are made of a theorem's blocks.
struct Piece {
  std::uint32_t block;                // among the theorem's worlds
  std::vector<Term> values;           // for its needed `some` variables, under all the locals
  std::vector<std::uint32_t> places;  // for its needed parameters: which local each is
};
using Fit = std::vector<Piece>;

// A theorem that a proof calls on. Numbers above the claim's own are the certificate's lemmas.
struct Use {
  std::uint32_t theorem;
  std::uint32_t part;
  std::vector<Fit> inclusion;  // for each of the caller's blocks; unread if the theorem has it too
};

// A derivation, and a theorem about its family.
struct Appeal {
  std::uint32_t variable;
  std::uint32_t use;
  Fit fit;
};

// A tree of cases, depth first.
struct Split {
  std::uint32_t variable;  // a tree follows for each of its heads that does not clash
};
struct Identify {
  Appeal first;  // one tree follows, unless the outputs clash
  std::uint32_t second;
};
struct Close {
  std::vector<Term> values;    // for a clause's `given`, or a move's `found`
  std::uint32_t clause = 0;    // that covers the inputs,
  std::uint32_t instance = 0;  // and where it is, if it is a hypothesis
  std::vector<Appeal> sizes;   // in a proof of `Reduces`
};
using Cases = std::vector<std::variant<Split, Identify, Close>>;

// A step through a clause, whose variables are the indices of its conclusion.
struct Move {
  std::optional<Appeal> call;        // of a premise
  Unknowns::Mask kept;               // the premise's locals that the call is made under
  std::vector<Appeal> sizes;         // of earlier premises, if the call is recursive
  std::vector<std::uint32_t> found;  // the variables that get values, outermost first
  Cases cases;                       // that give those, whatever the call returns
};

struct ClauseProof {
  ConstantId constant;  // or none, for the hypothesis `entry` of the worlds' `block`
  std::uint32_t block = 0;
  std::uint32_t entry = 0;
  std::vector<std::uint32_t> given;  // the variables that the inputs determine, outermost first
  std::vector<Move> moves;
};

// Of one part of a statement.
struct Argument {
  std::vector<Use> uses;
  Cases cases;
  std::vector<ClauseProof> clauses;  // of `Total`
};

struct Certificate {
  // A theorem that is proved again, in other worlds or in another measure.
  struct Lemma {
    Statement statement;
    std::vector<Argument> arguments;
  };

  std::vector<Lemma> lemmas;
  std::vector<Argument> arguments;
};

}  // namespace lfdb::certifier
