#include "query/aql/aql_loops.h"

#include <cstdlib>
#include <utility>

#include "pg/sql_text.h"
#include "query/model/collections.h"
#include "query/paths/search_call.h"
#include "query/sql/sql.h"
#include "store/definition/resolve.h"

namespace pg_paths::query {
namespace {

using store::Direction;

// The children of a Search.
enum SearchPart : std::uint8_t { kWay, kMethod, kStart, kFinish };

std::optional<Direction> direction_of(const Syntax& node) {
  if (node.kind == Kind::kOutbound) return Direction::kOutbound;
  if (node.kind == Kind::kInbound) return Direction::kInbound;
  return node.kind == Kind::kAny ? std::optional(Direction::kAny) : std::nullopt;
}

std::string constant_text(Expressions& expressions, const Syntax& node, const std::string& what) {
  const Value value = expressions.lower(node);
  if (value.is(TEXTOID) && value.constant) return *value.constant;
  expressions.lowering().fail(
      node, sqlstate::kInvalidParameterValue,
      "invalid " + what + ": " + std::string(expressions.lowering().text_of(node)),
      "Give a string, as a literal or a parameter.");
}

Oid require_table(Expressions& expressions, const Syntax* schema, const Syntax& table) {
  const std::string name =
      table.kind == Kind::kVariable ? table.text : constant_text(expressions, table, "table name");
  const Oid relation = find_table(name, schema != nullptr ? find_schema(schema->text) : InvalidOid);
  if (OidIsValid(relation)) return relation;
  expressions.lowering().fail(table, sqlstate::kUndefinedTable,
                              "table " + in_quotes(name) + " does not exist",
                              "Put its schema on the search path, or before its name.");
}

Oid require_table(Expressions& expressions, const Syntax& table) {
  const std::size_t first = direction_of(table[0]) ? 1 : 0;
  return require_table(expressions, table.children.size() > first + 1 ? &table[first] : nullptr,
                       table.children.back());
}

std::shared_ptr<const store::Schema> resolve(Expressions& expressions, const Syntax& search) {
  if (const Syntax* graph = search.find(Kind::kGraph)) {
    return store::resolve_named_graph(constant_text(expressions, (*graph)[0], "graph name"));
  }
  std::vector<std::string> tables;
  for (const Syntax& table : search.children) {
    if (table.kind != Kind::kTable) continue;
    const std::optional<Direction> direction = direction_of(table[0]);
    tables.push_back((direction ? std::string(store::direction_name(*direction)) + " " : "") +
                     pg::qualified_relation(require_table(expressions, table)));
  }
  return store::resolve_unnamed_graph(sql::join(tables, ", "));
}

struct Options {
  std::optional<std::string> weight_attribute;
  double default_weight = 1;
  bool use_cache = true;
};

Options read_options(Expressions& expressions, const Syntax& search) {
  Options options;
  const Syntax* given = search.find(Kind::kOptions);
  if (given == nullptr) return options;
  const bool takes_weights = search[kMethod].kind != Kind::kKPaths;
  for (const Syntax& field : (*given)[0].children) {
    const Syntax& setting = field.children.back();
    const std::string name =
        &setting == &field[0] ? setting.text : constant_text(expressions, field[0], "option");
    const auto reject = [&](const char* hint) {
      expressions.lowering().fail(
          setting, sqlstate::kInvalidParameterValue,
          "invalid " + name + ": " + std::string(expressions.lowering().text_of(setting)), hint);
    };
    if (name == "useCache") {
      const std::string value = expressions.lower(setting).sql;
      if (value != "true" && value != "false") reject("Give true or false.");
      options.use_cache = value == "true";
    } else if (name == "weightAttribute" && takes_weights) {
      options.weight_attribute = constant_text(expressions, setting, name);
      if (options.weight_attribute->empty()) options.weight_attribute.reset();
    } else if (name == "defaultWeight" && takes_weights) {
      const Value value = expressions.lower(setting);
      if (!value.is_number() || !value.constant || value.constant->starts_with('-')) {
        reject("Give a number that is not negative, as a literal or a parameter.");
      }
      options.default_weight = std::strtod(value.constant.value_or("").c_str(), nullptr);
    } else {
      warn("unknown option " + in_quotes(name) + " is ignored",
           takes_weights ? "The options are weightAttribute, defaultWeight and useCache."
                         : "The only option of K_PATHS is useCache.");
    }
  }
  return options;
}

std::string weight_of(const ElementTable& table, const std::string& attribute) {
  std::vector<store::Column> columns;
  const Value value = table.read(attribute, "e", &columns).value_or(Value());
  if (value.is_number() || value.is(INTERVALOID) || value.is(JSONBOID)) return value.sql;
  return sql::cast("NULL", FLOAT8OID);
}

store::Rules make_rules(const GraphTables& graph, Direction direction, const Options& options) {
  store::Rules rules;
  if (options.weight_attribute) rules.default_weight = options.default_weight;
  for (std::size_t table = 0; table < graph.edges.size(); ++table) {
    store::WalkRule rule;
    if (options.weight_attribute)
      rule.weight = weight_of(*graph.edges[table], *options.weight_attribute);
    const Direction way = graph.schema->edge_tables[table].direction.value_or(direction);
    store::EdgeRules& walks = rules.edges.emplace_back();
    if (way != Direction::kInbound) walks.forward = rule;
    if (way != Direction::kOutbound) walks.reverse = rule;
  }
  return rules;
}

// The expression between IN and the direction.
const Syntax* find_hops(const Syntax& loop) {
  const Syntax& before_search = loop[loop.children.size() - 2];
  return before_search.kind != Kind::kName ? &before_search : nullptr;
}

void read_hops(Expressions& expressions, const Syntax* hops, search::Request& request) {
  const auto count = [&](std::size_t side) {
    if (hops == nullptr) return 1U;
    const Syntax& bound = hops->kind == Kind::kRange ? (*hops)[side] : *hops;
    return static_cast<std::uint32_t>(expressions.count(bound, "number of hops", graph::kMaxCount));
  };
  request.min_hops = count(0);
  request.max_hops = count(1);
  if (hops != nullptr && request.min_hops > *request.max_hops) {
    expressions.lowering().fail(*hops, sqlstate::kInvalidParameterValue,
                                "lower bound " + std::to_string(request.min_hops) +
                                    " is above upper bound " + std::to_string(*request.max_hops),
                                "Write the smaller number first.");
  }
}

search::Request make_request(Expressions& expressions, const Syntax& loop, Kind method,
                             std::optional<std::uint64_t> rows_needed) {
  const Syntax* hops = find_hops(loop);
  if (hops != nullptr && method != Kind::kKPaths) {
    expressions.lowering().fail(*hops, sqlstate::kSyntaxError,
                                "syntax error: expected OUTBOUND, INBOUND or ANY",
                                "Only K_PATHS takes a range of hops.");
  }
  if (loop[1].kind == Kind::kName && method != Kind::kShortestPath) {
    expressions.lowering().fail(loop[1], sqlstate::kSyntaxError,
                                "syntax error: expected one variable in this loop",
                                "Only SHORTEST_PATH has a second, for the edge.");
  }
  search::Request request;
  if (method == Kind::kAllShortestPaths) request.selector = search::Selector::kCheapestGroups;
  if (method == Kind::kKShortestPaths || method == Kind::kKPaths) request.count = rows_needed;
  if (method == Kind::kKPaths) {
    request.selector = search::Selector::kAny;
    read_hops(expressions, hops, request);
  }
  return request;
}

std::string end_id(Expressions& expressions, const Syntax& node) {
  Value end = expressions.lower(node);
  if (end.shape == Shape::kElement) {
    end = expressions.property(end, {Kind::kName, "_id", node.begin, node.end, 1, {}});
  }
  return "ARRAY[" + (end.is(TEXTOID) ? end.sql : sql::own("aql_id", {expressions.json(end)})) + "]";
}

// A row for each vertex of the path, with the edge that leads to it.
void loop_over_steps(Pipeline& pipeline, const Syntax& loop, const SearchPlan& search) {
  Expressions& expressions = pipeline.expressions;
  std::string lists = sql::builtin("unnest", {search.vertices.sql});
  std::string columns = expressions.lowering().new_name();
  expressions.declare(loop[0], element(columns, search.graph->vertices));
  if (loop[1].kind == Kind::kName) {
    const std::string edge = expressions.lowering().new_name();
    expressions.declare(loop[1], element(edge, search.graph->edges));
    lists +=
        ", " + sql::builtin("unnest", {sql::builtin("array_prepend", {"NULL", search.edges.sql})});
    columns += ", " + edge;
  }
  pipeline.select.join("ROWS FROM (" + lists + ")", columns);
}

}  // namespace

void lower_path_statement(Pipeline& pipeline, const Syntax& loop,
                          std::optional<std::uint64_t> rows_needed) {
  Expressions& expressions = pipeline.expressions;
  Lowering& lowering = expressions.lowering();
  const Syntax& search = loop.children.back();
  const Kind method = search[kMethod].kind;
  const std::string source = end_id(expressions, search[kStart]);
  const std::string target = end_id(expressions, search[kFinish]);
  const GraphTables& graph = lowering.catalog().add_graph(resolve(expressions, search));
  const Options options = read_options(expressions, search);

  const SearchCall call(lowering, graph);
  SearchPlan& plan = call.plan();
  plan.request = make_request(expressions, loop, method, rows_needed);
  plan.graphs.use_cache = options.use_cache;
  plan.graphs.rules = {
      make_rules(graph, direction_of(search[kWay]).value_or(Direction::kAny), options)};
  call.join_to(pipeline.select, source, target);

  if (method == Kind::kShortestPath) {
    loop_over_steps(pipeline, loop, plan);
  } else {
    Value path = call.path();
    if (method != Kind::kKShortestPaths) path.parts[Value::kCost] = {};
    expressions.declare(loop[0], std::move(path));
  }
  pipeline.select.keep_order();
}

bool loop_over_table(Pipeline& pipeline, const Syntax& name, const Syntax& source) {
  Expressions& expressions = pipeline.expressions;
  const auto is_unbound = [&](const Syntax& node) {
    return node.kind == Kind::kVariable && expressions.find(node.text) == nullptr;
  };
  Oid relation = InvalidOid;
  if (is_unbound(source) || (source.kind == Kind::kParameter && source.text.starts_with('@'))) {
    relation = require_table(expressions, nullptr, source);
  } else if (source.kind == Kind::kProperty && is_unbound(source[0])) {
    relation = require_table(expressions, &source[0], source[1]);
  } else {
    return false;
  }
  ElementTable& table = expressions.lowering().catalog().add_collection(relation);
  infer_ends(table);
  expressions.declare(name, pipeline.select.scan(table));
  return true;
}

void check_tables_exist(Expressions& expressions, const Syntax& with) {
  for (const Syntax& table : with.children) require_table(expressions, table);
}

}  // namespace pg_paths::query
