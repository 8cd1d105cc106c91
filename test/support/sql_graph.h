#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/connection.h"
#include "support/oracle.h"

namespace pg_paths::test {

// A graph of the oracle as rows of tables, with the arguments that make a search function see it.
// The tables, the type of key, the form of the graph argument and the way to say each weight and
// filter are drawn at random, so one can be made only within a property.
class SqlGraph {
 public:
  // Among thousands of rows that no path reaches, searches read only what they touch.
  enum class Setting : std::uint8_t { kAlone, kHidden };

  // In a schema of their own, which becomes the connection's first.
  static void create_tables(client::Connection& connection, Setting setting);
  static void drop_tables(client::Connection& connection);

  // Replaces the rows. Changes `spec` to what the drawn form can express.
  SqlGraph(client::Connection& connection, GraphSpec& spec, Setting setting);

  // Adds the question's turns, budget and measure. Changes them to what the form can express.
  void remember(client::Connection& connection, Question& question);

  std::string graph_sql() const;
  const std::string& options_sql() const { return options_; }  // each after a comma
  const std::string& setup_sql() const { return setup_; }
  bool has_index() const { return form_ == Form::kIndexed; }

  std::string vertex_type() const;
  std::string vertex_sql(int vertex) const;

  // What the cache has given a search that read it: "layer", "on demand" and "overlay".
  std::vector<std::string> cached_parts(client::Connection& connection) const;

  // From their names in a result. -1 for a key that the vertex table holds in another spelling.
  int vertex(const std::string& name) const;
  static int edge(const std::string& name);

 private:
  // From kNamed on, the graph has a vertex table and label columns.
  enum class Form : std::uint8_t { kTables, kQuery, kNamed, kProbes, kIndexed };

  // The direction of the label "rail", against that of "road".
  enum class Rails : std::uint8_t { kAlike, kOpposite, kOneWay };

  void fit(GraphSpec& spec) const;
  void close_rails_backwards(GraphSpec& spec) const;
  bool has_two_weights(const GraphSpec& spec) const;
  std::string weight_options(const GraphSpec& spec) const;
  void store(const GraphSpec& spec);
  std::string edge_row(const GraphSpec& spec, int id) const;
  void choose_source();
  void choose_options(const GraphSpec& spec);
  void choose_direction(Direction direction);
  // Some types have several spellings of one key. The vertex table has the first.
  std::string key(int vertex, int spelling) const;
  std::string key_sql(int vertex, int spelling = 0) const {
    return "'" + key(vertex, spelling) + "'";
  }
  std::string table(const std::string& name) const { return name + "_" + type_; }

  Setting setting_;
  Form form_;
  std::string type_;
  bool as_text_;
  bool by_label_;  // edges that are filtered out both ways are so by label
  Rails rails_;
  double null_cost_;  // the cost that is stored as NULL
  int lift_;          // the share of a weight that comes from the vertices
  std::string salt_;  // a part of the filter that no other case has
  std::string list_direction_;
  std::string setup_;
  std::string options_;
};

}  // namespace pg_paths::test
