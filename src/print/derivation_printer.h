// Rule trees as text and JSON.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

namespace lfdb {

// Its terms are text already.
struct Derivation {
  enum class Extent : std::uint8_t {
    Whole,
    Repeated,  // it has no premises here: they stand where its label first does
    Cut,       // nor here: they are past the limit
  };

  std::string rule;
  std::string binding;  // the variable that this premise adds to the context, if any
  std::string term;
  std::string arrow;  // "⇒" or "⇐", with a classifier; or else "type" or "kind"
  std::string classifier;
  std::string guard;    // of a nested unlock
  std::string verdict;  // of any other unlock
  std::int64_t verdict_id = 0;
  std::uint32_t label = 0;  // not 0 if the derivation occurs more than once
  Extent extent = Extent::Whole;
  std::vector<Derivation> premises;

  std::string judgement() const;
  // Of an unlock; otherwise empty.
  std::string justification() const;
};

// Conclusions above their premises.
std::string derivation_text(const Derivation& derivation);
nlohmann::ordered_json derivation_json(const Derivation& derivation);

}  // namespace lfdb
