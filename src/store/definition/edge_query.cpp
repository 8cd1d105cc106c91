#include "store/definition/edge_query.h"

#include <string>

#include "base/error.h"
#include "pg/code_limits.h"
#include "pg/guard.h"
#include "pg/tree_walk.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "parser/analyze.h"
#include "parser/parser.h"
}

namespace pg_paths::store {
namespace {

struct Findings {
  const RawStmt* statement = nullptr;
  Query* query = nullptr;  // null unless there is exactly one SELECT
  List* relations = NIL;
  bool only_reads = true;
  bool depends_on_session = false;
};

void inspect(Node* node, Findings& findings) {
  if (IsA(node, Query)) {
    const Query* query = castNode(Query, node);
    findings.only_reads &= query->commandType == CMD_SELECT && query->rowMarks == NIL;
  } else if (IsA(node, RangeTblEntry)) {
    const RangeTblEntry* entry = castNode(RangeTblEntry, node);
    if (entry->rtekind == RTE_RELATION) {
      findings.relations = list_append_unique_oid(findings.relations, entry->relid);
    }
  } else if (IsA(node, Const)) {
    findings.depends_on_session |= pg::depends_on_session(*castNode(Const, node));
  }
}

// Makes an error's caret point into the query, and not into the statement that passed it.
void point_into_query(void* text) {
  const int position = geterrposition();
  if (position <= 0) return;
  errposition(0);
  internalerrposition(position);
  internalerrquery(static_cast<const char*>(text));
}

Findings analyze(char* text) {
  ErrorContextCallback callback{error_context_stack, point_into_query, text};
  error_context_stack = &callback;
  Findings findings;
  const List* statements = raw_parser(text, RAW_PARSE_DEFAULT);
  if (list_length(statements) == 1 && IsA(linitial_node(RawStmt, statements)->stmt, SelectStmt)) {
    RawStmt* statement = linitial_node(RawStmt, statements);
    findings.statement = statement;
    findings.query = parse_analyze_fixedparams(statement, text, nullptr, 0, nullptr);
    pg::walk_tree(findings.query, [&findings](Node* node) { inspect(node, findings); });
  }
  error_context_stack = callback.previous;
  return findings;
}

std::vector<Column> result_columns(const Query& query) {
  std::vector<Column> columns;
  for (int i = 0; i < list_length(query.targetList); ++i) {
    const TargetEntry* entry = list_nth_node(TargetEntry, query.targetList, i);
    if (entry->resjunk) continue;
    const auto* value = reinterpret_cast<const Node*>(entry->expr);
    Column& column = columns.emplace_back(Column{entry->resname, entry->resno, 0, 0, 0});
    pg::call([&] {
      column.type = exprType(value);
      column.typmod = exprTypmod(value);
      column.collation = exprCollation(value);
    });
  }
  return columns;
}

}  // namespace

EdgeQuery analyze_edge_query(std::string_view text, pg::CatalogWatch& watch) {
  std::string sql(text);
  const pg::ReadOnlyScope read_only;
  const Findings findings = pg::call([&] { return analyze(sql.data()); });
  if (findings.query == nullptr || !findings.only_reads) {
    throw Error(sqlstate::kInvalidParameterValue,
                "graph " + in_quotes(text) + " is not a single read-only query",
                "Pass one SELECT, without INTO, FOR UPDATE or a WITH that changes data.");
  }
  // The length is set only where a semicolon follows.
  const RawStmt& statement = *findings.statement;
  if (statement.stmt_len > 0) sql = sql.substr(statement.stmt_location, statement.stmt_len);

  watch.add_query(findings.query);
  EdgeQuery query;
  // The line break ends a closing comment.
  query.rows = {InvalidOid, "(" + sql + "\n)", "query", result_columns(*findings.query)};
  for (int i = 0; i < list_length(findings.relations); ++i) {
    query.relations.push_back(list_nth_oid(findings.relations, i));
  }
  // A backslash means what standard_conforming_strings says.
  query.depends_on_session = findings.depends_on_session || sql.find('\\') != std::string::npos;
  return query;
}

}  // namespace pg_paths::store
