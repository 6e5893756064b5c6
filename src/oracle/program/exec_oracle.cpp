#include "oracle/program/exec_oracle.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "oracle/program/process.h"
#include "print/oracle_notation.h"
#include "print/term_json.h"
#include "term/limits.h"

namespace lfdb {
namespace {

using nlohmann::json;

std::string excerpt(std::string_view line) {
  constexpr std::size_t kLongest = 200;
  return line.size() <= kLongest ? std::string(line) : std::string(line.substr(0, kLongest)) + "…";
}

class ExecOracle final : public Oracle {
 public:
  ExecOracle(std::vector<std::string> command, const OracleSettings& settings,
             const OracleHost& host)
      : host_(host), conversation_({std::move(command), settings.directory}, settings) {}

  std::optional<Address> identity() override { return conversation_.identity(); }

  bool finds_witnesses() const override { return true; }

  Basis basis(const Judgement& judgement) override {
    return {.notation_of = OracleNotation(host_.environment, judgement).constants()};
  }

  Reply ask(const Judgement& judgement) override {
    std::vector<std::string> names;
    const std::string line = conversation_.exchange(request(judgement, names), "\n");
    try {
      const ExecReply reply = parse_exec_reply(line, questions_);
      if (reply.outcome != Outcome::Holds || !judgement.wants_witness())
        return {reply.outcome, reply.evidence};
      if (!reply.witness) throw OracleFault("said `holds` but gave no witness");
      return {reply.outcome, reply.evidence, host_.read_witness(*reply.witness, names, judgement)};
    } catch (const OracleFault& fault) {
      conversation_.fail(fault.what());
    }
  }

 private:
  std::string request(const Judgement& judgement, std::vector<std::string>& names) {
    const Environment& environment = host_.environment;
    const OracleNotation notation(environment, judgement);
    TermPrinter printer(environment, notation.options());
    const auto put = [&](json& object, const std::string& key, Term term) {
      object[key] = printer.print(term);
      object[key + "_tree"] = term_to_json(environment, printer, term);
    };
    json message = json::object();
    json& context = message["context"] = json::array();
    try {
      for (const Term type : judgement.context) {
        json& entry = context.emplace_back(json::object());
        put(entry, "type", type);
        entry["name"] = names.emplace_back(printer.bind("", type));
      }
      put(message, "type", judgement.type);
      if (!judgement.wants_witness()) put(message, "subject", judgement.subject);
    } catch (const LimitExceeded& limit) {
      throw OracleFault(fmt::format("cannot be asked: {}", limit.what()));
    }
    message["id"] = ++questions_;
    message["ask"] = judgement.wants_witness() ? "witness" : "check";
    message["predicate"] = environment.signature[judgement.predicate].name;
    return message.dump() + "\n";
  }

  OracleHost host_;
  Conversation conversation_;
  std::uint64_t questions_ = 0;
};

}  // namespace

ExecReply parse_exec_reply(std::string_view line, std::uint64_t id) {
  // What lies deeper is no part of the protocol, and is dropped as it is read.
  const auto shallow = [](int depth, json::parse_event_t, json&) { return depth < 32; };
  const json reply = json::parse(line, shallow, false);
  if (!reply.is_object())
    throw OracleFault("replied with something that is not a JSON object: " + excerpt(line));
  if (const auto found = reply.find("id"); found == reply.end() || *found != id) {
    throw OracleFault(
        fmt::format("replied with the wrong id to question {}: {}", id, excerpt(line)));
  }
  const json verdict = reply.value("verdict", json());
  if (verdict != "holds" && verdict != "fails" && verdict != "unknown") {
    throw OracleFault("replied with no verdict of `holds`, `fails` or `unknown`: " + excerpt(line));
  }
  ExecReply result{outcome_named(verdict.get<std::string>())};
  if (const json evidence = reply.value("evidence", json()); !evidence.is_null()) {
    result.evidence = evidence.is_string() ? evidence.get<std::string>() : evidence.dump();
  }
  if (const json witness = reply.value("witness", json()); witness.is_string()) {
    result.witness = witness.get<std::string>();
  }
  return result;
}

std::unique_ptr<Oracle> make_exec_oracle(std::vector<std::string> command,
                                         const OracleSettings& settings, const OracleHost& host) {
  return std::make_unique<ExecOracle>(std::move(command), settings, host);
}

}  // namespace lfdb
