#include "print/guard_note.h"

#include <fmt/core.h>

#include "analysis/unlock_place.h"
#include "kernel/conversion.h"
#include "kernel/eta.h"
#include "print/term_printer.h"
#include "term/substitution.h"
#include "term/variables.h"

namespace lfdb {
namespace {

class GuardCritic {
 public:
  GuardCritic(const Environment& environment, const Question& question,
              std::span<const std::string> variables)
      : signature_(environment.signature),
        terms_(signature_.terms()),
        question_(question),
        printer_(environment, {.contract_functions = true, .most_nodes = 60}) {
    for (std::size_t i = 0; i < variables.size(); ++i)
      printer_.bind(variables[i], question.context[i]);
  }

  // Nothing if a lock does guard it there, as the kernel's `find_guard` would say.
  std::optional<std::string> note_at(const UnlockPlace& place) {
    std::string other;
    for (std::size_t i = place.locks.size(); i-- > 0;) {
      if (terms_[place.locks[i].term].constant() != question_.predicate) continue;
      const auto inside =
          static_cast<std::uint32_t>(question_.context.size()) - place.locks[i].outside;
      const Node lock = terms_[place.locks[i].term];
      const Term type = shift(terms_, lock.domain(), inside);
      const Term subject = lock.form == Form::Lock
                               ? shift(terms_, lock.subject(), inside)
                               : eta_expand(signature_, terms_.variable(inside - 1), type);
      const std::string start =
          fmt::format("the enclosing lock on `{}` does not guard this", printer_.print(subject));
      Conversion conversion(signature_);
      if ((lock.form == Form::WitnessLock) == question_.is_witness &&
          conversion.equal(type, question_.type) && conversion.equal(subject, question_.subject))
        return on_variables(start, place, inside);
      if (other.empty()) other = start + ": it is another lock than the one that is opened";
    }
    return other;
  }

 private:
  std::optional<std::string> on_variables(const std::string& start, const UnlockPlace& place,
                                          std::uint32_t inside) {
    const Node atomic = terms_[place.atomic];
    const Term opened =
        terms_.make(atomic.form, atomic.head, atomic.children().first(place.position));
    for (const std::uint32_t index : free_variables(terms_, {&opened, 1})) {
      if (index < inside)
        return fmt::format(
            "{0}: what is unlocked mentions `{1}`, which is bound inside that lock\nhint: bind "
            "`{1}` outside the lock",
            start, printer_.variable_name(index));
    }
    return std::nullopt;
  }

  const Signature& signature_;
  Terms& terms_;
  const Question& question_;
  TermPrinter printer_;
};

}  // namespace

std::string guard_note(const Environment& environment, const Declaration& declaration,
                       const Question& question, std::span<const std::string> variables) {
  GuardCritic critic(environment, question, variables);
  std::optional<std::string> note;
  bool seems_guarded = false;
  find_unlock(environment.terms, declaration, question, [&](const UnlockPlace& place) {
    note = critic.note_at(place);
    seems_guarded = seems_guarded || !note;
    return note.has_value();
  });
  return note.value_or(seems_guarded
                           ? "the enclosing lock does not guard this: it is part of what an outer "
                             "lock guards, which is checked as if it stood outside both"
                           : "");
}

}  // namespace lfdb
