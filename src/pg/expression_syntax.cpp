#include "pg/expression_syntax.h"

#include <utility>

#include "base/error.h"
#include "pg/guard.h"

extern "C" {
#include "parser/parser.h"
}

namespace pg_paths::pg {
namespace {

// PL/pgSQL's grammar for an expression is a whole SELECT without the keyword.
bool is_bare_expression(const SelectStmt& select) {
  if (list_length(select.targetList) != 1) return false;
  const ResTarget* target = linitial_node(ResTarget, select.targetList);
  const bool is_star =
      IsA(target->val, ColumnRef) && IsA(llast(castNode(ColumnRef, target->val)->fields), A_Star);
  return !is_star && target->name == nullptr && select.distinctClause == NIL &&
         select.fromClause == NIL && select.whereClause == nullptr && select.groupClause == NIL &&
         select.havingClause == nullptr && select.windowClause == NIL && select.sortClause == NIL &&
         select.limitCount == nullptr && select.limitOffset == nullptr &&
         select.lockingClause == NIL;
}

}  // namespace

void check_expression_syntax(const std::string& expression, std::string_view role) {
  constexpr const char* kHint = "Pass exactly one SQL expression, such as 'length / speed'.";
  // The server parses it in one step that no cancel can stop.
  constexpr std::size_t kMostBytes = std::size_t{4} << 20U;
  if (expression.size() > kMostBytes) {
    throw Error(sqlstate::kProgramLimitExceeded, std::string(role) + " is longer than 4 MB",
                "Put long lists of values in a table, and read that with a sub-select.");
  }
  const List* statements = NIL;
  try {
    statements = call([&] { return raw_parser(expression.c_str(), RAW_PARSE_PLPGSQL_EXPR); });
  } catch (const ServerError& error) {
    ErrorData* data = error.data();
    // A calling function will have taken the position for one in its own query.
    if (data->cursorpos > 0) data->internalpos = std::exchange(data->cursorpos, 0);
    if (data->internalpos > 0) {
      data->internalquery =
          call([&] { return MemoryContextStrdup(data->assoc_context, expression.c_str()); });
      if (data->hint == nullptr) data->hint = const_cast<char*>(kHint);
    }
    throw;
  }
  check_interrupts();
  if (!is_bare_expression(*castNode(SelectStmt, linitial_node(RawStmt, statements)->stmt))) {
    throw Error(sqlstate::kSyntaxError,
                std::string(role) + " " + in_quotes(expression) + " is not a single expression",
                kHint);
  }
}

}  // namespace pg_paths::pg
