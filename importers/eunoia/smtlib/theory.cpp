#include "eunoia/smtlib/theory.h"

#include <absl/strings/str_split.h>
#include <fmt/core.h>

namespace lfdb::eunoia {
namespace {

// By their number of indices. The signature has an index as an argument before the others.
constexpr std::array<std::string_view, 3> kFunctions = {
    "not and or xor => = distinct ite select store eqrange "
    "+ - * / div mod abs < <= > >= to_real to_int is_int ** ^ div_total mod_total /_total "
    "int.pow2 int.log2 int.ispow2 "
    "real.pi exp sin cos tan csc sec cot arcsin arccos arctan arccsc arcsec arccot sqrt "
    "concat bvnot bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvneg bvadd bvsub bvmul bvudiv "
    "bvurem "
    "bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge "
    "bvnego bvuaddo bvsaddo bvumulo bvsmulo bvusubo bvssubo bvsdivo bvredand bvredor bvite bvultbv "
    "bvsltbv ubv_to_int sbv_to_int bv2nat "
    "str.++ str.len str.< str.<= str.at str.substr str.prefixof str.suffixof str.contains "
    "str.indexof str.indexof_re str.replace str.replace_all str.replace_re str.replace_re_all "
    "str.is_digit str.to_code str.from_code str.to_int str.from_int str.to_re str.in_re str.rev "
    "str.update str.to_lower str.to_upper "
    "re.none re.all re.allchar re.++ re.union re.inter re.* re.+ re.opt re.comp re.diff re.range "
    "seq.empty seq.unit seq.nth seq.len seq.++ seq.extract seq.contains seq.replace "
    "seq.replace_all "
    "seq.indexof seq.prefixof seq.suffixof seq.rev seq.update seq.at "
    "tuple tuple.unit nullable.some nullable.val nullable.null const "
    "set.empty set.universe set.singleton set.union set.inter set.minus set.member set.subset "
    "set.complement set.card set.choose set.is_empty set.is_singleton set.insert "
    "rel.tclosure rel.transpose rel.product rel.join rel.iden rel.join_image "
    "bag bag.empty bag.union_max bag.union_disjoint bag.inter_min bag.difference_subtract "
    "bag.difference_remove bag.subbag bag.count bag.member bag.card bag.choose bag.setof "
    "ff.add ff.neg ff.mul "
    "fp fp.add fp.sub fp.mul fp.div fp.fma fp.sqrt fp.rem fp.roundToIntegral fp.min fp.max fp.abs "
    "fp.neg fp.leq fp.lt fp.geq fp.gt fp.eq fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite "
    "fp.isNaN fp.isPositive fp.isNegative roundNearestTiesToEven roundNearestTiesToAway "
    "roundTowardPositive roundTowardNegative roundTowardZero",

    "repeat zero_extend sign_extend rotate_left rotate_right int_to_bv int2bv divisible iand re.^ "
    "tuple.select tuple.update",

    "extract re.loop"};

// Solvers read `-1` as a number, where the standard has a symbol. So no symbol may look like one.
bool is_standard(const Item& item, bool is_remark) {
  const std::string_view size = item.text.substr(item.text.starts_with('-') ? 1 : 0);
  switch (item.kind) {
    case Item::Kind::List:
    case Item::Kind::Keyword:
    case Item::Kind::Binary:
    case Item::Kind::Hexadecimal:
    case Item::Kind::String:
      return true;
    case Item::Kind::Numeral:
    case Item::Kind::Decimal:
      return is_remark || !size.starts_with('0') || !is_numeral(size.substr(1, 1));
    case Item::Kind::Symbol:
      if (is_remark) return !item.text.ends_with('\\');
      return (size == item.text || !is_numeral(size.substr(0, 1))) &&
             item.text.find(item.is_quoted ? '\\' : ':') == std::string_view::npos;
    default:
      return false;
  }
}

}  // namespace

void refuse(const Item& item, std::string_view what) {
  throw Problem(item.span, fmt::format("lfdb does not read {} in a problem", what),
                Gravity::Undecided);
}

void require_standard_tokens(const Command& command) {
  const bool is_remark = command.keyword() == "set-info";
  for (const Item& item : command.items) {
    if (!is_standard(item, is_remark)) refuse(item, fmt::format("the token `{:.60}`", item.text));
  }
}

const TermList& Theory::symbols(std::string_view name) {
  if (const auto found = symbols_.find(std::string(name)); found != symbols_.end())
    return found->second;
  TermList meanings;
  for (const Term constant : declarer_.overloads(name)) {
    const Symbol& described = *evaluator.symbol(constant);
    const Term meaning = described.attribute == Word::Macro ? described.argument : constant;
    if (described.is_of_theory && evaluator.is_value(meaning)) meanings.push_back(meaning);
  }
  return symbols_[std::string(name)] = meanings;
}

Term Theory::symbol(std::string_view name) {
  if (symbols(name).empty())
    throw Undecided(
        fmt::format("the signature has no `{}`; name a stored signature with --base", name));
  return symbols(name).front();
}

bool Theory::is(Term sort, std::string_view name) {
  return !symbols(name).empty() && sort == symbol(name);
}

Term Theory::equation(Term left, Term right) {
  return evaluator.apply(evaluator.apply(symbol("="), left), right);
}

std::optional<std::size_t> Theory::indices_of_function(std::string_view name) {
  static const auto all = [] {
    absl::flat_hash_map<std::string, std::size_t> indices;
    for (std::size_t count = 0; count < kFunctions.size(); ++count) {
      for (const auto one : absl::StrSplit(std::string(kFunctions.at(count)), ' '))
        indices[std::string(one)] = count;
    }
    return indices;
  }();
  const auto found = all.find(std::string(name));
  return found == all.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace lfdb::eunoia
