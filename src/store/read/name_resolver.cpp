#include "store/read/name_resolver.h"

#include <string_view>
#include <utility>

#include "pg/sql_text.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "parser/parse_expr.h"
#include "parser/parse_relation.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

using pg::as_node;

char* joined_table_name(End end, std::size_t vertex_table) {
  return psprintf("%s #%zu", end == End::kSource ? "source" : "target", vertex_table + 1);
}

char* joined_column_name(std::size_t position) {
  return psprintf("#%zu", position + 1);
}

}  // namespace

Node* null_like(const Column& column) {
  int32 typmod = column.typmod;
  const Oid type = getBaseTypeAndTypmod(column.type, &typmod);
  return as_node(makeNullConst(type, typmod, column.collation));
}

std::vector<EndTable> end_tables(const Schema& schema, std::size_t edge_table) {
  std::vector<EndTable> tables;
  for (const End end : {End::kSource, End::kTarget}) {
    const KeySpace& space = schema.spaces[end_of(schema.edge_tables[edge_table], end).space];
    for (const std::size_t table : space.vertex_tables) tables.push_back({end, table});
  }
  return tables;
}

FromClause NameResolver::from_clause(bool with_ends) const {
  if (scope_.kind == Scope::Kind::kVertex) {
    const RowSource& vertices = schema_.vertex_tables[scope_.table].rows;
    return {" FROM " + vertices.from_item + " AS v", {&vertices}};
  }
  const RowSource& edges = schema_.edge_tables[scope_.table].rows;
  FromClause from{" FROM " + edges.from_item + " AS e", {&edges}};
  if (!with_ends) return from;
  std::string& sql = from.sql;
  for (const EndTable& joined : end_tables(schema_, scope_.table)) {
    const RowSource& rows = schema_.vertex_tables[joined.table].rows;
    sql += ", " + rows.from_item + " AS " +
           pg::quote_name(pg::call([&] { return joined_table_name(joined.end, joined.table); }));
    for (std::size_t i = 0; i < rows.columns.size(); ++i) {
      sql +=
          (i == 0 ? "(" : ", ") + pg::quote_name(pg::call([&] { return joined_column_name(i); }));
    }
    sql += ")";
    from.tables.push_back(&rows);
  }
  return from;
}

// The parser would take `e.mode` for mode(e) in a table that lacks the column.
Node* NameResolver::before_column(ParseState* state, ColumnRef* reference) const {
  const List* fields = reference->fields;
  if (list_length(fields) != 2 || !IsA(llast(fields), String)) return nullptr;
  const char* alias = strVal(linitial(fields));
  const char* name = strVal(llast(fields));
  const auto null_if_lacking = [&](const auto& tables, std::string_view own_alias) -> Node* {
    const RowSource& rows = tables[scope_.table].rows;
    if (alias != own_alias || rows.find_column(name) != nullptr) return nullptr;
    // A sub-select may have given the alias to another table.
    int levels_up = 0;
    const ParseNamespaceItem* item =
        refnameNamespaceItem(state, nullptr, alias, reference->location, &levels_up);
    return item != nullptr && item->p_rte->relid == rows.relation ? null_like_column(tables, name)
                                                                  : nullptr;
  };
  return scope_.kind == Scope::Kind::kVertex ? null_if_lacking(schema_.vertex_tables, "v")
                                             : null_if_lacking(schema_.edge_tables, "e");
}

Node* NameResolver::unknown_column(ParseState* state, ColumnRef* reference) const {
  const List* fields = reference->fields;
  if (list_length(fields) > 2 || !IsA(llast(fields), String)) return nullptr;
  const bool qualified = list_length(fields) == 2;
  const std::string_view first = strVal(linitial(fields));
  const char* last = strVal(llast(fields));

  if (scope_.kind == Scope::Kind::kVertex) {
    return !qualified || first == "v" ? null_like_column(schema_.vertex_tables, last) : nullptr;
  }
  if (!qualified || first == "e") {
    if (Node* null = null_like_column(schema_.edge_tables, last)) return null;
  }
  if (first != "src" && first != "dst") return nullptr;
  const bool forward = scope_.kind == Scope::Kind::kForwardStep;
  const End end = (first == "src") == forward ? End::kSource : End::kTarget;
  return vertex_value(state, *reference, end, qualified ? last : nullptr);
}

// As constants, the values become part of an expression's fingerprint, and never of its text.
Node* NameResolver::parameter(ParseState* state, ParamRef* reference) const {
  if (reference->number < 1 || std::cmp_greater(reference->number, parameters_.size())) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_PARAMETER),
            errmsg("there is no parameter $%d", reference->number),
            errhint("Pass the values of $1, $2 and so on in params, as in params => ARRAY['17']."),
            parser_errposition(state, reference->location));
  }
  const Parameter& given = parameters_[reference->number - 1];
  Const* value = makeNullConst(given.type, -1, get_typcollation(given.type));
  value->location = reference->location;
  if (const auto& text = given.value) {
    // Each mention is a copy, which the server reads in one step that no cancel can stop.
    constexpr std::size_t kMostBytes = std::size_t{4} << 20;
    if (given.type == UNKNOWNOID && (parameter_bytes_ += text->size()) > kMostBytes) {
      ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
              errmsg("the values of params in one expression take more than 4 MB"),
              errhint("Put them in a table, and read that with a sub-select."),
              parser_errposition(state, reference->location));
    }
    Oid input = InvalidOid;
    Oid input_parameter = InvalidOid;
    getTypeInputInfo(given.type, &input, &input_parameter);
    value->constvalue = OidInputFunctionCall(input, pstrdup(text->c_str()), input_parameter, -1);
    value->constisnull = false;
  }
  return as_node(value);
}

// A column of the vertex at one end, or its whole row.
Node* NameResolver::vertex_value(ParseState* state, const ColumnRef& reference, End end,
                                 const char* column_name) const {
  List* candidates = NIL;
  for (const std::size_t table :
       schema_.spaces[end_of(schema_.edge_tables[scope_.table], end).space].vertex_tables) {
    const RowSource& rows = schema_.vertex_tables[table].rows;
    ColumnRef* joined = makeNode(ColumnRef);
    joined->location = reference.location;
    joined->fields = list_make1(makeString(joined_table_name(end, table)));
    if (column_name != nullptr) {
      const Column* column = rows.find_column(column_name);
      if (column == nullptr) continue;
      const auto position = static_cast<std::size_t>(column - rows.columns.data());
      joined->fields = lappend(joined->fields, makeString(joined_column_name(position)));
    }
    candidates = lappend(candidates, joined);
  }
  if (list_length(candidates) == 1) {
    return transformExpr(state, static_cast<Node*>(linitial(candidates)), state->p_expr_kind);
  }
  if (candidates != NIL) {
    CoalesceExpr* first_found = makeNode(CoalesceExpr);
    first_found->args = candidates;
    first_found->location = reference.location;
    return transformExpr(state, as_node(first_found), state->p_expr_kind);
  }
  Node* null =
      column_name != nullptr ? null_like_column(schema_.vertex_tables, column_name) : nullptr;
  if (null != nullptr) return null;
  ereport(
      ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
      errmsg("no vertex table of the graph has a column \"%s\"", strVal(llast(reference.fields))),
      errhint("\"src\" and \"dst\" are rows of the tables that the ends' foreign keys "
              "reference, or that create_graph() was given."),
      parser_errposition(state, reference.location));
  return nullptr;
}

}  // namespace pg_paths::store
