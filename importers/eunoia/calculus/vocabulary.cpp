#include "eunoia/calculus/vocabulary.h"

#include <absl/strings/ascii.h>

#include "term/content_address.h"

namespace lfdb::eunoia {
namespace {

struct Entry {
  std::string_view name;
  std::string_view type;  // in LF without the `eo::`s; a digit is a function of so many terms
};

// clang-format off
constexpr std::array<Entry, kWords> kEntries = {{
    {"eo::term", "type"}, {"eo::fact", "type"}, {"eo::proof", "term > type"},
    {"eo::holds", "fact > type"}, {"eo::proofs", "term > term > term > type"},
    {"eo::binding", "term > term > type"}, {"eo::declared", "term > type = term"},
    {"eo::rule", "term > type = fact"}, {"eo::evaluate", "predicate"},

    {"eo::Type", "0"}, {"eo::Bool", "0"}, {"eo::true", "0"}, {"eo::false", "0"}, {"eo::List", "0"},
    {"eo::List::nil", "0"}, {"eo::List::cons", "0"}, {"eo::apply", "2"}, {"eo::opaque", "2"},
    {"eo::arrow", "2"}, {"eo::quote", "2"}, {"eo::var", "2"},
    {"eo::numeral", "mpz > term"}, {"eo::rational", "mpq > term"}, {"eo::decimal", "mpq > term"},
    {"eo::binary", "mpz > mpz > term"}, {"eo::hexadecimal", "mpz > mpz > term"},
    {"eo::string", "mpz > term"},

    {"eo::parameter", "3"}, {"eo::list-parameter", "3"}, {"eo::lambda", "2"}, {"eo::call", "2"},
    {"eo::itself", "1"}, {"eo::sibling", "1"},

    {"eo::is_ok", "1"}, {"eo::ite", "3"}, {"eo::eq", "2"}, {"eo::is_eq", "2"},
    {"eo::requires", "3"}, {"eo::hash", "1"}, {"eo::typeof", "1"}, {"eo::nameof", "1"},
    {"eo::cmp", "2"}, {"eo::is_z", "1"}, {"eo::is_q", "1"}, {"eo::is_bin", "1"},
    {"eo::is_str", "1"}, {"eo::is_bool", "1"}, {"eo::is_var", "1"},
    {"eo::and", "2"}, {"eo::or", "2"}, {"eo::xor", "2"}, {"eo::not", "1"}, {"eo::add", "2"},
    {"eo::mul", "2"}, {"eo::neg", "1"}, {"eo::qdiv", "2"}, {"eo::zdiv", "2"}, {"eo::zmod", "2"},
    {"eo::is_neg", "1"}, {"eo::gt", "2"}, {"eo::len", "1"}, {"eo::concat", "2"},
    {"eo::extract", "3"}, {"eo::find", "2"},
    {"eo::to_z", "1"}, {"eo::to_q", "1"}, {"eo::to_bin", "2"}, {"eo::to_str", "1"},
    {"eo::nil", "2"}, {"eo::cons", "3"}, {"eo::list_len", "2"}, {"eo::list_concat", "3"},
    {"eo::list_nth", "3"}, {"eo::list_find", "3"}, {"eo::list_rev", "2"}, {"eo::list_erase", "3"},
    {"eo::list_erase_all", "3"}, {"eo::list_setof", "2"}, {"eo::list_minclude", "3"},
    {"eo::list_meq", "3"}, {"eo::list_diff", "3"}, {"eo::list_inter", "3"},
    {"eo::list_singleton_elim", "2"},
    {"eo::dt_constructors", "1"}, {"eo::dt_selectors", "1"}, {"eo::gather", "2"},

    {"eo::nothing", "0"}, {"eo::pair", "2"}, {"eo::symbol", "5"}, {"eo::member", "2"},
    {"eo::schema", "9"},
    {"eo::right-assoc", "1"}, {"eo::left-assoc", "1"}, {"eo::right-assoc-nil", "1"},
    {"eo::left-assoc-nil", "1"}, {"eo::right-assoc-non-singleton-nil", "1"},
    {"eo::left-assoc-non-singleton-nil", "1"}, {"eo::chainable", "1"}, {"eo::pairwise", "1"},
    {"eo::arg-list", "1"}, {"eo::binder", "1"},
    {"eo::datatype", "1"}, {"eo::constructor", "1"}, {"eo::group", "1"}, {"eo::macro", "1"},
    {"eo::program", "1"}, {"eo::forward", "1"},

    {"eo::sorted", "term > term > fact"}, {"eo::both", "fact > fact > fact"},
    {"eo::entails", "term > term > fact"}, {"eo::supposing", "2"}, {"eo::implies", "2"},
    {"eo::grant", "{A fact} lock A holds A"},
    {"eo::first", "{A fact} {B fact} holds (both A B) > holds A"},
    {"eo::second", "{A fact} {B fact} holds (both A B) > holds B"},
    {"eo::no-more", "{O term} {N term} proofs O N N"},
    {"eo::more", "{O term} {N term} {F term} {L term} proof F > proofs O N L > "
                 "proofs O N (apply (apply O F) L)"},
    {"eo::intro", "{F term} {G term} (proof F > proof G) > proof (implies F G)"},
    {"eo::elim", "{F term} {G term} proof (implies F G) > proof F > proof G"},
    {"eo::also", "{F term} {G term} proof F > proof G > proof G"},
}};
// clang-format on

const Entry& entry_of(Word word) { return kEntries.at(static_cast<std::size_t>(word)); }

// Of the types above. A variable is one capital letter, and `>` is the arrow.
class TypeReader {
 public:
  TypeReader(const Vocabulary& vocabulary, std::string_view text)
      : vocabulary_(vocabulary), terms_(vocabulary.terms()), rest_(text) {}

  Term type() {
    char variable = ' ';
    if (accept("{")) {
      variable = token().front();
    } else if (accept("lock ")) {
      const Term subject = atom();
      return terms_.lock(vocabulary_.id(Word::Evaluate), subject, vocabulary_.make(Word::Fact),
                         type());
    }
    const Term domain = application();
    if (!accept("}") && !accept(">")) return domain;
    bound_.push_back(variable);
    const Term body = type();
    bound_.pop_back();
    return terms_.pi(domain, body);
  }

  bool accept(std::string_view text) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

 private:
  std::string_view token() {
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" )}"));
    rest_.remove_prefix(word.size());
    return word;
  }

  Term application() {
    const Term head = atom();
    TermList spine;
    while (accept("") && !rest_.empty() && (rest_[0] == '(' || absl::ascii_isalpha(rest_[0])))
      spine.push_back(atom());
    return spine.empty() ? head : terms_.make(Form::Constant, terms_[head].head, spine);
  }

  Term atom() {
    if (accept("(")) {
      const Term inside = type();
      accept(")");
      return inside;
    }
    const std::string_view word = token();
    if (word.size() == 1)
      return terms_.variable(static_cast<std::uint32_t>(bound_.size() - 1 - bound_.rfind(word)));
    if (word == "type") return Terms::type();
    if (word == "mpz") return Terms::integer_type();
    if (word == "mpq") return Terms::rational_type();
    return vocabulary_.make(word_named("eo::" + std::string(word)));
  }

  const Vocabulary& vocabulary_;
  Terms& terms_;
  std::string_view rest_;
  std::string bound_;
};

}  // namespace

std::string_view name_of(Word word) { return entry_of(word).name; }

Word word_named(std::string_view name) {
  return static_cast<Word>(std::ranges::find(kEntries, name, &Entry::name) - kEntries.begin());
}

std::size_t arity_of(Word word) { return entry_of(word).type.front() - '0'; }

Declaration Vocabulary::declaration(Word word) const {
  const auto [name, type] = entry_of(word);
  if (type == "predicate") return {name, Role::Predicate};
  if (type.size() == 1) {
    const Term term = make(Word::Term);
    Term function = term;
    for (std::size_t i = 0; i < arity_of(word); ++i) function = terms().pi(term, function);
    return {name, Role::Object, function};
  }
  TypeReader reader(*this, type);
  const Term classifier = reader.type();
  if (reader.accept("="))
    return {name, Role::FamilyAbbreviation, classifier, terms().lambda(reader.type())};
  return {name, type.ends_with("type") ? Role::Family : Role::Object, classifier};
}

const Vocabulary::Addresses& Vocabulary::addresses() {
  static const Addresses all = [] {
    Terms terms;
    Signature signature(terms);
    Vocabulary vocabulary(signature);
    TermAddresses hasher(signature);
    Addresses result;
    for (std::size_t i = 0; i < kWords; ++i) {
      const Declaration one = vocabulary.declaration(static_cast<Word>(i));
      const Identity identity{hasher.of_constant(one.name, one.role, one.meaning())};
      vocabulary.ids_.at(i) = signature.add(one.name, one.role, identity, one.meaning());
      result.at(i) = identity.address();
    }
    return result;
  }();
  return all;
}

ConstantId Vocabulary::find(Word word) const {
  const auto number = static_cast<std::size_t>(word);
  return ids_.at(number) = signature_.find(addresses().at(number));
}

bool Vocabulary::is_complete() const {
  for (std::size_t i = 0; i < kWords; ++i) {
    if (id(static_cast<Word>(i)) == ConstantId::None) return false;
  }
  return true;
}

void Vocabulary::learn_words() const {
  words_.resize(signature_.size(), Word::None);
  for (std::size_t i = 0; i < kWords; ++i) {
    if (const ConstantId found = id(static_cast<Word>(i)); found != ConstantId::None)
      words_[index_of(found)] = static_cast<Word>(i);
  }
}

Term Vocabulary::chain(TermSpan items) const {
  Term result = make(Word::Nothing);
  for (std::size_t i = items.size(); i-- > 0;) result = make(Word::Pair, {items[i], result});
  return result;
}

TermList Vocabulary::items(Term chain) const {
  TermList result;
  for (; word(chain) == Word::Pair; chain = terms()[chain].first[1])
    result.push_back(terms()[chain].first[0]);
  return result;
}

Term Vocabulary::unapply(Term term, TermList& arguments) const {
  for (; word(term) == Word::Apply; term = terms()[term].first[0])
    arguments.push_back(terms()[term].first[1]);
  std::ranges::reverse(arguments);
  return term;
}

}  // namespace lfdb::eunoia
