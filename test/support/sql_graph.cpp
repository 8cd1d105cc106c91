#include "support/sql_graph.h"

#include <algorithm>
#include <array>
#include <vector>

#include "support/random_search.h"

namespace pg_paths::test {
namespace {

constexpr std::array kKeyTypes{"bigint", "text", "uuid", "numeric", "citext", "nocase"};
constexpr int kPlainKeyTypes = 3;

// Vertex n has a key with the two digits of kFirstKey + n after its stem, and the height n.
constexpr int kFirstKey = 10;
constexpr int kGhost = 50;

// For each type of key, which # stands for.
constexpr const char* kTables = R"(
  CREATE TABLE v_# (id # PRIMARY KEY, height int, open bool);
  CREATE TABLE odd_# (id int PRIMARY KEY, source #, target #, kind text,
                      w numeric, back numeric, ahead bool, behind bool,
                      dep int, arr int, trip int, toll numeric);
  CREATE TABLE turns_# (earlier int, later int, cost float8);
  CREATE INDEX ON odd_# (source);
  CREATE INDEX ON odd_# (target);
  CREATE TABLE even_# (LIKE odd_# INCLUDING ALL) PARTITION BY RANGE (id);
  CREATE TABLE low_# PARTITION OF even_# FOR VALUES FROM (0) TO (4);
  CREATE TABLE high_# PARTITION OF even_# DEFAULT;
  ALTER TABLE odd_# ENABLE ROW LEVEL SECURITY;
  CREATE POLICY shown ON odd_# USING (kind <> 'hidden');
  SELECT create_graph(name, vertex_tables => '{v_#}') FROM unnest('{named_#, indexed_#}'::text[]) name;
  SELECT add_edge_table(name, edges, label_column => 'kind')
  FROM unnest('{named_#, indexed_#}'::text[]) name, unnest('{odd_#, even_#}'::regclass[]) edges;)";

// A chain, whose heights and edge ids are above those of any case.
constexpr const char* kSurroundings = R"(
  CREATE FUNCTION key_#(n int) RETURNS #
    RETURN CASE WHEN '#' = 'uuid' THEN md5(n::text) ELSE n::text END::#;
  INSERT INTO v_# SELECT key_#(n), n, true FROM generate_series(1000, 4000) n;
  INSERT INTO odd_# SELECT n, key_#(n), key_#(n + 1), 'road', 1, 1, true, true, 0, 0, 0, 0
  FROM generate_series(1000, 3999) n;
  INSERT INTO even_# SELECT * FROM odd_#;
  ANALYZE v_#, odd_#, even_#;)";

std::string stem_of(const std::string& type) {
  if (type == "uuid") return "00000000-0000-0000-0000-0000000000";
  if (type == "bigint") return "-92233720368547757";
  if (type == "numeric") return "9007199254740993.";
  return type == "text" ? "é" : "Key";
}

bool is_rail(int id) {
  return id % 3 == 0;
}

std::string number_sql(double value) {
  return value == kShut ? "'Infinity'" : std::to_string(value);
}

std::string direction_sql(Direction direction) {
  constexpr std::array<const char*, 3> kNames{"outbound", "inbound", "any"};
  return kNames.at(static_cast<std::size_t>(direction));
}

std::string turn_options(const TurnSpec& turns, const std::string& table) {
  // Two spellings for each timing.
  constexpr std::array<std::array<const char*, 2>, 5> kTimings{{
      {"true", "prev.id IS NOT NULL"},
      {"e.dep >= prev.arr", "NOT prev.arr > dep"},
      {"prev.arr < dep", "dep - prev.arr >= 0.5"},
      {"e.trip = prev.trip AND e.dep >= prev.arr OR e.dep >= prev.arr + 2",
       "dep >= prev.arr AND (trip = prev.trip OR dep - 1 > prev.arr)"},
      {"dep >= prev.arr AND dep < 3 + prev.arr", "prev.arr - dep BETWEEN -2 AND 0"},
  }};
  std::string filter = kTimings.at(static_cast<std::size_t>(turns.timing)).at(draw(0, 1));
  if (turns.closed_via)
    filter = "(" + filter + ") AND via.height <> " + std::to_string(*turns.closed_via);
  const std::string listed = " FROM " + table + " WHERE earlier = prev.id AND later = e.id)";
  const bool weighs = turns.has_weights();
  if (!weighs && !turns.listed.empty()) filter = "(" + filter + ") AND NOT EXISTS (SELECT" + listed;
  return ", turn_filter => '" + filter + "'" +
         (weighs ? ", turn_weight => '(SELECT cost" + listed + "'" : "");
}

template <typename Test>
bool any_edge(const GraphSpec& spec, Test test) {
  return std::any_of(spec.edges.begin(), spec.edges.end(), test);
}

}  // namespace

void SqlGraph::create_tables(client::Connection& connection, Setting setting) {
  connection.execute(
      "CREATE SCHEMA sql_graph; SET search_path = sql_graph, public; CREATE EXTENSION citext;"
      "CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', deterministic = false);"
      "CREATE DOMAIN nocase AS text COLLATE nocase");
  const std::string script =
      std::string(kTables) + (setting == Setting::kHidden ? kSurroundings : "");
  for (const char* type : kKeyTypes) {
    connection.execute(connection.execute("SELECT replace($1, '#', $2)", {script, type}).text());
  }
  connection.execute(
      "CREATE ROLE sql_graph_reader; GRANT USAGE ON SCHEMA sql_graph TO sql_graph_reader;"
      "GRANT ALL ON ALL TABLES IN SCHEMA sql_graph TO sql_graph_reader");
}

void SqlGraph::drop_tables(client::Connection& connection) {
  connection.execute("RESET ROLE");
  for (const std::string type : kKeyTypes) {
    connection.execute("SELECT drop_graph('named_' || $1), drop_graph('indexed_' || $1)", {type});
  }
  connection.execute("DROP SCHEMA sql_graph CASCADE; DROP ROLE sql_graph_reader");
}

SqlGraph::SqlGraph(client::Connection& connection, GraphSpec& spec, Setting setting)
    : setting_(setting),
      form_(setting == Setting::kHidden
                ? std::array{Form::kTables, Form::kProbes, Form::kNamed, Form::kNamed, Form::kNamed}
                      .at(draw(0, 4))
            : one_in(12) ? Form::kIndexed
                         : static_cast<Form>(draw(0, 3))),
      type_(kKeyTypes.at(draw(0, kKeyTypes.size() - 1))),
      as_text_(one_in(3) || std::find(kKeyTypes.begin(), kKeyTypes.end(), type_) >=
                                kKeyTypes.begin() + kPlainKeyTypes),
      by_label_(form_ >= Form::kNamed && !has_index() && one_in(2)),
      rails_(!by_label_ || one_in(3)             ? Rails::kAlike
             : spec.direction == Direction::kAny ? Rails::kOneWay
                                                 : Rails::kOpposite),
      null_cost_(has_index() ? 1 : std::array{1.0, 0.0, 2.0, kShut}.at(draw(0, 3))),
      lift_(form_ >= Form::kNamed && !has_index() && one_in(3) ? 1 : 0) {
  fit(spec);
  setup_ = "RESET ROLE;\n";
  store(spec);
  choose_source();
  choose_options(spec);
  close_rails_backwards(spec);
  connection.execute(setup_);
  if (!has_index()) return;
  // The options are those of an index, which an earlier case may have defined.
  const std::string arguments = "(" + graph_sql() + options_ + ")";
  connection.execute("DO $$ BEGIN PERFORM drop_path_index" + arguments +
                     "; EXCEPTION WHEN undefined_object THEN END $$");
  connection.execute("SELECT create_path_index" + arguments);
}

void SqlGraph::fit(GraphSpec& spec) const {
  if (has_index()) {
    spec.closed_vertices.clear();
    for (EdgeSpec& edge : spec.edges)
      edge.cost = edge.reverse_cost = std::abs(edge.cost.value_or(1));
  }
  if (form_ >= Form::kNamed) return;
  // Without a vertex table, the vertices are those that edges mention.
  spec.closed_vertices.clear();
  for (int v = 0; v < spec.vertex_count; ++v) {
    if (!any_edge(spec, [v](const EdgeSpec& e) { return e.source == v || e.target == v; })) {
      spec.closed_vertices.push_back(v);
    }
  }
}

void SqlGraph::close_rails_backwards(GraphSpec& spec) const {
  for (int id = 0; rails_ == Rails::kOneWay && id < static_cast<int>(spec.edges.size()); ++id) {
    EdgeSpec& edge = spec.edges[id];
    if (is_rail(id) && edge.source != edge.target) edge.reverse_cost.reset();
  }
}

bool SqlGraph::has_two_weights(const GraphSpec& spec) const {
  const bool differ = any_edge(spec, [](const EdgeSpec& e) { return e.cost != e.reverse_cost; });
  return spec.weighted && (differ || lift_ != 0) && !has_index();
}

std::string SqlGraph::edge_row(const GraphSpec& spec, int id) const {
  EdgeSpec edge = spec.edges[id];
  const bool is_turned = rails_ == Rails::kOpposite && is_rail(id);
  if (is_turned) edge = {edge.target, edge.source, edge.reverse_cost, edge.cost};
  // A loop that is walked one way only must not cost what the other way does.
  if (edge.source == edge.target && edge.cost && form_ >= Form::kNamed &&
      spec.direction != Direction::kAny && has_two_weights(spec)) {
    const bool is_walked_back = is_turned != (spec.direction == Direction::kInbound);
    (is_walked_back ? edge.cost : edge.reverse_cost) = 7;
  }
  // A step that is filtered out has a weight that would be refused.
  const auto weight = [&](std::optional<double> cost, int rise) -> std::string {
    if (!cost) return "'NaN'";
    return cost == null_cost_ ? "NULL" : number_sql(*cost - lift_ * rise);
  };
  const bool labelled_out = by_label_ && !edge.cost && !edge.reverse_cost;
  const auto passes = [&](std::optional<double> cost) {
    return cost || labelled_out ? ", true" : id % 3 == 0 ? ", NULL" : ", false";
  };
  const int rise = edge.target - edge.source;
  return "(" + std::to_string(id) + ", " + key_sql(edge.source, id % 3) + ", " +
         key_sql(edge.target, (id + 1) % 3) +
         (labelled_out  ? ", 'shut', "
          : is_rail(id) ? ", 'rail', "
                        : ", 'road', ") +
         weight(edge.cost, rise) + ", " + weight(edge.reverse_cost, -rise) + passes(edge.cost) +
         passes(edge.reverse_cost) + ")";
}

// Named graphs thus have changes pending from many cases.
void SqlGraph::store(const GraphSpec& spec) {
  setup_ += "DELETE FROM " + table("v") + " WHERE height < 1000;\n";
  for (const char* name : {"odd", "even"}) {
    setup_ += "DELETE FROM " + table(name) + " WHERE id < 1000;\n";
  }
  const bool is_cached = setting_ == Setting::kHidden && form_ == Form::kNamed;
  if (is_cached && spec.weighted && one_in(2)) {
    setup_ += "COMMIT; SELECT warm_graph(" + graph_sql() + weight_options(spec) +
              ", default_weight => " + number_sql(null_cost_) + ");\n";
  }
  const auto insert = [this](const char* name, const std::string& row) {
    setup_ += "INSERT INTO " + table(name) + " VALUES " + row + ";\n";
  };
  for (int v = 0; v < spec.vertex_count; ++v) {
    // A closed vertex is either filtered out or missing.
    if (!spec.contains(v) && v % 2 == 0) continue;
    insert("v", "(" + key_sql(v) + ", " + std::to_string(v) +
                    (spec.contains(v) ? ", true)" : ", false)"));
  }
  for (int id = 0; id < static_cast<int>(spec.edges.size()); ++id) {
    insert(id % 2 == 0 ? "even" : "odd", edge_row(spec, id));
  }
  const std::string nowhere = form_ >= Form::kNamed && one_in(2) ? key_sql(kGhost) : "NULL";
  insert("odd", "(99, NULL, " + nowhere + ", 'road', -1, -1, true, true)");
  if (form_ >= Form::kNamed) {
    insert("even", "(98, " + key_sql(0) + ", " + nowhere + ", 'road', -1, -1, true, true)");
  }
  // The rows are then in the image, and otherwise in its overlay.
  if (is_cached && one_in(3)) setup_ += "COMMIT; SELECT warm_graph(" + graph_sql() + ");\n";
}

// A low price makes a search change over to a scan part of the way, and a high one never.
void SqlGraph::choose_source() {
  constexpr std::array kPrices{-1, -1, 0, 50, 200, 1000, 3000, 1000000};
  const bool is_usual = has_index() || (setting_ == Setting::kHidden && !one_in(8));
  const int price = is_usual ? -1 : kPrices.at(draw(0, kPrices.size() - 1));
  setup_ += "SET pg_paths.debug_scan_price = " + std::to_string(price) + ";\n";
  // The planner decides whether a query is probed.
  setup_ += std::string("SET enable_seqscan = ") + (one_in(2) ? "on;\n" : "off;\n");
  if (has_index() || !one_in(5)) return;
  setup_ += "INSERT INTO " + table("odd") + " VALUES (97, " + key_sql(0) + ", " + key_sql(1) +
            ", 'hidden', -1, -1, true, true);\nSET ROLE sql_graph_reader;\n";
}

void SqlGraph::choose_direction(Direction direction) {
  const std::string name = direction_sql(direction);
  const bool by_item = (by_label_ || form_ == Form::kTables) && one_in(2);
  const std::string prefix = by_item ? name + " " : "";
  const bool are_rails_inbound = rails_ == Rails::kOpposite && direction == Direction::kOutbound;
  const std::string of_rails = rails_ == Rails::kAlike ? prefix
                               : are_rails_inbound     ? "INBOUND "
                                                       : "OUTBOUND ";
  if (by_label_) options_ += ", labels => '{" + prefix + "road, " + of_rails + "rail}'";
  list_direction_ = prefix;
  options_ += ", direction => '" +
              (by_item ? direction_sql(static_cast<Direction>(draw(0, 2))) : name) + "'";
}

std::string SqlGraph::weight_options(const GraphSpec& spec) const {
  if (!spec.weighted) return {};
  const std::string lift = lift_ != 0 ? " + dst.height - src.height'" : "'";
  return ", weight => 'w" + lift +
         (has_two_weights(spec) ? ", reverse_weight => 'e.back" + lift : "");
}

void SqlGraph::choose_options(const GraphSpec& spec) {
  choose_direction(spec.direction);
  options_ += weight_options(spec);
  if (has_index()) return;

  // One filter serves both ways, and without vertex rows it cannot tell them apart. So there the
  // weight closes a step that is filtered out in one way only.
  const bool has_vertices = form_ >= Form::kNamed;
  const bool differ = any_edge(spec, [](const EdgeSpec& e) { return e.cost != e.reverse_cost; });
  if (differ && !has_vertices) {
    const auto shut_unless = [&](const std::string& open, const std::string& weight) {
      return "$$CASE WHEN " + open + " THEN " + (spec.weighted ? weight : "1") +
             " ELSE 'Infinity'::numeric END$$";
    };
    options_.erase(std::min(options_.size(), options_.find(", weight")));
    options_ += ", weight => " + shut_unless("ahead", "w") + ", reverse_weight => " +
                shut_unless("behind", "back");
  } else {
    if (differ || any_edge(spec, [](const EdgeSpec& e) { return !e.cost; }) || one_in(4)) {
      if (setting_ == Setting::kHidden) salt_ = " AND id <> -" + std::to_string(draw(1, 1'000'000));
      const char* filter = differ ? "CASE src.id WHEN source THEN ahead ELSE behind END" : "ahead";
      options_ += std::string(", edge_filter => '") + filter + salt_ + "'";
    }
  }
  if (has_vertices && (!spec.closed_vertices.empty() || one_in(4))) {
    options_ += ", vertex_filter => 'open'";
  }
  options_ +=
      ", default_weight => " + (null_cost_ == kShut && one_in(2) ? "NULL" : number_sql(null_cost_));
  const auto is_negative = [](const EdgeSpec& e) {
    return e.cost.value_or(0) < 0 || e.reverse_cost.value_or(0) < 0;
  };
  if (any_edge(spec, is_negative) || one_in(8)) options_ += ", allow_negative => true";
  if (form_ == Form::kProbes || (!has_vertices && one_in(3))) options_ += ", use_cache => false";
}

void SqlGraph::remember(client::Connection& connection, Question& question) {
  std::string changes;
  const auto set = [&](std::size_t id, const std::string& values) {
    changes += "UPDATE " + table(id % 2 == 0 ? "even" : "odd") + " SET " + values +
               " WHERE id = " + std::to_string(id) + ";\n";
  };
  if (question.request.measure != search::Measure::kSum) {
    options_ += question.request.measure == search::Measure::kMax ? ", measure => 'max'"
                                                                  : ", measure => 'min'";
  }
  if (const auto& charges = question.charges) {
    for (std::size_t id = 0; id < charges->size(); ++id) {
      if ((*charges)[id] != 0) set(id, "toll = " + number_sql((*charges)[id]));
    }
    options_ += ", budget => 'toll', max_budget => " + number_sql(question.request.max_budget);
  }
  if (question.turns) {
    TurnSpec& turns = *question.turns;
    if (form_ < Form::kNamed) turns.closed_via.reset();
    const auto time = [](std::optional<int> value) {
      return value ? std::to_string(*value) : "NULL";
    };
    for (std::size_t id = 0; id < turns.legs.size(); ++id) {
      const TurnSpec::Leg& leg = turns.legs[id];
      set(id, "dep = " + time(leg.departure) + ", arr = " + time(leg.arrival) +
                  ", trip = " + std::to_string(leg.trip));
    }
    changes += "DELETE FROM " + table("turns") + ";\n";
    for (const auto& [edges, cost] : turns.listed) {
      changes += "INSERT INTO " + table("turns") + " VALUES (" + std::to_string(edges.first) +
                 ", " + std::to_string(edges.second) + ", " + number_sql(cost) + ");\n";
    }
    options_ += turn_options(turns, table("turns"));
  }
  if (!changes.empty()) connection.execute(changes);
  setup_ += changes;
}

std::string SqlGraph::graph_sql() const {
  if (form_ == Form::kQuery)
    return "'TABLE " + table("odd") + " UNION ALL TABLE " + table("even") + "'";
  if (form_ == Form::kTables) {
    return "'" + list_direction_ + table("odd") + ", " + list_direction_ + table("even") + "'";
  }
  return "'" + table(has_index() ? "indexed" : "named") + "'";
}

std::vector<std::string> SqlGraph::cached_parts(client::Connection& connection) const {
  if (form_ != Form::kNamed) return {};
  return connection
      .execute(R"(
        WITH files AS (SELECT * FROM path_cache WHERE graph = $1 AND state = 'ready')
        SELECT 'overlay' FROM files WHERE kind = 'image' AND pending_changes > 0
        UNION SELECT 'layer' FROM files
          WHERE kind = 'layer' AND $3 ~ 'weight => ''w'', default' AND description = 'weight: w'
        UNION SELECT 'on demand'
          WHERE $2 <> '' AND NOT EXISTS (SELECT FROM files WHERE strpos(description, $2) > 0))",
               {table("named"), salt_, options_})
      .lines();
}

std::string SqlGraph::key(int vertex, int spelling) const {
  const std::string digits = std::to_string(kFirstKey + vertex);
  if (type_ == "numeric") return stem_of(type_) + digits + std::string(spelling, '0');
  if (stem_of(type_) != "Key") return stem_of(type_) + digits;
  return std::array{"Key", "KEY", "key"}.at(spelling) + digits;
}

std::string SqlGraph::vertex_type() const {
  return as_text_ ? "text" : type_;
}

std::string SqlGraph::vertex_sql(int vertex) const {
  return key_sql(vertex, vertex % 3) + "::" + vertex_type();
}

int SqlGraph::vertex(const std::string& name) const {
  const int vertex = std::stoi(name.substr(stem_of(type_).size(), 2)) - kFirstKey;
  return form_ < Form::kNamed || name == key(vertex, 0) ? vertex : -1;
}

int SqlGraph::edge(const std::string& name) {
  return std::stoi(name.substr(name.find('/') + 1));
}

}  // namespace pg_paths::test
