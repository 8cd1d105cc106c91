#pragma once

// The benchmark's side of the server: its schema, its tables and timed statements.

#include <functional>
#include <map>
#include <string>

#include "graphs/edge_list.h"
#include "support/connection.h"
#include "timing.h"

namespace pg_paths::bench {

// To the server that the PG* environment names, with the benchmark's schema first on the path.
// `conninfo` may name another.
client::Connection connect(const std::string& conninfo = "");

// Drops and creates a table (id, source, target, cost) with a primary key.
void create_edge_table(client::Connection& connection, const std::string& table);

// The first `count` edges as input for COPY.
std::string copy_text(const EdgeList& graph, std::size_t count);

// Fills, indexes and vacuums a table, unless it is marked as holding just these edges.
void load_edges(client::Connection& connection, const std::string& table, const EdgeList& graph);
void mark_as_loaded(client::Connection& connection, const std::string& table,
                    const EdgeList& graph);
void mark_as_changed(client::Connection& connection, const std::string& table);

// Defines a named graph anew, so that nothing of it is cached.
void recreate_graph(client::Connection& connection, const std::string& graph,
                    const std::string& edge_table, const std::string& vertex_table = "");
void drop_graph(client::Connection& connection, const std::string& graph);

// Loads the graph and its costs into the cache.
void warm_graph(client::Connection& connection, const std::string& graph);

// What the view path_cache reports for the graph.
double cached_bytes(client::Connection& connection, const std::string& graph);

bool has_shared_image(client::Connection& connection, const std::string& graph);

// New values, by the position of each edge.
using CostChanges = std::map<std::size_t, std::int32_t>;
void update_edges(client::Connection& connection, const std::string& table,
                  const std::string& column, const CostChanges& changes);

struct Query {
  std::string sql;
  std::function<client::Parameters(std::size_t question)> parameters;
  std::function<Answer(const client::Result&, std::size_t question)> answer;
};

// Each has a connection of its own, and times a call from sending it until all rows have arrived.
Contender prepared(Query query);
Contender prepared_peer(Query query, double timeout_seconds);
Contender unprepared(Query query);

// The same on a given connection. A call that reaches the timeout has no answer.
Contender prepared_on(client::Connection connection, Query query);
Contender prepared_with_timeout(client::Connection connection, Query query, double milliseconds);
Trial time_unprepared(client::Connection& connection, const Query& query, std::size_t question);

// Unprepared, on a new connection for each call. Connecting is not timed.
Contender on_new_connections(Query query);

// Every value of the result that is not NULL, row by row.
Answer all_values(const client::Result& result, std::size_t question);

}  // namespace pg_paths::bench
