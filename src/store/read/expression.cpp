#include "store/read/expression.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/expression_syntax.h"
#include "pg/guard.h"
#include "pg/sql_text.h"

extern "C" {
#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

const char* role_name(Expression::Role role) {
  if (role == Expression::Role::kWeight) return "weight";
  return role == Expression::Role::kEdgeFilter ? "edge_filter" : "vertex_filter";
}

// Shows the user's own text under the error, instead of the query that we put it in.
void point_into_expression(ErrorData& error, const std::string& sql, std::size_t begin,
                           const std::string& expression) {
  if (error.internalquery == nullptr || sql != error.internalquery) return;
  const int skipped = pg_mbstrlen_with_len(sql.c_str(), static_cast<int>(begin));
  const int length = pg_mbstrlen(expression.c_str());
  if (error.internalpos <= skipped || error.internalpos > skipped + length) return;
  error.internalpos -= skipped;
  error.internalquery = MemoryContextStrdup(error.assoc_context, expression.c_str());
  if (error.hint == nullptr && error.sqlerrcode == ERRCODE_UNDEFINED_COLUMN) {
    error.hint = const_cast<char*>(
        "The argument is SQL: put a mixed-case name in double quotes, and text in single quotes.");
  }
}

bool converts_to_float8(Oid type) {
  Oid function = InvalidOid;
  return find_coercion_pathway(FLOAT8OID, type, COERCION_IMPLICIT, &function) != COERCION_PATH_NONE;
}

std::string weight_type_hint(Oid type, const std::string& weight) {
  if (pg::call([&] { return TypeCategory(type); }) == TYPCATEGORY_STRING) {
    return "Cast it to a number, as in (" + weight + ")::float8.";
  }
  return "A weight is a number, an interval or jsonb.";
}

std::string column_names(const Schema& schema) {
  std::string names;
  const auto add = [&names](const auto& tables) {
    for (const auto& table : tables) {
      for (const Column& column : table.rows.columns) {
        names += pg::quote_name(column.name) + std::to_string(column.number) + " " +
                 std::to_string(column.type);
      }
    }
  };
  add(schema.edge_tables);
  add(schema.vertex_tables);
  return names;
}

}  // namespace

Expression::Expression(const std::shared_ptr<const Schema>& schema, std::string text, Role role,
                       Scope scope)
    : text_(std::move(text)), role_(role), scope_(std::move(scope)) {
  pg::check_expression_syntax(text_, role_name(role_));
  analyse(schema);

  Query* query = analysis_->query();
  if (query->hasAggs || query->hasWindowFuncs || query->hasTargetSRFs ||
      list_length(query->targetList) != 1) {
    throw Error(sqlstate::kInvalidParameterValue, describe() + " does not give one value for a row",
                "Put an aggregate, window function or set-returning function in a sub-select.");
  }
  // Looking at the catalogs may make the server discard its own tree.
  query = static_cast<Query*>(pg::call([&] { return copyObjectImpl(query); }));
  auto* value = reinterpret_cast<Node*>(linitial_node(TargetEntry, query->targetList)->expr);
  traits_ = inspect_query(query);
  choose_conversion(value);
  fingerprint_ = store::fingerprint(value) + traits_.function_versions;
  if (traits_.reads_whole_row) fingerprint_ += column_names(*schema);
  reads_vertices_ = pg::call([&] { return bms_next_member(pull_varnos(nullptr, value), 1) >= 0; });
  can_raise_ = !IsA(value, Var) && !IsA(value, Const);
}

bool Expression::may_read_vertices(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(), lower_ascii);
  return lower.find("src") != std::string::npos || lower.find("dst") != std::string::npos;
}

void Expression::analyse(const std::shared_ptr<const Schema>& schema) {
  ScanText scan(schema);
  scan << "SELECT ";
  const std::size_t begin = scan.add_expression(text_, scope_);
  if (scope_.kind == Scope::Kind::kVertex) {
    scan << " FROM " << schema->vertex_tables[scope_.table].rows.from_item << " AS v";
  } else {
    const EdgeTable& edges = schema->edge_tables[scope_.table];
    scan << " FROM " << edges.rows.from_item << " AS e";
    for (const End end : {End::kSource, End::kTarget}) {
      if (!may_read_vertices(text_)) break;
      for (const std::size_t table : schema->spaces[end_of(edges, end).space].vertex_tables) {
        scan << ", ";
        scan.add_joined_vertex_table(end, table);
      }
    }
  }
  try {
    analysis_ = scan.prepare();
  } catch (const pg::ServerError& error) {
    pg::call([&] { point_into_expression(*error.data(), scan.sql(), begin, text_); });
    throw;
  }
}

void Expression::choose_conversion(const Node* value) {
  const Oid type = pg::call([&] { return getBaseType(exprType(value)); });
  const bool is_null = IsA(value, Const) && reinterpret_cast<const Const*>(value)->constisnull;
  const bool is_weight = role_ == Role::kWeight;
  const bool is_untyped_null = is_null && type == TEXTOID;
  if (!is_weight && (type == BOOLOID || is_untyped_null)) {
    after_ = "::pg_catalog.bool";
  } else if (is_weight && (type == FLOAT4OID || type == INTERVALOID || type == JSONBOID)) {
    before_ = pg::qualified_own("_pg_paths_cost") + "(";
    after_ = "::" + pg::qualified_type(type) + ")";
  } else if (is_weight && type == MONEYOID) {
    after_ = "::pg_catalog.numeric::pg_catalog.float8";
    // The scale of money is a setting.
    traits_.repeatable = false;
  } else if (is_weight && (is_untyped_null || pg::call([&] { return converts_to_float8(type); }))) {
    after_ = "::pg_catalog.float8";
  } else {
    throw Error(sqlstate::kDatatypeMismatch,
                describe() + " has type " + pg::call([&] { return format_type_be(type); }),
                is_weight ? weight_type_hint(type, text_)
                          : "A filter is a condition, such as 'length < 100'.");
  }
}

void Expression::add_to(ScanText& scan) const {
  scan << before_;
  scan.add_expression(text_, scope_);
  scan << after_;
}

std::string Expression::describe() const {
  return std::string(role_name(role_)) + " " + in_quotes(text_);
}

}  // namespace pg_paths::store
