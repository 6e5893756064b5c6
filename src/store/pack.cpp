#include "store/pack.h"

#include "store/archive.h"

namespace lfdb {
namespace {

constexpr std::uint8_t kPackFormat = 1;
constexpr const char* kPack = "term pack";
constexpr std::uint32_t kLargestIndex = std::uint32_t{1} << 30;

bool has_spine(Form form) { return form == Form::Constant || form == Form::Variable; }

std::uint32_t fixed_arity(Form form) {
  if (form == Form::Lock) return 3;
  if (form == Form::Lambda) return 1;
  return form == Form::Pi || form == Form::WitnessLock || is_unlock(form) ? 2 : 0;
}

struct PackFields {
  void serialize(auto& archive) { archive(format, constants, nodes, roots); }

  std::uint8_t format = kPackFormat;
  std::vector<Address> constants;
  std::string_view nodes;
  std::vector<std::uint32_t> roots;  // their positions among the nodes
};

PackFields fields_of(std::string_view bytes) {
  auto fields = decode<PackFields>(bytes, kPack);
  if (fields.format != kPackFormat) fail_on_damaged(kPack);
  return fields;
}

// The nodes of a pack: a stream of unsigned LEB128 numbers.
class NodeReader {
 public:
  NodeReader(std::string_view code, Terms& terms, std::span<const ConstantId> constants)
      : code_(code), terms_(terms), constants_(constants) {}

  std::vector<Term> read_all() {
    while (!code_.empty()) nodes_.push_back(read_node());
    return std::move(nodes_);
  }

 private:
  Term read_node() {
    const auto form = static_cast<Form>(below(static_cast<std::size_t>(Form::Rational) + 1));
    if (is_literal(form)) return read_literal(form);
    std::uint32_t head = 0;
    if (names_constant(form)) head = index_of(constants_[below(constants_.size())]);
    if (form == Form::Variable) head = below(kLargestIndex);
    TermList children(has_spine(form) ? below(code_.size()) : fixed_arity(form));
    for (Term& child : children) {
      child = nodes_[nodes_.size() - 1 - below(nodes_.size())];
      if (!has_spine(form) && is_unlock(terms_[child].form)) fail_on_damaged(kPack);
    }
    return terms_.make(form, head, children);
  }

  Term read_literal(Form form) {
    const std::uint32_t size = below(code_.size());
    if (size > code_.size()) fail_on_damaged(kPack);
    const std::string_view numeral = code_.substr(0, size);
    code_.remove_prefix(size);
    try {
      return terms_.literal(form, numeral);
    } catch (const std::invalid_argument&) {
      fail_on_damaged(kPack);
    }
  }

  std::uint32_t below(std::size_t bound) {
    if (const std::optional<std::uint32_t> value = take_varint(code_, bound)) return *value;
    fail_on_damaged(kPack);
  }

  std::string_view code_;

  Terms& terms_;
  std::span<const ConstantId> constants_;
  std::vector<Term> nodes_;
};

}  // namespace

Pack Packer::pack(TermSpan roots) {
  for (const ConstantId id : constants_) numbers_[index_of(id)] = 0;
  constants_.clear();
  numbers_.resize(signature_.size());
  std::size_t size = 0;
  std::uint32_t position = 0;
  for (const Term term : subterms_.list(roots)) {
    const Node node = terms_[term];
    const std::string_view numeral = is_literal(node.form) ? terms_.numeral(term) : "";
    const std::size_t most = size + kLongestVarint * (node.arity + 3) + numeral.size();
    if (code_.size() < most) code_.resize(2 * most);
    char* out = put_varint(code_.data() + size, static_cast<std::uint8_t>(node.form));
    if (names_constant(node.form)) {
      std::uint32_t& number = numbers_[node.head];
      if (number == 0) {
        constants_.push_back(node.constant());
        number = static_cast<std::uint32_t>(constants_.size());
      }
      out = put_varint(out, number - 1);
    } else if (node.form == Form::Variable) {
      out = put_varint(out, node.head);
    } else if (is_literal(node.form)) {
      out = std::ranges::copy(numeral, put_varint(out, numeral.size())).out;
    }
    if (has_spine(node.form)) out = put_varint(out, node.arity);
    for (const Term child : node.children())
      out = put_varint(out, position - 1 - subterms_.position(child));
    size = static_cast<std::size_t>(out - code_.data());
    ++position;
  }
  PackFields fields{.nodes = {code_.data(), size}};
  fields.constants.reserve(constants_.size());
  for (const ConstantId id : constants_) fields.constants.push_back(signature_[id].address);
  for (const Term root : roots) fields.roots.push_back(subterms_.position(root));
  return {addresses_.of_list(roots),
          encode(fields, size + (constants_.size() + roots.size() + 1) * Address::kSize)};
}

// A word for each binder, in the order of `Subterms`; the word may be empty.
std::string Packer::binder_names(Term classifier, Term body, const BinderNames& names) {
  std::string line;
  if (names.empty()) return line;
  for (const Term term : subterms_.list({classifier, body})) {
    if (!is_binder(terms_[term].form)) continue;
    if (const auto found = names.find(term); found != names.end()) line += found->second;
    line += ' ';
  }
  return line;
}

BinderNames unpack_binder_names(const Terms& terms, Term classifier, Term body,
                                std::string_view line) {
  BinderNames names;
  Subterms subterms(terms);
  for (const Term term : subterms.list({classifier, body})) {
    if (!is_binder(terms[term].form)) continue;
    const std::size_t space = line.find(' ');
    if (space == std::string_view::npos) break;
    if (space > 0) names.emplace(term, line.substr(0, space));
    line.remove_prefix(space + 1);
  }
  return names;
}

std::vector<Term> unpack(std::string_view bytes, Terms& terms,
                         absl::FunctionRef<ConstantId(const Address&)> resolve) {
  const PackFields fields = fields_of(bytes);
  std::vector<ConstantId> constants;
  for (const Address& address : fields.constants) constants.push_back(resolve(address));
  const std::vector<Term> nodes = NodeReader(fields.nodes, terms, constants).read_all();
  std::vector<Term> roots;
  for (const std::uint32_t position : fields.roots) {
    if (position >= nodes.size() || terms[nodes[position]].loose > 0) fail_on_damaged(kPack);
    roots.push_back(nodes[position]);
  }
  return roots;
}

std::vector<Term> unpack(std::string_view bytes, const Signature& signature) {
  return unpack(bytes, signature.terms(), [&](const Address& address) {
    const ConstantId id = signature.find(address);
    if (id == ConstantId::None) {
      throw StoreError("a stored term mentions a constant that is not declared before it");
    }
    return id;
  });
}

std::vector<Address> addresses_in_pack(std::string_view bytes) {
  return fields_of(bytes).constants;
}

}  // namespace lfdb
