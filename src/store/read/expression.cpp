#include "store/read/expression.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/expression_syntax.h"
#include "pg/memory_context.h"
#include "pg/tree_walk.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

// Null if there is no such cast.
Node* cast(Node* value, Oid type, CoercionContext context) {
  return pg::call([&] {
    Node* converted = coerce_to_target_type(nullptr, value, exprType(value), type, -1, context,
                                            COERCE_IMPLICIT_CAST, -1);
    if (converted != nullptr) assign_expr_collations(nullptr, converted);
    return converted;
  });
}

bool locks_rows(Query* query) {
  bool found = false;
  pg::call([&] {
    pg::walk_tree(query, [&found](Node* node) {
      found |= IsA(node, Query) && castNode(Query, node)->rowMarks != NIL;
    });
  });
  return found;
}

std::string weight_type_hint(Oid type, const std::string& weight) {
  if (pg::call([&] { return TypeCategory(type); }) == TYPCATEGORY_STRING) {
    return "Cast it to a number, as in (" + weight + ")::float8.";
  }
  return "A weight is a number, an interval or jsonb.";
}

// The server suggests "e.Weight" for a column that can only be written e."Weight".
bool suggests_capitals(std::string_view hint) {
  const std::size_t start = hint.find('"');
  if (start == std::string_view::npos) return false;
  const std::string suggestion(hint.substr(start, hint.rfind('"') - start));
  return folded(suggestion) != suggestion;
}

// Such functions raise no error that depends on their arguments. The server's own test passes over
// those that read no column, but a row can still decide whether they run.
bool is_all_leakproof(Node* tree) {
  bool is_leakproof = !contain_leaked_vars(tree) && !contain_volatile_functions(tree);
  pg::walk_tree(tree, [&](Node* node) {
    const auto may_raise = [](Oid function, void*) { return !get_func_leakproof(function); };
    is_leakproof &= !check_functions_in_node(node, may_raise, nullptr);
  });
  return is_leakproof;
}

}  // namespace

Expression::Expression(std::string text, Role role, const pg::ParserHooks& names,
                       const FromClause& from)
    : text_(std::move(text)), role_(std::move(role)) {
  const pg::ScratchMemory scratch;
  pg::check_expression_syntax(text_, role_.name);
  Query* query = analyse(names, from.sql);
  check_from(*query, from.tables);
  if (query->hasAggs || query->hasWindowFuncs || query->hasTargetSRFs ||
      list_length(query->targetList) != 1) {
    throw Error(sqlstate::kInvalidParameterValue, describe() + " does not give one value for a row",
                "Put an aggregate, window function or set-returning function in a sub-select.");
  }
  if (query->hasSubLinks && locks_rows(query)) {
    throw Error(sqlstate::kFeatureNotSupported, describe() + " locks rows",
                "Leave out FOR UPDATE or FOR SHARE: a search only reads.");
  }
  Node* value = pg::as_node(linitial_node(TargetEntry, query->targetList)->expr);
  formula_.emplace(*query, convert(value), memory_).check_inputs(from.tables);
  if (formula_->query() != nullptr) watch_.add_query(const_cast<Query*>(formula_->query()));
  query->targetList = NIL;
  tables_ = memory_.keep(query);
}

Expression::Expression(const Portable& portable, const FromClause& from)
    : text_(portable.text),
      role_(portable.role),
      weight_type_(portable.weight_type),
      can_raise_(portable.can_raise) {
  formula_.emplace(portable.formula, memory_).check_inputs(from.tables);
}

Query* Expression::analyse(const pg::ParserHooks& names, const std::string& from_clause) const {
  const std::string opening = "SELECT (";
  try {
    // The line break ends a closing comment.
    return pg::analyse_query(opening + text_ + "\n)" + from_clause, &names,
                             {opening.size(), text_.size()});
  } catch (const pg::ServerError& error) {
    ErrorData& data = *error.data();
    if (data.sqlerrcode == ERRCODE_UNDEFINED_COLUMN &&
        (data.hint == nullptr || suggests_capitals(data.hint))) {
      data.hint = const_cast<char*>(
          "The argument is SQL: put a mixed-case name in double quotes, and text in single "
          "quotes.");
    }
    if (data.sqlerrcode == ERRCODE_UNDEFINED_TABLE && data.hint == nullptr &&
        std::string_view(error.what()).find("\"prev\"") != std::string_view::npos) {
      data.hint = const_cast<char*>("Only turn_filter and turn_weight can read the previous edge.");
    }
    if (data.sqlerrcode == ERRCODE_GROUPING_ERROR && data.hint == nullptr) {
      data.hint = const_cast<char*>("Put an aggregate in a sub-select with a FROM of its own.");
    }
    throw;
  }
}

Node* Expression::convert(Node* value) {
  const Oid type = pg::call([&] { return getBaseType(exprType(value)); });
  const bool is_weight = role_.result != Result::kCondition;
  can_raise_ = !IsA(value, Const) && !(IsA(value, Var) && type < FirstNormalObjectId);
  Node* converted = nullptr;
  if (!is_weight) {
    if (type == BOOLOID) {
      can_raise_ &= !pg::call([&] { return is_all_leakproof(value); });
      return value;
    }
    if (type == UNKNOWNOID) converted = cast(value, BOOLOID, COERCION_IMPLICIT);
  } else if (const auto known = weight_type_of(type, role_.result == Result::kCostOrTime)) {
    weight_type_ = *known;
    return value;
  } else {
    if (type == MONEYOID) value = cast(value, NUMERICOID, COERCION_EXPLICIT);
    converted = cast(value, FLOAT8OID, COERCION_IMPLICIT);
  }
  if (converted != nullptr) return converted;
  throw Error(sqlstate::kDatatypeMismatch,
              describe() + " has type " + pg::call([&] { return format_type_be(type); }),
              is_weight ? weight_type_hint(type, text_)
                        : "A filter is a condition, such as 'length < 100'.");
}

bool Expression::reads_vertices() const {
  return std::any_of(formula_->inputs().begin(), formula_->inputs().end(),
                     [](const Formula::Input& input) { return input.from > 0; });
}

void Expression::check_privileges() const {
  check_table_privileges(tables_);
  if (formula_->query() != nullptr && formula_->query()->hasSubLinks) {
    check_table_privileges(formula_->query());
  }
}

bool Expression::may_read_vertices(std::string_view text) {
  const std::string lower = folded(std::string(text));
  return lower.find("src") != std::string::npos || lower.find("dst") != std::string::npos;
}

std::string Expression::describe() const {
  return role_.name + " " + in_quotes(text_);
}

}  // namespace pg_paths::store
