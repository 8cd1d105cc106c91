#include "query/gql/graph_functions.h"

#include <algorithm>
#include <array>

#include "query/gql/gql_expressions.h"
#include "query/gql/labels.h"
#include "query/gql/semantics.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

constexpr const char* kElement = "a vertex or an edge";

void require_kind(const Value& value, bool is_edge) {
  if (value.shape == Shape::kElement && !value.tables.empty() &&
      value.tables.front()->is_edge() != is_edge) {
    fail_type(is_edge ? "an edge" : "a vertex", value);
  }
}

Value type(Expressions& expressions, Values& arguments) {
  if (semantics(expressions).rejects_wrong_types) require_kind(arguments[0], true);
  return label_of(expressions, arguments[0]);
}

Value labels(Expressions& expressions, Values& arguments) {
  return labels_of(expressions, arguments[0]);
}

// The table's label, or whatever else tells it from the others.
std::string unique_name(const ElementTable& table, const QueryTables& tables) {
  if (table.rows == nullptr)
    return tables.all().size() > 1 ? "vertex" + std::to_string(table.space) : "";
  const auto count = [&](auto is_same) {
    return std::count_if(tables.all().begin(), tables.all().end(), [&](const ElementTable& other) {
      return other.rows != nullptr && is_same(other);
    });
  };
  if (!table.label.empty() &&
      count([&](const auto& other) { return other.label == table.label; }) == 1) {
    return table.label;
  }
  const auto has_name = [&](const auto& other) {
    return other.rows->name == table.rows->name || other.label == table.rows->name;
  };
  return table.rows->name + (count(has_name) == 1 ? "" : "#" + std::to_string(table.number));
}

Value element_id(Expressions& expressions, Values& arguments) {
  const Value& element = arguments[0];
  if (element.shape != Shape::kElement) {
    const Sql document = expected(element, kElement);
    return scalar(sql::infix(sql::infix(sql::infix(document, "->>", "'_label'"), "||", "'/'"), "||",
                             sql::infix(document, "->>", "'_id'")),
                  TEXTOID);
  }
  const auto in_table = [&](const ElementTable& table) {
    const Sql prefix = sql::name_as_text(unique_name(table, expressions.lowering().tables()) + "/");
    if (!table.is_edge()) {
      return sql::infix(prefix, "||", sql::own("locator", {expressions.reference(element)}));
    }
    // An edge without a key is known by where its row is.
    const Sql key =
        table.key.empty()
            ? sql::builtin("split_part",
                           {sql::own("locator", {expressions.reference(element)}), "'{'", "1"})
            : sql::cast(expressions.property(in_one_table(expressions, element, table), "_id").sql,
                        TEXTOID);
    return sql::infix(prefix, "||", key);
  };
  return scalar(for_each_table(element, TEXTOID, in_table), TEXTOID);
}

Value id(Expressions& expressions, Values& arguments) {
  const Value& element = arguments[0];
  if (!expressions.dialect().traits().has_unique_ids) return expressions.property(element, "_id");
  const GraphTables& graph = expressions.lowering().graph();
  const auto has_unique_keys = [](const ElementTables& tables) {
    return tables.size() == 1 && !tables.front()->key.empty();
  };
  const bool is_edge = !element.tables.empty() && element.tables.front()->is_edge();
  return has_unique_keys(is_edge ? graph.edges : graph.vertices)
             ? expressions.property(element, "_id")
             : element_id(expressions, arguments);
}

template <std::size_t End>
Value end_vertex(Expressions& expressions, Values& arguments) {
  const Value& edge = arguments[0];
  if (edge.is_null()) return {};
  require_kind(edge, true);
  if (edge.is(JSONBOID)) {
    throw Error(sqlstate::kFeatureNotSupported,
                "the end of an edge that has been among values of other kinds is not supported",
                "Keep edges in a list of their own, or in a map.");
  }
  if (edge.shape != Shape::kElement) fail_type("an edge", edge);
  const GraphTables& graph = expressions.lowering().graph();
  ElementTables all;
  const auto in_table = [&](const ElementTable& table) {
    const auto position = std::find(graph.edges.begin(), graph.edges.end(), &table);
    const store::EdgeTable& stored = graph.schema->edge_tables.at(position - graph.edges.begin());
    const ElementTables vertices = graph.in_space((End == 0 ? stored.source : stored.target).space);
    const Value key =
        expressions.property(in_one_table(expressions, edge, table), End == 0 ? "_from" : "_to");
    sql::Fragments choices;
    for (ElementTable* candidate : vertices) {
      if (std::find(all.begin(), all.end(), candidate) == all.end()) all.push_back(candidate);
      Sql reference = candidate->reference_to(key);
      if (candidate->rows == nullptr && candidate->has_key_spellings) {
        reference = expressions.respelled(element(reference, {candidate}));
      }
      // Where tables share their keys, the vertex is in the one that has a row for it.
      const auto exists = [&] {
        return sql::is_not_null(expressions.json(element(reference, {candidate})));
      };
      choices.push_back(vertices.size() == 1 ? reference : sql::when(exists(), reference));
    }
    return sql::coalesce(choices);
  };
  const Sql reference = for_each_table(edge, TEXTOID, in_table);
  return element(reference, std::move(all));
}

Value properties(Expressions& expressions, Values& arguments) {
  if (arguments[0].shape == Shape::kMap) return arguments[0];
  return scalar(properties_of(expressions, arguments[0]), JSONBOID);
}

Value keys(Expressions& expressions, Values& arguments) {
  const Value& owner = arguments[0];
  return list(sql::own("keys", {owner.shape == Shape::kMap ? owner.sql
                                                           : properties_of(expressions, owner)}),
              scalar({}, TEXTOID));
}

// Whether `kind` holds between each two of the arguments.
template <Kind Relation>
Value pairwise(Expressions& expressions, Values& arguments) {
  sql::Fragments tests;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      tests.push_back(expressions.apply(Relation, arguments[j], arguments[i]).sql);
    }
  }
  return boolean(sql::all_of(tests));
}

constexpr auto kFunctions = std::to_array<SpecialFunction>({
    {"all_different", 2, kAnyNumber, pairwise<Kind::kNotEqual>},
    {"element_id", 1, 1, id},
    {"elementId", 1, 1, element_id},
    {"endNode", 1, 1, end_vertex<1>},
    {"id", 1, 1, id},
    {"keys", 1, 1, keys},
    {"labels", 1, 1, labels},
    {"properties", 1, 1, properties},
    {"same", 2, kAnyNumber, pairwise<Kind::kEqual>},
    {"startNode", 1, 1, end_vertex<0>},
    {"type", 1, 1, type},
});

// What only ties rows into a graph: the added properties, and columns in their style that hold
// keys, ends or labels.
Sql structural_names(const ElementTables& tables) {
  std::vector<std::string> names{"_id", "_label", "_from", "_to"};
  const auto add = [&](const store::Column& column) {
    if (column.name.starts_with('_') &&
        std::find(names.begin(), names.end(), column.name) == names.end()) {
      names.push_back(column.name);
    }
  };
  for (const ElementTable* table : tables) {
    std::for_each(table->key.begin(), table->key.end(), add);
    for (const ElementTable::End& end : table->ends) add(end.column);
    if (table->label_column) add(*table->label_column);
  }
  sql::Fragments texts(names.size());
  std::transform(names.begin(), names.end(), texts.begin(), sql::name_as_text);
  return sql::array(texts, TEXTOID);
}

}  // namespace

FunctionTable graph_functions() {
  return {kFunctions, {}};
}

Sql properties_of(Expressions& expressions, const Value& owner) {
  const bool has_fields = owner.shape == Shape::kElement || owner.shape == Shape::kMap;
  Sql json = has_fields ? expressions.json(owner) : expected(owner, "a vertex, an edge or a map");
  if (!semantics(expressions).hides_added_properties || owner.shape == Shape::kMap) return json;
  ElementTables tables = owner.tables;
  if (owner.shape != Shape::kElement) {
    for (ElementTable& table : expressions.lowering().tables().all()) tables.push_back(&table);
  }
  return sql::own("properties", {json, structural_names(tables)});
}

}  // namespace pg_paths::query::gql
