#include "query/aql/aql_loops.h"

#include <algorithm>
#include <map>
#include <utility>

#include "pg/sql_text.h"
#include "query/aql/aql_options.h"
#include "query/model/collections.h"
#include "query/paths/path_join.h"
#include "query/pattern/placement.h"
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
  std::map<Oid, std::optional<Direction>> directions;
  for (const Syntax& table : search.children) {
    if (table.kind != Kind::kTable) continue;
    const Oid relation = require_table(expressions, table);
    const std::optional<Direction> direction = direction_of(table[0]);
    const std::optional<Direction> walked = direction ? direction : direction_of(search[kWay]);
    const auto [known, is_new] = directions.emplace(relation, walked);
    if (known->second != walked) {
      expressions.lowering().fail(table, sqlstate::kInvalidParameterValue,
                                  "table " + in_quotes(describe_table(relation)->bare_name) +
                                      " is listed with two directions",
                                  "List it once, with ANY for both directions.");
    }
    if (!is_new) continue;
    if (!tables.empty()) tables += ", ";
    tables += (direction ? std::string(store::direction_name(*direction)) + " " : "") +
              pg::qualified_relation(relation);
  }
  return store::resolve_unnamed_graph(tables);
}

void check_weight_attribute(Lowering& lowering, const GraphTables& graph, const std::string& name) {
  const auto has_it = [&](const ElementTable* table) {
    const Value value = table->read(name, sql::kTableAlias).value_or(Value());
    return value.is_number() || value.is(INTERVALOID) || value.is(JSONBOID);
  };
  if (std::any_of(graph.edges.begin(), graph.edges.end(), has_it)) return;
  lowering.warn_once("no edge table has the weightAttribute " + in_quotes(name) + " as a number",
                     "Each edge weighs the defaultWeight. Name a column of a numeric type.");
}

// Any number of edges. The direction of a listed table takes the place of the statement's.
PatternElement make_steps(Lowering& lowering, BoundPattern& pattern, const Syntax& search,
                          const SearchOptions& options) {
  PatternElement edge{Kind::kEdge, &search, lowering.new_hidden_name(), pattern.graph->edges};
  const Direction direction = direction_of(search[kWay]).value_or(Direction::kAny);
  for (const store::EdgeTable& table : pattern.graph->schema->edge_tables) {
    edge.directions.push_back(table.direction_given(direction));
  }
  const bool is_traversal = search[kMethod].kind == Kind::kTraversal;
  const bool is_weighted =
      is_traversal ? options.order == Order::kWeighted : !options.weight_attribute.empty();
  if (is_weighted) {
    Syntax weight = made_node(Kind::kNull, search);
    if (!options.weight_attribute.empty()) {
      check_weight_attribute(lowering, *pattern.graph, options.weight_attribute);
      weight = made_node(Kind::kProperty, search,
                         {made_leaf(Kind::kVariable, search, edge.name),
                          made_leaf(Kind::kName, search, options.weight_attribute)});
    }
    edge.cost = Condition{pattern.keep(std::move(weight)), {{edge.name, Role::kEdge, edge.tables}}};
    edge.weight_policy.default_weight = options.default_weight;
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
                                "Only K_PATHS and traversals take a range of hops.");
  }
  if (loop[1].kind == Kind::kName && loop[2].kind == Kind::kName) {
    expressions.lowering().fail(loop[2], sqlstate::kSyntaxError,
                                "syntax error: expected at most two variables in this loop",
                                "Only a traversal has a third, for the path.");
  }
  if (loop[1].kind == Kind::kName && method != Kind::kShortestPath) {
    expressions.lowering().fail(loop[1], sqlstate::kSyntaxError,
                                "syntax error: expected one variable in this loop",
                                "Only SHORTEST_PATH and traversals have a second, for the edge.");
  }
  search::Request request;
  if (method == Kind::kAllShortestPaths) request.selector = search::Selector::kCheapestGroups;
  if (method == Kind::kKShortestPaths || method == Kind::kKPaths) request.count.reset();
  if (method == Kind::kKPaths) request.selector = search::Selector::kAny;
  return request;
}

void name_end(Expressions& expressions, const Syntax& node, PatternEnd& end) {
  Value id = expressions.lower(node);
  if (id.shape == Shape::kElement) id = expressions.property(id, "_id");
  end.ids =
      sql::array({id.is(TEXTOID) ? id.sql : sql::own("aql_id", {expressions.json(id)})}, TEXTOID);
  end.ids_text = expressions.lowering().text_of(node);
}

// The search may be able to test the FILTERs that follow at once.
void take_filters(BoundPattern& pattern, Clauses& following) {
  for (; following[0].kind == Kind::kWhere; following = following.subspan(1)) {
    split_conjunction(following[0][0], pattern.on_results);
  }
}

// Of each table, by the name that its documents have.
std::vector<std::string> find_collections(Expressions& expressions, const ElementTables& tables,
                                          const CollectionNames& given) {
  std::vector<std::string> found;
  for (const std::string& name : given.names) {
    const auto known = std::find_if(tables.begin(), tables.end(), [&](const ElementTable* table) {
      return table->collection == name || table->label == name || table->collection == folded(name);
    });
    if (known != tables.end()) {
      found.push_back((*known)->collection);
      continue;
    }
    const std::optional<Oid> schema = tables.front()->documents_schema;
    const bool exists =
        schema && (OidIsValid(find_table(name, *schema)) || OidIsValid(find_table(name)));
    if (!exists) {
      expressions.lowering().fail(
          *given.place, sqlstate::kInvalidParameterValue,
          "collection " + in_quotes(name) + " is not in the graph",
          "Name edge tables in edgeCollections, and vertex tables in vertexCollections.");
    }
    found.push_back(name);
  }
  return found;
}

void restrict_collections(Expressions& expressions, BoundPattern& pattern, PatternElement& edge,
                          const SearchOptions& options) {
  const GraphTables& graph = *pattern.graph;
  if (const auto names = find_collections(expressions, graph.edges, options.edge_collections);
      !names.empty()) {
    std::erase_if(edge.tables, [&](const ElementTable* table) {
      return std::find(names.begin(), names.end(), table->collection) == names.end();
    });
  }
  // The start may be of any collection.
  const std::string entered = expressions.lowering().new_hidden_name();
  Syntax any;
  for (const std::string& name :
       find_collections(expressions, graph.vertices, options.vertex_collections)) {
    const Syntax& place = *options.vertex_collections.place;
    Syntax test = made_node(
        Kind::kCall, place,
        {made_leaf(Kind::kName, place, "IS_SAME_COLLECTION"), made_leaf(Kind::kString, place, name),
         made_leaf(Kind::kVariable, place, entered)});
    any = any.children.empty() ? std::move(test)
                               : made_node(Kind::kOr, place, {std::move(any), std::move(test)});
  }
  if (any.children.empty()) return;
  edge.conditions.push_back(
      {pattern.keep(std::move(any)), {{entered, Role::kEntered, graph.vertices}}});
}

// `FILTER v._id == id` tells the traversal where it is going.
void find_target(Expressions& expressions, BoundPattern& pattern) {
  for (const Syntax* condition : pattern.on_results) {
    for (std::size_t side = 0; condition->kind == Kind::kEqual && side < 2; ++side) {
      const Syntax& id = (*condition)[side];
      const Syntax& other = (*condition)[1 - side];
      if (id.kind != Kind::kProperty || id[1].text != "_id" || id[0].kind != Kind::kVariable ||
          id[0].text != pattern.target.names.front() || !own_variables(pattern, other).empty()) {
        continue;
      }
      const Value value = expressions.lower(other);
      const bool is_id = value.constant ? value.constant->find('/') != std::string::npos
                                        : other.kind == Kind::kProperty && other[1].text == "_id";
      if (!value.is(TEXTOID) || !is_id) continue;
      const bool are_ids_whole =
          std::all_of(pattern.graph->vertices.begin(), pattern.graph->vertices.end(),
                      [](const ElementTable* table) {
                        return table->rows != nullptr || table->documents_schema;
                      });
      if (are_ids_whole) return name_end(expressions, other, pattern.target);
    }
  }
}

void make_traversal(Expressions& expressions, const Syntax& loop, const SearchOptions& options,
                    BoundPattern& pattern) {
  search::Request& request = pattern.request;
  request.count.reset();
  if (options.order == Order::kDepthFirst) request.selector = search::Selector::kAny;
  if (options.order != Order::kWeighted) request.objective = search::Objective::kHops;
  if (options.unique_vertices == Uniqueness::kNone) {
    request.mode =
        options.unique_edges == Uniqueness::kNone ? search::Mode::kWalk : search::Mode::kTrail;
  }
  pattern.traversal = options.unique_vertices == Uniqueness::kGlobal ? search::Visits::kOnce
                                                                     : search::Visits::kByMode;
  pattern.shows_running_costs = true;
  restrict_collections(expressions, pattern, pattern.between[0].parts[0], options);

  {
    // The search defines its target without this check.
    const Expressions::Block trial(expressions);
    expressions.declare(loop[0], {});
  }
  pattern.target.names = {loop[0].text};
  pattern.variables.emplace_back(loop[0].text, pattern.graph->vertices);
  if (loop[1].kind == Kind::kName) {
    pattern.last_edge_name = &loop[1];
    pattern.variables.emplace_back(loop[1].text, pattern.graph->edges);
    if (loop[2].kind == Kind::kName) pattern.path_name = &loop[2];
  }
  if (const Syntax* prune = loop.children.back().find(Kind::kPrune)) {
    pattern.prune = &prune->children.back();
    if (prune->children.size() > 1) {
      pattern.prune_name = &(*prune)[0];
      pattern.variables.emplace_back((*prune)[0].text, ElementTables());
    }
  }
  find_target(expressions, pattern);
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

void lower_search(Pipeline& pipeline, const Syntax& loop, Clauses& following) {
  Expressions& expressions = pipeline.expressions;
  Lowering& lowering = expressions.lowering();
  const Syntax& search = loop.children.back();
  const Kind method = search[kMethod].kind;
  BoundPattern pattern{nullptr};
  name_end(expressions, search[kStart], pattern.source);
  if (method != Kind::kTraversal) name_end(expressions, search[kFinish], pattern.target);
  const GraphTables& graph = lowering.tables().add_graph(resolve(expressions, search));
  const SearchOptions options = read_options(expressions, search, method);

  pattern.graph = &graph;
  pattern.source.tables = pattern.target.tables = graph.vertices;
  pattern.use_cache = options.use_cache;
  pattern.path_is_object = true;
  pattern.shows_cost = method == Kind::kKShortestPaths;
  pattern.warns_of_missing_ends = method == Kind::kKPaths;
  if (method != Kind::kTraversal) pattern.request = make_request(expressions, loop, method);
  PatternElement& steps =
      pattern.between.emplace_back(make_steps(lowering, pattern, search, options));
  if (method == Kind::kKPaths || method == Kind::kTraversal) {
    read_hops(expressions, find_hops(loop), steps);
  }

  if (method == Kind::kShortestPath) {
    loop_over_steps(pipeline, loop, graph, join_paths(pipeline, pattern, {}));
  } else {
    take_filters(pattern, following);
    if (method == Kind::kTraversal) {
      make_traversal(expressions, loop, options, pattern);
    } else {
      pattern.path_name = &loop[0];
    }
    join_paths(pipeline, pattern, following);
  }
  pipeline.rows.keep_order();
}

std::optional<Oid> named_table(Expressions& expressions, const Syntax& source) {
  const auto is_unbound = [&](const Syntax& node) {
    return node.kind == Kind::kVariable && expressions.find(node.text) == nullptr;
  };
  if (is_unbound(source) || (source.kind == Kind::kParameter && source.text.starts_with('@'))) {
    return require_table(expressions, nullptr, source);
  }
  if (source.kind != Kind::kProperty || !is_unbound(source[0])) return std::nullopt;
  return require_table(expressions, &source[0], source[1]);
}

Value scan_table(Pipeline& pipeline, Oid relation) {
  ElementTable& table = pipeline.expressions.lowering().tables().add_collection(relation);
  infer_ends(table);
  return pipeline.scan(table);
}

void check_tables_exist(Expressions& expressions, const Syntax& with) {
  for (const Syntax& table : with.children) require_table(expressions, table);
}

}  // namespace pg_paths::query::aql
