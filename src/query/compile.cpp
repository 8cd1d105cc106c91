#include "query/compile.h"

#include <array>
#include <utility>

#include "pg/guard.h"
#include "query/bind/expressions.h"
#include "query/paths/search_call.h"
#include "query/sql/printer.h"
#include "store/definition/resolve.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace pg_paths::query {
namespace {

void append_in_server_encoding(char32_t code_point, std::string& text) {
  std::array<unsigned char, MAX_UNICODE_EQUIVALENT_STRING + 1> bytes{};
  pg::call([&] { pg_unicode_to_server(code_point, bytes.data()); });
  text += reinterpret_cast<const char*>(bytes.data());
}

}  // namespace

std::unique_ptr<Plan> compile(const QueryText& query) {
  const Syntax tree = query.dialect.parse(query.text, append_in_server_encoding);
  auto plan = std::make_unique<Plan>(query.dialect.traits().documents);
  const GraphTables* graph =
      query.graph ? &plan->tables.add_graph(store::resolve_graph(*query.graph)) : nullptr;
  Lowering lowering(query.dialect, query.text, query.arguments, *plan, graph);
  Parameters parameters;
  Expressions expressions(lowering, parameters);

  sql::Printed printed = sql::print(query.dialect.lower_query(expressions, tree, query.row_type));
  plan->sql = std::move(printed.text);
  plan->parameters = parameters.take();
  for (SearchPlan& search : plan->searches) settle_outputs(search, printed.read_columns);
  return plan;
}

}  // namespace pg_paths::query
