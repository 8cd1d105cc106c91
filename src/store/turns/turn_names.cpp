#include "store/turns/turn_names.h"

#include <string_view>

extern "C" {
#include "nodes/makefuncs.h"
#include "parser/parse_expr.h"
}

namespace pg_paths::store {
namespace {

constexpr const char* kEarlierAlias = "earlier edge";
constexpr const char* kViaAlias = "vertex between";

void add_hidden_table(const RowSource& rows, const std::string& alias, FromClause& from) {
  from.sql += ", " + rows.from_item + " AS \"" + alias + "\"";
  for (std::size_t i = 0; i < rows.columns.size(); ++i) {
    from.sql += (i == 0 ? "(\"#" : ", \"#") + std::to_string(i + 1) + "\"";
  }
  from.sql += ")";
  from.tables.push_back(&rows);
}

// Server code. A column of one of the tables, or its whole row.
template <typename Table>
Node* hidden_value(ParseState* state, const ColumnRef& reference, const std::vector<Table>& tables,
                   std::size_t table, const char* alias) {
  ColumnRef* hidden = makeNode(ColumnRef);
  hidden->location = reference.location;
  hidden->fields = list_make1(makeString(pstrdup(alias)));
  if (list_length(reference.fields) == 2) {
    const char* name = strVal(llast(reference.fields));
    const RowSource& rows = tables[table].rows;
    const Column* column = rows.find_column(name);
    if (column == nullptr) {
      if (Node* null = null_like_column(tables, name)) return null;
      ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
              errmsg("column %s.%s does not exist", strVal(linitial(reference.fields)), name),
              parser_errposition(state, reference.location));
    }
    const auto position = static_cast<int>(column - rows.columns.data() + 1);
    hidden->fields = lappend(hidden->fields, makeString(psprintf("#%d", position)));
  }
  return transformExpr(state, pg::as_node(hidden), state->p_expr_kind);
}

}  // namespace

FromClause TurnNames::from_clause() const {
  FromClause from = later_.from_clause(false);
  add_hidden_table(schema_.edge_tables[tables_.earlier].rows, kEarlierAlias, from);
  if (tables_.via) add_hidden_table(schema_.vertex_tables[*tables_.via].rows, kViaAlias, from);
  return from;
}

Node* TurnNames::unknown_column(ParseState* state, ColumnRef* reference) const {
  const List* fields = reference->fields;
  if (list_length(fields) > 2 || !IsA(llast(fields), String)) return nullptr;
  const std::string_view first = strVal(linitial(fields));
  if (list_length(fields) == 1) {
    if (Node* null = null_like_column(schema_.edge_tables, first)) return null;
  }
  if (first == "prev") {
    return hidden_value(state, *reference, schema_.edge_tables, tables_.earlier, kEarlierAlias);
  }
  if (first == "via" && tables_.via) {
    return hidden_value(state, *reference, schema_.vertex_tables, *tables_.via, kViaAlias);
  }
  if (first == "via") {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE), errmsg("\"via\" needs a vertex table"),
            errhint("Give the ends foreign keys, name the table in create_graph(), or test the end "
                    "columns of the two edges."),
            parser_errposition(state, reference->location));
  }
  if (first == "src" || first == "dst") {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
            errmsg("a turn has no \"%s\"", strVal(linitial(fields))),
            errhint("Its rows are \"prev\" and \"e\", the two edges, and \"via\", the vertex "
                    "between them."),
            parser_errposition(state, reference->location));
  }
  return later_.unknown_column(state, reference);
}

}  // namespace pg_paths::store
