#include "database.h"

#include <zlib.h>

#include <iostream>
#include <memory>
#include <utility>

namespace pg_paths::bench {
namespace {

constexpr std::string_view kQueryCanceled = "57014";

template <typename Element>
std::string checksum(const std::vector<Element>& elements) {
  return std::to_string(crc32_z(0, reinterpret_cast<const Bytef*>(elements.data()),
                                elements.size() * sizeof(Element)));
}

std::string fingerprint(const EdgeList& graph) {
  return checksum(graph.keys) + " " + checksum(graph.edges);
}

template <typename Execute>
Trial time_query(const Query& query, std::size_t question, const Execute& execute) {
  const client::Parameters parameters = query.parameters(question);
  const Stopwatch watch;
  const client::Result result = execute(parameters);
  const double milliseconds = watch.milliseconds();
  return {milliseconds, query.answer(result, question)};
}

Contender run_prepared(client::Connection connection, Query query) {
  return [shared = std::make_shared<client::Connection>(std::move(connection)),
          query = std::move(query)](std::size_t question) {
    return time_query(query, question, [&](const client::Parameters& parameters) {
      return shared->execute_prepared("timed", parameters);
    });
  };
}

}  // namespace

Trial time_unprepared(client::Connection& connection, const Query& query, std::size_t question) {
  return time_query(query, question, [&](const client::Parameters& parameters) {
    return connection.execute(query.sql, parameters);
  });
}

Contender prepared_on(client::Connection connection, Query query) {
  connection.prepare("timed", query.sql);
  return run_prepared(std::move(connection), std::move(query));
}

client::Connection connect(const std::string& conninfo) {
  return client::Connection(
      conninfo + " options='-c search_path=paths_bench,public -c client_min_messages=warning'");
}

void create_edge_table(client::Connection& connection, const std::string& table) {
  connection.execute("DROP TABLE IF EXISTS " + table + "; CREATE TABLE " + table +
                     " (id bigint PRIMARY KEY, source bigint NOT NULL, target bigint NOT NULL,"
                     " cost integer NOT NULL)");
}

std::string copy_text(const EdgeList& graph, std::size_t count) {
  std::string text;
  const auto put = [&](auto value, char end) { text.append(std::to_string(value)).push_back(end); };
  for (std::size_t position = 0; position < count; ++position) {
    const Edge& edge = graph.edges[position];
    put(position + 1, '\t');
    put(graph.keys[edge.source], '\t');
    put(graph.keys[edge.target], '\t');
    put(edge.cost, '\n');
  }
  return text;
}

void load_edges(client::Connection& connection, const std::string& table, const EdgeList& graph) {
  const auto mark =
      connection.execute("SELECT obj_description(to_regclass($1), 'pg_class')", {table});
  if (mark.text() == fingerprint(graph)) return;

  std::cerr << "Loading " << graph.name << " into " << table << '\n';
  connection.execute("BEGIN");
  create_edge_table(connection, table);
  connection.copy_in("COPY " + table + " FROM STDIN (FREEZE)",
                     copy_text(graph, graph.edges.size()));
  connection.execute("CREATE INDEX ON " + table + " (source); CREATE INDEX ON " + table +
                     " (target); COMMIT");
  mark_as_loaded(connection, table, graph);
}

void mark_as_loaded(client::Connection& connection, const std::string& table,
                    const EdgeList& graph) {
  connection.execute("VACUUM (ANALYZE) " + table);
  connection.execute("COMMENT ON TABLE " + table + " IS '" + fingerprint(graph) + "'; CHECKPOINT");
}

void mark_as_changed(client::Connection& connection, const std::string& table) {
  connection.execute("COMMENT ON TABLE " + table + " IS NULL");
}

void drop_graph(client::Connection& connection, const std::string& graph) {
  connection.execute("SELECT drop_graph($1, if_exists => true)", {graph});
}

void recreate_graph(client::Connection& connection, const std::string& graph,
                    const std::string& edge_table, const std::string& vertex_table) {
  drop_graph(connection, graph);
  connection.execute("SELECT create_graph($1, $2, $3)",
                     {graph, "{" + edge_table + "}", "{" + vertex_table + "}"});
  if (cached_bytes(connection, graph) != 0) {
    throw std::runtime_error("graph " + graph + " is cached before its first use");
  }
}

void warm_graph(client::Connection& connection, const std::string& graph) {
  connection.execute("SELECT warm_graph($1, weight => 'cost')", {graph});
}

double cached_bytes(client::Connection& connection, const std::string& graph) {
  return connection
      .execute(
          "SELECT coalesce(sum(bytes), 0) FROM path_cache WHERE graph = $1 AND state <> 'retired'",
          {graph})
      .real();
}

bool has_shared_image(client::Connection& connection, const std::string& graph) {
  const client::Result images = connection.execute(
      "SELECT FROM path_cache WHERE graph = $1 AND kind = 'image' AND state = 'ready' AND shared",
      {graph});
  return images.rows() > 0;
}

void update_edges(client::Connection& connection, const std::string& table,
                  const std::string& column, const CostChanges& changes) {
  std::string ids;
  std::string values;
  for (const auto& [position, value] : changes) {
    ids.append(ids.empty() ? "" : ",").append(std::to_string(position + 1));
    values.append(values.empty() ? "" : ",").append(std::to_string(value));
  }
  connection.execute(
      "UPDATE " + table + " e SET " + column +
          " = c.value FROM unnest($1::bigint[], $2::integer[]) c (id, value) WHERE e.id = c.id",
      {"{" + ids + "}", "{" + values + "}"});
}

Contender prepared(Query query) {
  return prepared_on(connect(), std::move(query));
}

Contender prepared_peer(Query query, double timeout_seconds) {
  client::Connection connection = connect();
  connection.execute("SELECT pgr_version()");  // loads the library before any call is timed
  return prepared_with_timeout(std::move(connection), std::move(query), timeout_seconds * 1000);
}

Contender prepared_with_timeout(client::Connection connection, Query query, double milliseconds) {
  connection.prepare("timed", query.sql);
  connection.execute("SET statement_timeout = " + std::to_string(static_cast<int>(milliseconds)));
  return [milliseconds, contender = run_prepared(std::move(connection), std::move(query))](
             std::size_t question) -> Trial {
    try {
      return contender(question);
    } catch (const client::SqlError& error) {
      if (error.sqlstate() != kQueryCanceled) throw;
      return {milliseconds, std::nullopt};
    }
  };
}

Contender unprepared(Query query) {
  return [connection = std::make_shared<client::Connection>(connect()), query = std::move(query)](
             std::size_t question) { return time_unprepared(*connection, query, question); };
}

Contender on_new_connections(Query query) {
  return [query = std::move(query)](std::size_t question) {
    client::Connection connection = connect();
    return time_unprepared(connection, query, question);
  };
}

Answer all_values(const client::Result& result, std::size_t /*question*/) {
  Answer values;
  for (int row = 0; row < result.rows(); ++row) {
    for (int column = 0; column < result.columns(); ++column) {
      if (!result.is_null(row, column)) values.push_back(result.real(row, column));
    }
  }
  return values;
}

}  // namespace pg_paths::bench
