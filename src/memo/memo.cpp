#include "memo/memo.h"

#include <fmt/core.h>

#include "analysis/binders.h"
#include "memo/witness_reader.h"
#include "print/declaration_printer.h"
#include "print/guard_note.h"
#include "print/question_printer.h"
#include "source/source.h"
#include "store/checked_record.h"
#include "store/verdicts.h"

namespace lfdb {
namespace {

using Kind = Observation::Kind;

constexpr std::size_t kVerdictsInBatch = 1024;
constexpr std::size_t kPackBytesForEachVerdict = 64;

bool is_declared(const Signature& signature, std::string_view pack) {
  return std::ranges::all_of(addresses_in_pack(pack), [&](const Address& address) {
    return signature.find(address) != ConstantId::None;
  });
}

// A program may parse the text by rules of its own, so a solution must have no say in how it looks.
bool has_solutions_notation(const Environment& environment, std::span<const Observation> read) {
  return environment.challenge && std::ranges::any_of(read, [&](const Observation& observation) {
           if (observation.kind != Kind::Notation) return false;
           const ConstantId id =
               environment.signature.find(Address::from_bytes(observation.subject).value());
           return std::ranges::any_of(environment.scope.notes(id), [&](const Note& note) {
             return note.kind == NoteKind::Fixity && note.serial >= environment.challenge->notes;
           });
         });
}

}  // namespace

Memo::Memo(const MemoOptions& options, WorkingLibrary& library)
    : options_(options),
      environment_(library.environment),
      bindings_(options, library.environment, library.earlier),
      surveyor_(library.environment, [this](std::string_view name,
                                            Hasher& hasher) { bindings_.describe(name, hasher); }),
      earlier_(library.earlier),
      writer_(library.writer),
      packer_(library.packer),
      normalizer_(library.environment.normalizer) {}

Answer Memo::ask(const Question& question) {
  const Scope::Watch unobserved(environment_.scope, nullptr);
  Answer answer;
  const BoundOracle* oracle = oracle_for(question.predicate, question.is_witness, answer.reason);
  if (oracle == nullptr) return answer;
  const NormalJudgement normal =
      normalize_judgement(environment_.terms, normalizer_, question.predicate, question.context,
                          question.subject, question.type, oracle->whole_context);
  const Keyed asked = keyed(normal.judgement, *oracle);
  answer = has_solutions_notation(environment_, asked.read)
               ? Answer{Truth::Fails, kNoReceipt,
                        "the oracle reads text, and the solution has changed the fixity of an "
                        "operator in it"}
               : look_up(asked);
  if (answer.truth == Truth::Holds) {
    granted_.push_back({question.predicate, question.subject, answer.receipt});
  } else {
    word_refusal(answer, question, normal,
                 asker_ == nullptr ? std::vector<std::string>(question.context.size())
                                   : names_in_context(environment_.terms, asker_->declaration,
                                                      asker_->binder_names, question));
  }
  return answer;
}

void Memo::word_refusal(Answer& answer, const Question& question, const NormalJudgement& normal,
                        std::span<const std::string> variables) const {
  const std::string_view evidence =
      answer.receipt == kNoReceipt ? "" : std::string_view(verdicts_[answer.receipt]->evidence);
  if (answer.reason.ends_with(evidence)) {
    answer.reason.replace(
        answer.reason.size() - evidence.size(), evidence.size(),
        with_users_names(environment_, evidence, normal, variables,
                         asker_ == nullptr
                             ? std::vector<std::string>{}
                             : quantified_names(environment_.signature, question.subject,
                                                asker_->binder_names)));
  }
  answer.reason +=
      "\nasked of: " + print_question(environment_, question, variables,
                                      asker_ == nullptr ? nullptr : &asker_->binder_names, 200)
                           .text();
  const std::string note =
      asker_ == nullptr ? "" : guard_note(environment_, asker_->declaration, question, variables);
  if (!note.empty()) answer.reason += "\nnote: " + note;
}

std::vector<UnlockSite> Memo::sites(const Elaborated& elaborated) const {
  std::vector<UnlockSite> result;
  if (elaborated.unlock_numbers.empty()) return result;
  absl::flat_hash_map<std::pair<ConstantId, Term>, std::vector<std::uint64_t>> judgements;
  for (const auto& [predicate, subject, receipt] : granted_)
    judgements[{predicate, subject}].push_back(verdicts_[receipt]->key.judgement.prefix());
  for (const auto& [unlock, number] : elaborated.unlock_numbers) {
    const Node node = environment_.terms[unlock];
    for (const std::uint64_t judgement : judgements[{node.constant(), node.subject()}])
      result.push_back({number, judgement});
  }
  std::ranges::sort(result, {},
                    [](const UnlockSite& site) { return std::pair(site.number, site.judgement); });
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

absl::flat_hash_map<Receipt, std::string> Memo::remarks(const Remarks& by_subject) const {
  absl::flat_hash_map<Receipt, std::string> result;
  for (const auto& [predicate, subject, receipt] : granted_) {
    if (const auto found = by_subject.find(subject); found != by_subject.end())
      result.try_emplace(receipt, found->second);
  }
  return result;
}

Answer Memo::decide(const Judgement& judgement, const BoundOracle& oracle) {
  return look_up(keyed(judgement, oracle));
}

Answer Memo::look_up(const Keyed& question) {
  if (const auto known = answers_.find(question.key); known != answers_.end()) return known->second;
  const std::vector<StoredVerdict> stored = stored_verdicts(question);
  if (std::optional<Answer> answer = options_.refresh ? std::nullopt : recall(question, stored)) {
    return answers_[question.key] = *answer;
  }
  try {
    std::int64_t microseconds = 0;
    const Reply reply = consult(question, microseconds);
    return accept(question, reply, microseconds, stored);
  } catch (const OracleFault& fault) {
    return answers_[question.key] = {Truth::Unknown, kNoReceipt, explain(question, fault.what())};
  }
}

Term Memo::witness(const WitnessRequest& request) {
  const Scope::Watch unobserved(environment_.scope, nullptr);
  const ConstantId predicate = request.predicate;
  Answer answer;
  if (const BoundOracle* oracle = oracle_for(predicate, true, answer.reason)) {
    const NormalJudgement normal =
        normalize_judgement(environment_.terms, normalizer_, predicate, request.context, Term::None,
                            request.type, oracle->whole_context);
    const Term witness = find_witness(keyed(normal.judgement, *oracle), answer);
    if (witness != Term::None) {
      for (const ConstantId id :
           constants_among(environment_.terms, Subterms(environment_.terms).list({witness}))) {
        observer_->on_constant(Kind::Presence, id);
      }
      return rename_variables(environment_.terms, witness,
                              [&](std::uint32_t index) { return normal.origins.rbegin()[index]; });
    }
    word_refusal(answer, {predicate, request.context, Term::None, request.type}, normal,
                 request.names);
  }
  throw Problem(request.span, answer.reason,
                answer.truth == Truth::Fails ? Gravity::Rejected : Gravity::Undecided);
}

// None, with the reason in `answer`, if there is none.
Term Memo::find_witness(const Keyed& question, Answer& answer) {
  const Term remembered = recall_witness(question);
  const bool due = options_.refresh && !witnesses_.contains(question.key);
  if (remembered != Term::None && !due) return remembered;
  if (const auto known = answers_.find(question.key); known != answers_.end()) {
    answer = known->second;
    return Term::None;
  }
  const std::vector<StoredVerdict> stored = stored_verdicts(question);
  if (std::optional<Answer> refusal = due ? std::nullopt : recall(question, stored)) {
    answer = answers_[question.key] = *refusal;
    return Term::None;
  }
  try {
    std::int64_t microseconds = 0;
    const Reply reply = consult(question, microseconds);
    Judgement found = question.judgement;
    if (!is_positive(reply.outcome)) {
      if (remembered != Term::None && reply.outcome == Outcome::Fails) {
        found.subject = remembered;
        const Keyed old = keyed(found, question.oracle);
        withdraw_contradicted(old, reply.outcome, stored_verdicts(old));
      }
      answer = accept(question, reply, microseconds, stored);
      return Term::None;
    }
    check_witness(environment_.signature, found, reply.witness);
    withdraw_contradicted(question, reply.outcome, stored);
    // An oracle may choose among witnesses, so the first stays and addresses do not move.
    found.subject = normalizer_.normal(reply.witness);
    const Keyed check = keyed(found, question.oracle);
    accept(check, reply, microseconds, stored_verdicts(check), question.key.question());
    if (remembered != Term::None) found.subject = remembered;
    const Term closed = found.close(environment_.terms);
    witnesses_[question.key] = packer_.pack({&closed, 1}).bytes;
    return found.subject;
  } catch (const OracleFault& fault) {
    answer = answers_[question.key] = {Truth::Unknown, kNoReceipt, explain(question, fault.what())};
    return Term::None;
  }
}

Term Memo::recall_witness(const Keyed& question) {
  const auto known = witnesses_.find(question.key);
  const std::vector<StoredWitness> candidates = known != witnesses_.end()
                                                    ? std::vector<StoredWitness>{{known->second, 0}}
                                                    : earlier_.witnesses(question.key);
  for (const auto& [pack, root] : candidates) {
    // It may have been found in a library with other constants.
    if (!is_declared(environment_.signature, pack)) continue;
    const std::vector<Term> roots = unpack(pack, environment_.signature);
    if (root < roots.size()) return Judgement::open(environment_.terms, roots[root]).subject;
  }
  return Term::None;
}

const BoundOracle* Memo::oracle_for(ConstantId predicate, bool for_witness, std::string& reason) {
  const std::string_view name = environment_.signature[predicate].name;
  try {
    const BoundOracle*& oracle = oracles_[predicate];
    if (oracle == nullptr) oracle = bindings_.find(predicate, *observer_);
    if (oracle != nullptr && !for_witness && oracle->oracle->only_finds_witnesses()) {
      throw BadBinding(
          fmt::format("`{}` would hold of any subject, so it serves only a lock with a witness, "
                      "`%lock {} {{x}} …`",
                      oracle->name, name));
    }
    if (oracle != nullptr && oracle->identity) return oracle;
    reason =
        oracle == nullptr
            ? fmt::format("no oracle is bound to the predicate `{0}`; bind one with --oracle {0}=…",
                          name)
            : fmt::format("the oracle `{}` of `{}` cannot be started: its program is not found{}",
                          oracle->name, name,
                          options_.offline ? ", and it has no stored answers" : "");
  } catch (const BadBinding& error) {
    reason = fmt::format("the oracle of `{}` is unusable: {}", name, error.what());
  }
  return nullptr;
}

Memo::Keyed Memo::keyed(const Judgement& judgement, const BoundOracle& oracle) {
  const Term closed = judgement.close(environment_.terms);
  Keyed question{judgement, oracle, closed, {packer_.addresses().of(closed), *oracle.identity}};
  const Basis basis = oracle.oracle->basis(judgement);
  if (basis.empty()) return question;
  const auto add = [&](Kind kind, ConstantId id) {
    observer_->on_constant(kind == Kind::ClauseList ? Kind::Clauses : kind, id);
    question.read.push_back({kind, environment_.signature[id].address.view()});
  };
  for (const ConstantId id : basis.clauses_of) add(Kind::ClauseList, id);
  for (const ConstantId id : basis.searched) add(Kind::Clauses, id);
  for (const ConstantId id : basis.mappings_of)
    add(environment_.scope.note(id, NoteKind::Smt) != nullptr ? Kind::Mapping : Kind::NoMapping,
        id);
  question.basis_is_notation = question.read.empty();
  for (const ConstantId id : basis.notation_of) add(Kind::Notation, id);
  question.key.basis = surveyor_.of(question.read);
  return question;
}

// A question that is only written differently is the same question, and stays revoked.
std::vector<StoredVerdict> Memo::stored_verdicts(const Keyed& question) {
  return earlier_.verdicts(question.key, question.basis_is_notation);
}

Reply Memo::consult(const Keyed& question, std::int64_t& microseconds) {
  if (question.judgement.wants_witness() && !question.oracle.oracle->finds_witnesses()) {
    throw OracleFault("finds no witnesses; give one with `%with`");
  }
  if (options_.offline) throw OracleFault("has no stored answer, and is not asked offline");
  if (!options_.starts_programs && OracleRegistry::names_program(question.oracle.name))
    throw OracleFault(
        "has no stored answer, and the editor's setting `allowPrograms` does not let it start");
  if (!question.oracle.oracle->is_instant()) {
    writer_.release();
    earlier_.pause();
  }
  const auto start = std::chrono::steady_clock::now();
  Reply reply = question.oracle.oracle->ask(question.judgement);
  microseconds = (std::chrono::steady_clock::now() - start) / std::chrono::microseconds(1);
  ++oracle_calls_;
  return reply;
}

std::optional<Answer> Memo::recall(const Keyed& question, std::span<const StoredVerdict> stored) {
  if (stored.empty()) return std::nullopt;
  const auto standing = [](const StoredVerdict& verdict) { return !verdict.revocation; };
  const auto found = std::ranges::find_if(stored, standing);
  if (found == stored.end()) {
    return Answer{Truth::Unknown, kNoReceipt,
                  explain(question, fmt::format("had its verdict {} revoked", stored[0].id),
                          *stored[0].revocation)};
  }
  if (std::ranges::count_if(stored, standing) > 1) {
    return Answer{Truth::Unknown, kNoReceipt,
                  explain(question, "has given conflicting verdicts; revoke the wrong one")};
  }
  auto record = std::make_shared<VerdictRecord>(VerdictRecord{.key = question.key,
                                                              .outcome = found->outcome,
                                                              .evidence = found->evidence,
                                                              .id = found->id});
  if (question.oracle.oracle->certifies() && is_positive(found->outcome)) {
    const std::string pack = earlier_.pack(found->pack);
    try {
      if (!is_declared(environment_.signature, pack))
        throw BadCertificate("its proof uses what is not declared");
      const std::vector<Term> roots = unpack(pack, environment_.signature);
      if (found->root >= roots.size() || roots[found->root] != question.closed)
        throw BadCertificate("it is on another judgement");
      record->uses =
          certified_uses(environment_.signature, roots, found->root, question.key.oracle);
    } catch (const BadCertificate& fault) {
      return Answer{
          Truth::Unknown, kNoReceipt,
          explain(question, fmt::format("has a damaged verdict, {}", found->id), fault.what())};
    }
  }
  return answer_from(question, std::move(record));
}

Answer Memo::accept(const Keyed& question, const Reply& reply, std::int64_t microseconds,
                    std::span<const StoredVerdict> stored,
                    const std::optional<Address>& witness_question) {
  auto record = std::make_shared<VerdictRecord>(
      VerdictRecord{question.key, reply.outcome, question.oracle.name,
                    std::string(environment_.signature[question.judgement.predicate].name),
                    repair_utf8(reply.evidence), microseconds});
  record->revision = OracleRegistry::revision_of(question.oracle.name);
  record->setting = Conditions{question.read, question.key.basis.value_or(Address{})}.encode();
  TermList roots = {question.closed};
  if (question.oracle.oracle->certifies() && is_positive(reply.outcome)) {
    if (reply.certificate)
      roots.insert(roots.end(), {reply.certificate->type, reply.certificate->proof});
    try {
      record->uses = certified_uses(environment_.signature, roots, 0, question.key.oracle);
    } catch (const BadCertificate& fault) {
      throw OracleFault(fmt::format("said `holds`, but {}", fault.what()));
    }
  }
  if (question.oracle.oracle->is_instant() && !witness_question) {
    if (unpacked_ == nullptr) unpacked_ = std::make_shared<PackRecord>();
    record->pack = unpacked_;
    record->root = static_cast<std::uint32_t>(unpacked_roots_.size());
    unpacked_roots_.push_back(question.closed);
    unwritten_.push_back(record);
    // The writer then works beside the kernel. Packs repeat the terms that they share, so a large
    // one is followed by a longer wait.
    if (unpacked_roots_.size() >=
        std::max(kVerdictsInBatch, last_pack_size_ / kPackBytesForEachVerdict))
      flush();
  } else {
    record->pack = std::make_shared<PackRecord>(PackRecord{packer_.pack(roots)});
    writer_.commit_ahead([&](Inserter& inserter) {
      inserter.add(record);
      if (witness_question) inserter.add_witness(*witness_question, record);
    });
  }
  withdraw_contradicted(question, reply.outcome, stored);
  // Saying it again does not undo a revocation.
  for (const StoredVerdict& old : stored) {
    if (old.revocation && old.outcome == reply.outcome)
      return answers_[question.key] = *recall(question, {&old, 1});
  }
  return answers_[question.key] = answer_from(question, std::move(record));
}

void Memo::withdraw_contradicted(const Keyed& question, Outcome outcome,
                                 std::span<const StoredVerdict> stored) {
  for (const StoredVerdict& old : stored) {
    if (old.revocation || outcome == Outcome::Unknown ||
        is_positive(old.outcome) == is_positive(outcome))
      continue;
    contradictions_.push_back(
        explain(question, fmt::format("contradicts itself: it says `{}`, and said `{}` in verdict "
                                      "{}, which is now revoked",
                                      outcome_name(outcome), outcome_name(old.outcome), old.id)) +
        "\nasked of: " +
        print_judgement(environment_, question.judgement, {.most_nodes = 200}).text());
    writer_.commit_ahead([id = old.id](Inserter& inserter) {
      revoke_verdict(inserter.database(), id, "the oracle contradicted it when asked again");
    });
    earlier_.notice_doubts();
  }
}

Answer Memo::answer_from(const Keyed& question, std::shared_ptr<VerdictRecord> record) {
  Answer answer{Truth::Holds, static_cast<Receipt>(verdicts_.size())};
  if (!is_positive(record->outcome)) {
    const bool fails = record->outcome == Outcome::Fails;
    answer.truth = fails ? Truth::Fails : Truth::Unknown;
    answer.reason = explain(question, fmt::format("says `{}`", outcome_name(record->outcome)),
                            record->evidence, fails);
  }
  verdicts_.push_back(std::move(record));
  return answer;
}

std::string Memo::explain(const Keyed& question, std::string_view what, std::string_view evidence,
                          bool fails) const {
  const Judgement& judgement = question.judgement;

  const char* headline = judgement.wants_witness()
                             ? (fails ? "has no witness" : "has no known witness")
                             : (fails ? "does not hold" : "is undecided");
  return fmt::format("the predicate `{}` {}: the oracle `{}` {}{}{}",
                     environment_.signature[judgement.predicate].name, headline,
                     question.oracle.name, what, evidence.empty() ? "" : ": ", evidence);
}

void Memo::flush() {
  if (unpacked_ == nullptr) return;
  unpacked_->pack = packer_.pack(std::exchange(unpacked_roots_, {}));
  last_pack_size_ = std::exchange(unpacked_, nullptr)->pack.bytes.size();
  const std::size_t size = unwritten_.size();
  writer_.enqueue_quietly(
      [records = std::exchange(unwritten_, {})](Inserter& inserter) { inserter.add(records); },
      size);
}

}  // namespace lfdb
