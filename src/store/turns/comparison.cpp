#include "store/turns/comparison.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <utility>

#include "store/model/key_type.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

using Relation = Comparison::Relation;

bool is_number(Oid type) {
  return is_integer_type(type) || type == NUMERICOID || type == FLOAT8OID;
}

bool is_time(Oid type) {
  return type == TIMEOID || type == DATEOID || type == TIMESTAMPOID || type == TIMESTAMPTZOID ||
         type == INTERVALOID;
}

// The name of a built-in operator on two operands, or nothing.
std::string_view operator_name(const Node* node) {
  if (!IsA(node, OpExpr)) return {};
  const auto* operation = reinterpret_cast<const OpExpr*>(node);
  if (operation->opno >= FirstGenbkiObjectId || list_length(operation->args) != 2) return {};
  return get_opname(operation->opno);
}

const Node* operand(const Node* operation, int position) {
  return static_cast<const Node*>(
      list_nth(reinterpret_cast<const OpExpr*>(operation)->args, position));
}

// Collects the left side less the right: one column of each edge, and at most one constant.
class Difference {
 public:
  struct Term {
    const Node* node = nullptr;
    int sign = 0;
  };

  bool add(const Node* node, int sign) {
    check_stack_depth();
    if (IsA(node, RelabelType)) {
      const Node* inner = pg::as_node(reinterpret_cast<const RelabelType*>(node)->arg);
      return getBaseType(exprType(inner)) == exprType(node) && add(inner, sign);
    }
    if (IsA(node, Const)) return put(constant, node, sign);
    if (IsA(node, Var)) {
      const auto from = static_cast<std::size_t>(reinterpret_cast<const Var*>(node)->varno - 1);
      return from < columns.size() && put(columns[from], node, sign);
    }
    if (IsA(node, FuncExpr)) return add_widened(*reinterpret_cast<const FuncExpr*>(node), sign);
    const std::string_view name = operator_name(node);
    if (name != "+" && name != "-") return false;
    const Oid left = exprType(operand(node, 0));
    // That would be in days.
    if (left == DATEOID && exprType(operand(node, 1)) == DATEOID) return false;
    if (exprType(node) == TIMEOID) {
      wraps = true;
      if (!is_earlier_column(operand(node, 0)) && !is_earlier_column(operand(node, 1)))
        return false;
    }
    return add(operand(node, 0), sign) && add(operand(node, 1), name == "+" ? sign : -sign);
  }

  std::array<Term, 2> columns;  // by TurnTables::Position
  Term constant;
  bool wraps = false;

 private:
  static bool put(Term& term, const Node* node, int sign) {
    return std::exchange(term, {node, sign}).node == nullptr;
  }

  static bool is_earlier_column(const Node* node) {
    return IsA(node, Var) && reinterpret_cast<const Var*>(node)->varno - 1 == TurnTables::kEarlier;
  }

  bool add_widened(const FuncExpr& cast, int sign) {
    if (cast.funcformat == COERCE_EXPLICIT_CALL || cast.funcid >= FirstGenbkiObjectId ||
        list_length(cast.args) != 1) {
      return false;
    }
    const auto* inner = static_cast<const Node*>(linitial(cast.args));
    const Oid from = exprType(inner);
    const bool widens = (is_integer_type(from) && is_number(cast.funcresulttype)) ||
                        (from == NUMERICOID && cast.funcresulttype == FLOAT8OID);
    return widens && add(inner, sign);
  }
};

struct Offset {
  double least = 0;
  double greatest = 0;
  bool is_exact = true;
};

Offset exactly(double value) {
  return {value, value, value == std::floor(value)};
}

std::optional<Offset> interval_offset(const Interval& span, Oid column_type) {
  constexpr double kDay = SECS_PER_DAY;
  if (span.month < 0 || span.month > 1200) return std::nullopt;  // which has the infinite ones
  if (column_type == TIMEOID && (span.month != 0 || span.day != 0)) return std::nullopt;
  Offset offset = exactly(static_cast<double>(span.time) / USECS_PER_SEC + kDay * span.day);
  offset.least += 28 * kDay * span.month;
  offset.greatest += 31 * kDay * span.month;
  if (column_type == TIMESTAMPTZOID && (span.month != 0 || span.day != 0)) {
    constexpr double kWidestZoneChange = 26 * SECS_PER_HOUR;
    offset.least -= kWidestZoneChange;
    offset.greatest += kWidestZoneChange;
  }
  return offset;
}

std::optional<Offset> offset_of(const Const& constant, Oid column_type) {
  const Datum value = constant.constvalue;
  if (constant.constisnull) return std::nullopt;
  if (constant.consttype == INTERVALOID && is_time(column_type)) {
    return interval_offset(*DatumGetIntervalP(value), column_type);
  }
  if (constant.consttype == INT4OID && column_type == DATEOID) {
    return exactly(double{SECS_PER_DAY} * DatumGetInt32(value));
  }
  if (!is_number(column_type) || !is_number(constant.consttype)) return std::nullopt;
  if (is_integer_type(constant.consttype)) {
    return exactly(static_cast<double>(DatumGetInt64(sign_extend(value, constant.constlen))));
  }
  const double number = DatumGetFloat8(
      constant.consttype == FLOAT8OID ? value
                                      : DirectFunctionCall1(numeric_float8_no_overflow, value));
  return Offset{number, number, false};
}

// A numeric may have more digits than its weight, and a sum of floats may round to a whole number.
double exact_below(Oid type, bool has_offset) {
  if (type == NUMERICOID || type == FLOAT4OID || (type == FLOAT8OID && has_offset)) return 0;
  return is_number(type) || type == DATEOID ? 0x1p51 : 0x1p32;
}

std::optional<Relation> relation_of(std::string_view name, bool is_mirrored) {
  constexpr std::array<std::string_view, 5> kNames{"<", "<=", "=", ">=", ">"};
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    if (kNames.at(i) == name) return static_cast<Relation>(is_mirrored ? kNames.size() - 1 - i : i);
  }
  return std::nullopt;
}

const Column* column_of(const Node* variable, const RowSource& rows) {
  for (const Column& column : rows.columns) {
    if (column.number == reinterpret_cast<const Var*>(variable)->varattno) return &column;
  }
  return nullptr;
}

}  // namespace

std::optional<Comparison> recognise_comparison(const Node* condition, const RowSource& later,
                                               const RowSource& earlier) {
  const std::string_view name = operator_name(condition);
  Difference difference;
  if (name.empty() || !difference.add(operand(condition, 0), 1) ||
      !difference.add(operand(condition, 1), -1)) {
    return std::nullopt;
  }
  const Difference::Term own = difference.columns[TurnTables::kLater];
  const Difference::Term other = difference.columns[TurnTables::kEarlier];
  const std::optional<Relation> relation = relation_of(name, own.sign < 0);
  if (own.sign * other.sign != -1 || !relation) return std::nullopt;
  const Column* later_column = column_of(own.node, later);
  const Column* earlier_column = column_of(other.node, earlier);
  if (later_column == nullptr || earlier_column == nullptr) return std::nullopt;

  const Oid type = getBaseType(later_column->type);
  const Oid other_type = getBaseType(earlier_column->type);
  const bool has_offset = difference.constant.node != nullptr;
  const bool is_pair_of_reals = type == FLOAT4OID && !has_offset;
  if (type == other_type ? !is_number(type) && !is_time(type) && !is_pair_of_reals
                         : !is_number(type) || !is_number(other_type)) {
    return std::nullopt;
  }
  std::optional<Offset> offset = Offset();
  if (has_offset)
    offset = offset_of(*reinterpret_cast<const Const*>(difference.constant.node), type);
  if (!offset || !(std::abs(offset->greatest) < 0x1p31)) return std::nullopt;
  if (difference.constant.sign == own.sign) {
    *offset = {-offset->greatest, -offset->least, offset->is_exact};
  }
  const double exact = std::min(exact_below(type, has_offset), exact_below(other_type, has_offset));
  return Comparison{later_column,    earlier_column,   *relation,
                    offset->least,   offset->greatest, offset->is_exact ? exact : 0,
                    difference.wraps};
}

}  // namespace pg_paths::store
