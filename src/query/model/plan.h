#pragma once

// What a query is compiled to: one SQL statement, and the searches that the statement calls. This
// folder holds all that the compiler and the running query both need to know.

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "query/model/elements.h"
#include "search/core/request.h"
#include "search/pattern/pattern.h"
#include "store/model/open_graph.h"

namespace pg_paths::query {

// A search::Pattern::Node before its graph is open.
struct PatternNode {
  search::Pattern::Kind kind;
  std::optional<std::size_t> rules{};
  std::vector<search::Pattern::Element> parts{};
  std::uint32_t min = 0;
  std::optional<std::uint32_t> max{};
  std::optional<std::size_t> named_by{};  // the argument that lists the vertices that may pass
};

// Something that a search can return. It is computed only if the statement reads it.
struct Output {
  sql::ColumnId column{};
  bool is_read = false;

  Sql value() const { return Sql::column(column); }
};

struct SearchPlan {
  // A parameter of some rules whose value the statement computes.
  struct Argument {
    std::size_t position;
    std::size_t rules;
    std::size_t parameter;
  };

  struct Variable {
    search::Pattern::Element element;
    bool is_edge;
    Output references;
  };

  const GraphTables* graph = nullptr;
  store::GraphRequest graphs;
  search::Request request;           // without its ends
  std::vector<PatternNode> pattern;  // empty for any number of steps by the first rules
  bool ends_are_ids = false;         // `table/key` strings, and not references
  std::vector<Argument> arguments;
  std::size_t argument_count = 0;  // with those of the pattern's nodes

  Output source;
  Output target;
  Output hops;
  Output cost;
  Output vertices;
  Output edges;
  std::vector<Variable> variables;
};

struct Plan {
  explicit Plan(DocumentStyle style) : tables(style) {}

  std::string sql;
  std::vector<store::Parameter> parameters;
  QueryTables tables;
  std::deque<SearchPlan> searches;
};

}  // namespace pg_paths::query
