// From the text of a binding to an oracle.
#pragma once

#include "oracle/oracle.h"

namespace lfdb {

// A built-in oracle, whose arguments are constants of the signature.
struct Builtin {
  std::string name;
  // Change it whenever an answer could change: it makes the stored verdicts stale.
  std::uint32_t version = 1;
  std::string parameters;  // for messages; a word for each argument; more may follow `…`
  // Throws `BadBinding` if the arguments do not have the types that it needs.
  std::function<std::unique_ptr<Oracle>(const OracleHost&, std::span<const ConstantId>,
                                        Address identity)>
      make;
};

// A convenient base for built-ins.
class BuiltinOracle : public Oracle {
 public:
  explicit BuiltinOracle(const Address& identity) : identity_(identity) {}
  std::optional<Address> identity() final { return identity_; }

 private:
  Address identity_;
};

// Splits at blanks. Quotes, single or double, keep blanks in a word; nothing else is special.
std::vector<std::string> split_words(std::string_view text);

class OracleRegistry {
 public:
  // Knows lfdb's own built-ins.
  OracleRegistry();

  void add(Builtin builtin);
  // Changes if any built-in does.
  Address versions() const;

  // Of lfdb's own part in the oracle of this name. Answers from an earlier revision are stale.
  static std::uint32_t revision_of(std::string_view oracle);
  static bool names_program(std::string_view spec);
  // Throws `BadBinding` for a fault that shows without a signature.
  void validate(const std::string& spec) const;
  // These throw `BadBinding`.
  std::unique_ptr<Oracle> make_builtin(std::string_view name, std::span<const ConstantId> arguments,
                                       const OracleHost& host) const;
  static std::unique_ptr<Oracle> make_program(const OracleSettings& settings,
                                              const OracleHost& host);

 private:
  const Builtin& builtin(std::string_view name, std::size_t arguments) const;

  std::vector<Builtin> builtins_;
};

}  // namespace lfdb
