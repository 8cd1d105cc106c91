#include "store/read/name_resolver.h"

#include <string_view>
#include <utility>

extern "C" {
#include "access/sysattr.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "parser/parse_expr.h"
#include "parser/parse_relation.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

template <typename T>
Node* as_node(T* node) {
  return reinterpret_cast<Node*>(node);
}

// A column that only other tables have is NULL.
template <typename Table>
Node* null_like_column(const std::vector<Table>& tables, std::string_view name) {
  for (const Table& table : tables) {
    if (const Column* column = table.rows.find_column(name)) {
      int32 typmod = column->typmod;
      const Oid type = getBaseTypeAndTypmod(column->type, &typmod);
      return as_node(makeNullConst(type, typmod, column->collation));
    }
  }
  return nullptr;
}

class NameResolver final : public pg::Statement::ColumnResolver {
 public:
  NameResolver(std::shared_ptr<const Schema> schema, std::vector<ScanText::Span> spans)
      : schema_(std::move(schema)), spans_(std::move(spans)) {}

  Node* resolve(ParseState* state, ColumnRef* reference) const override {
    const ScanText::Span* span = span_at(reference->location);
    if (span == nullptr) return nullptr;
    if (span->system_column != InvalidAttrNumber) {
      const Oid type = span->system_column == TableOidAttributeNumber ? OIDOID : TIDOID;
      return as_node(makeVar(1, span->system_column, type, -1, InvalidOid, 0));
    }
    const List* fields = reference->fields;
    if (list_length(fields) > 2 || !IsA(llast(fields), String)) return nullptr;
    const bool qualified = list_length(fields) == 2;
    const std::string_view first = strVal(linitial(fields));
    const char* last = strVal(llast(fields));

    if (span->scope.kind == Scope::Kind::kVertex) {
      return !qualified || first == "v" ? null_like_column(schema_->vertex_tables, last) : nullptr;
    }
    if (!qualified || first == "e") {
      if (Node* null = null_like_column(schema_->edge_tables, last)) return null;
    }
    if (first != "src" && first != "dst") return nullptr;
    const bool forward = span->scope.kind == Scope::Kind::kForwardStep;
    const End end = (first == "src") == forward ? End::kSource : End::kTarget;
    return vertex_value(state, *reference, schema_->edge_tables[span->scope.table], end,
                        qualified ? last : nullptr);
  }

  // The parser would take `e.mode` for mode(e) in a table that lacks the column.
  Node* resolve_early(ParseState* state, ColumnRef* reference) const override {
    const ScanText::Span* span = span_at(reference->location);
    const List* fields = reference->fields;
    if (span == nullptr || span->system_column != InvalidAttrNumber || list_length(fields) != 2 ||
        !IsA(llast(fields), String)) {
      return nullptr;
    }
    const char* alias = strVal(linitial(fields));
    const char* name = strVal(llast(fields));
    const auto null_if_lacking = [&](const auto& tables, std::string_view own_alias) -> Node* {
      const RowSource& rows = tables[span->scope.table].rows;
      if (alias != own_alias || rows.find_column(name) != nullptr) return nullptr;
      // A sub-select may have given the alias to another table.
      int levels_up = 0;
      const ParseNamespaceItem* item =
          refnameNamespaceItem(state, nullptr, alias, reference->location, &levels_up);
      return item != nullptr && item->p_rte->relid == rows.relation ? null_like_column(tables, name)
                                                                    : nullptr;
    };
    return span->scope.kind == Scope::Kind::kVertex ? null_if_lacking(schema_->vertex_tables, "v")
                                                    : null_if_lacking(schema_->edge_tables, "e");
  }

  // As constants, the values become part of an expression's fingerprint.
  Node* resolve_parameter(ParamRef* reference) const override {
    const ScanText::Span* span = span_at(reference->location);
    if (span == nullptr || !span->scope.parameters || reference->number < 1 ||
        std::cmp_greater(reference->number, span->scope.parameters->size())) {
      return nullptr;
    }
    const Parameter& parameter = (*span->scope.parameters)[reference->number - 1];
    Const* value = makeNullConst(parameter.type, -1, get_typcollation(parameter.type));
    if (const auto& text = parameter.value) {
      Oid input = InvalidOid;
      Oid input_parameter = InvalidOid;
      getTypeInputInfo(parameter.type, &input, &input_parameter);
      value->constvalue = OidInputFunctionCall(input, pstrdup(text->c_str()), input_parameter, -1);
      value->constisnull = false;
    }
    return as_node(value);
  }

 private:
  const ScanText::Span* span_at(int location) const {
    for (const ScanText::Span& span : spans_) {
      if (std::cmp_less_equal(span.begin, location) && std::cmp_less(location, span.end)) {
        return &span;
      }
    }
    return nullptr;
  }

  // A column of the vertex at one end, or its whole row.
  Node* vertex_value(ParseState* state, const ColumnRef& reference, const EdgeTable& edges, End end,
                     const char* column_name) const {
    List* candidates = NIL;
    for (const std::size_t table : schema_->spaces[end_of(edges, end).space].vertex_tables) {
      const RowSource& rows = schema_->vertex_tables[table].rows;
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
        column_name != nullptr ? null_like_column(schema_->vertex_tables, column_name) : nullptr;
    if (null != nullptr) return null;
    ereport(
        ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
        errmsg("no vertex table of the graph has a column \"%s\"", strVal(llast(reference.fields))),
        errhint("\"src\" and \"dst\" are rows of the tables that the ends' foreign keys "
                "reference, or that create_graph() was given."),
        parser_errposition(state, reference.location));
    return nullptr;
  }

  std::shared_ptr<const Schema> schema_;
  std::vector<ScanText::Span> spans_;
};

}  // namespace

std::shared_ptr<const pg::Statement::ColumnResolver> make_name_resolver(
    std::shared_ptr<const Schema> schema, std::vector<ScanText::Span> spans) {
  return std::make_shared<NameResolver>(std::move(schema), std::move(spans));
}

char* joined_table_name(End end, std::size_t vertex_table) {
  return psprintf("%s #%zu", end == End::kSource ? "source" : "target", vertex_table + 1);
}

char* joined_column_name(std::size_t position) {
  return psprintf("#%zu", position + 1);
}

}  // namespace pg_paths::store
