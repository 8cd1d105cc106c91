#include "query/aql/aql_loops.h"

#include <cstdlib>
#include <utility>

#include "pg/sql_text.h"
#include "query/model/collections.h"
#include "query/model/warning.h"
#include "query/paths/path_join.h"
#include "query/sql/sql.h"
#include "store/definition/resolve.h"

namespace pg_paths::query::aql {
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
  std::string tables;
  for (const Syntax& table : search.children) {
    if (table.kind != Kind::kTable) continue;
    const std::optional<Direction> direction = direction_of(table[0]);
    if (!tables.empty()) tables += ", ";
    tables += (direction ? std::string(store::direction_name(*direction)) + " " : "") +
              pg::qualified_relation(require_table(expressions, table));
  }
  return store::resolve_unnamed_graph(tables);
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
      const Sql value = expressions.lower(setting).sql;
      if (!value.is_true() && !value.is_false()) reject("Give true or false.");
      options.use_cache = value.is_true();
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

// Any number of edges. The direction of a listed table takes the place of the statement's.
PatternElement make_steps(Lowering& lowering, BoundPattern& pattern, const Syntax& search,
                          const Options& options) {
  PatternElement edge{Kind::kEdge, &search, lowering.new_hidden_name(), pattern.graph->edges};
  const Direction direction = direction_of(search[kWay]).value_or(Direction::kAny);
  for (const store::EdgeTable& table : pattern.graph->schema->edge_tables) {
    edge.directions.push_back(table.direction.value_or(direction));
  }
  if (options.weight_attribute) {
    const Syntax* weight =
        pattern.keep(made_node(Kind::kProperty, search,
                               {made_leaf(Kind::kVariable, search, edge.name),
                                made_leaf(Kind::kName, search, *options.weight_attribute)}));
    edge.cost = Condition{weight, {{edge.name, Role::kEdge, edge.tables}}};
    edge.odd_weights.default_weight = options.default_weight;
  }
  PatternElement steps{Kind::kGroup, &search};
  steps.parts.push_back(std::move(edge));
  steps.min = 0;
  steps.max.reset();
  return steps;
}

// The expression between IN and the direction.
const Syntax* find_hops(const Syntax& loop) {
  const Syntax& before_search = loop[loop.children.size() - 2];
  return before_search.kind != Kind::kName ? &before_search : nullptr;
}

void read_hops(Expressions& expressions, const Syntax* hops, PatternElement& steps) {
  const auto count = [&](std::size_t side) {
    if (hops == nullptr) return 1U;
    const Syntax& bound = hops->kind == Kind::kRange ? (*hops)[side] : *hops;
    return static_cast<std::uint32_t>(expressions.count(bound, "number of hops", graph::kMaxCount));
  };
  steps.min = count(0);
  steps.max = count(1);
  if (hops != nullptr && steps.min > *steps.max) {
    expressions.lowering().fail(*hops, sqlstate::kInvalidParameterValue,
                                "lower bound " + std::to_string(steps.min) +
                                    " is above upper bound " + std::to_string(*steps.max),
                                "Write the smaller number first.");
  }
}

search::Request make_request(Expressions& expressions, const Syntax& loop, Kind method) {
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
  if (method == Kind::kKShortestPaths || method == Kind::kKPaths) request.count.reset();
  if (method == Kind::kKPaths) request.selector = search::Selector::kAny;
  return request;
}

Sql end_id(Expressions& expressions, const Syntax& node) {
  Value end = expressions.lower(node);
  if (end.shape == Shape::kElement) end = expressions.property(end, "_id");
  return sql::array({end.is(TEXTOID) ? end.sql : sql::own("aql_id", {expressions.json(end)})},
                    TEXTOID);
}

// A row for each vertex of the path, with the edge that leads to it.
void loop_over_steps(Pipeline& pipeline, const Syntax& loop, const GraphTables& graph,
                     const JoinedPaths& paths) {
  sql::Fragments lists{sql::builtin("unnest", {paths.vertices})};
  if (loop[1].kind == Kind::kName) {
    lists.push_back(
        sql::builtin("unnest", {sql::builtin("array_prepend", {Sql::null(), paths.edges})}));
  }
  const sql::Fragments step =
      pipeline.rows.call("ROWS FROM (" + sql::join(lists, ", ") + ")", lists.size());
  pipeline.expressions.declare(loop[0], element(step[0], graph.vertices));
  if (step.size() > 1) pipeline.expressions.declare(loop[1], element(step[1], graph.edges));
}

}  // namespace

void lower_path_statement(Pipeline& pipeline, const Syntax& loop, Clauses following) {
  Expressions& expressions = pipeline.expressions;
  Lowering& lowering = expressions.lowering();
  const Syntax& search = loop.children.back();
  const Kind method = search[kMethod].kind;
  const Sql source = end_id(expressions, search[kStart]);
  const Sql target = end_id(expressions, search[kFinish]);
  const GraphTables& graph = lowering.tables().add_graph(resolve(expressions, search));
  const Options options = read_options(expressions, search);

  BoundPattern pattern{&graph, {{}, graph.vertices, {}, source}, {{}, graph.vertices, {}, target}};
  pattern.request = make_request(expressions, loop, method);
  pattern.use_cache = options.use_cache;
  pattern.shows_cost = method == Kind::kKShortestPaths;
  PatternElement& steps =
      pattern.between.emplace_back(make_steps(lowering, pattern, search, options));
  if (method == Kind::kKPaths) read_hops(expressions, find_hops(loop), steps);

  if (method == Kind::kShortestPath) {
    loop_over_steps(pipeline, loop, graph, join_paths(pipeline, pattern, {}));
  } else {
    pattern.path_name = &loop[0];
    join_paths(pipeline, pattern, following);
  }
  pipeline.rows.keep_order();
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
  ElementTable& table = expressions.lowering().tables().add_collection(relation);
  infer_ends(table);
  expressions.declare(name, pipeline.scan(table));
  return true;
}

void check_tables_exist(Expressions& expressions, const Syntax& with) {
  for (const Syntax& table : with.children) require_table(expressions, table);
}

}  // namespace pg_paths::query::aql
