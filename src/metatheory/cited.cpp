#include "metatheory/cited.h"

namespace lfdb::metatheory {
namespace {

struct Mentions {
  void add(TermSpan values) { terms.insert(terms.end(), values.begin(), values.end()); }
  void add(const certifier::Fit& fit) {
    for (const certifier::Piece& piece : fit) add(piece.values);
  }
  void add(const std::vector<certifier::Appeal>& appeals) {
    for (const certifier::Appeal& appeal : appeals) add(appeal.fit);
  }
  void add(const certifier::Cases& cases) {
    for (const auto& step : cases) {
      if (const auto* identify = std::get_if<certifier::Identify>(&step)) add(identify->first.fit);
      if (const auto* leaf = std::get_if<certifier::Close>(&step)) {
        add(leaf->values);
        add(leaf->sizes);
      }
    }
  }
  void add(const certifier::ClauseProof& clause) {
    if (clause.constant != ConstantId::None) clauses.push_back(clause.constant);
    for (const certifier::Move& move : clause.moves) {
      if (move.call) add(move.call->fit);
      add(move.sizes);
      add(move.cases);
    }
  }
  void add(const certifier::Statement& statement,
           const std::vector<certifier::Argument>& arguments) {
    for (const certifier::Statement::Part& part : statement.parts) {
      for (const certifier::Block* block : part.worlds) terms.push_back(block->kind());
    }
    for (const certifier::Argument& argument : arguments) {
      add(argument.cases);
      for (const certifier::ClauseProof& clause : argument.clauses) add(clause);
      for (const certifier::Use& use : argument.uses) {
        for (const certifier::Fit& fit : use.inclusion) add(fit);
      }
    }
  }

  std::vector<Term> terms;
  std::vector<ConstantId> clauses;
};

}  // namespace

std::vector<ConstantId> cited_definitions(const Signature& signature, Subterms& subterms,
                                          const certifier::Statement& statement,
                                          const certifier::Certificate& certificate) {
  Mentions mentions;
  mentions.add(statement, certificate.arguments);
  for (const auto& lemma : certificate.lemmas) mentions.add(lemma.statement, lemma.arguments);
  std::erase(mentions.terms, Term::None);
  std::vector<ConstantId> cited = constants_among(signature.terms(), subterms.list(mentions.terms));
  cited.insert(cited.end(), mentions.clauses.begin(), mentions.clauses.end());
  std::erase_if(cited, [&](ConstantId id) {
    return signature[id].role != Role::Theorem && !is_transparent(signature[id].role);
  });
  return cited;
}

}  // namespace lfdb::metatheory
