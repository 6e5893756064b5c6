// The rules of docs/certifier.md, and how the certifier reports on them.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace lfdb::certifier {

enum class Rule : std::uint8_t {
  Form,  // the statement and the certificate are well formed
  Freeze,
  Use,
  World,
  Value,
  Split,
  Identify,
  Enter,
  Call,
  Descend,
  Receive,
  Return,
  Shrink,
  Agree,
};

// A premise of `rule` does not hold.
class Refusal : public std::runtime_error {
 public:
  Refusal(Rule failed, const std::string& message) : std::runtime_error(message), rule(failed) {}

  Rule rule;
  bool has_met_lock = false;  // a value has an unlock whose predicate is not known to hold
};

}  // namespace lfdb::certifier
