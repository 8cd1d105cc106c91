#include "query/sql/printer.h"

#include <algorithm>
#include <utility>

#include "pg/guard.h"
#include "pg/sql_text.h"

extern "C" {
#include "miscadmin.h"
}

namespace pg_paths::query::sql {
namespace {

// The planner neither merges such a subquery into the outer one nor pushes conditions into it.
constexpr const char* kFence = " OFFSET 0";

// The server sizes a hash table for all the rows that it expects, which takes seconds for a search
// without end. It takes each of these conditions, which always hold, to keep one row in 200.
std::string seeming_few(const std::string& query) {
  std::string text = "SELECT * FROM (SELECT * FROM (";
  text.append(query).append(") AS s").append(kFence).append(") AS s WHERE true");
  for (const char number : {'1', '2', '3', '4'}) {
    text.append(" AND pg_catalog.num_nulls(s, ").append(1, number);
    text.append(") OPERATOR(pg_catalog.=) 0");
  }
  return text;
}
constexpr const char* kOneRow = "(SELECT) AS s";

std::string name_of(ColumnId column) {
  return "pg_paths_" + std::to_string(static_cast<std::uint32_t>(column));
}

void append_item(std::string& list, const std::string& item) {
  if (!list.empty()) list += ", ";
  list += item;
}

// One SELECT, which reads the rows of the one before.
struct Stage {
  std::vector<const Tree*> from;  // sources, Joined and Computed
  std::vector<const Fragment*> conditions;
  const Projected* projected = nullptr;
  const Grouped* grouped = nullptr;
  const Sorted* sorted = nullptr;
  const Paged* paged = nullptr;
  bool is_fenced = false;
  bool is_nested = false;  // the rows before are the outer loop

  bool is_closed() const { return paged != nullptr || is_fenced || grouped != nullptr; }
};

// As few as keep the operations in their order. The last has no select list of its own.
std::vector<Stage> divide_into_stages(const Tree* tree) {
  std::vector<const Tree*> nodes;
  for (; tree != nullptr; tree = tree->input.get()) nodes.push_back(tree);
  std::vector<Stage> stages(1);
  const auto open = [&](bool is_new = false) -> Stage& {
    return is_new || stages.back().is_closed() ? stages.emplace_back() : stages.back();
  };
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    const Operation& operation = (*node)->operation;
    if (const auto* joined = std::get_if<Joined>(&operation)) {
      Stage& stage = open(joined->keeps_order);
      stage.is_nested |= joined->keeps_order;
      stage.from.push_back(*node);
    } else if (const auto* filtered = std::get_if<Filtered>(&operation)) {
      open().conditions.push_back(&filtered->condition);
    } else if (const auto* projected = std::get_if<Projected>(&operation)) {
      Stage& stage = open(stages.back().sorted != nullptr);
      stage.projected = projected;
      stage.is_fenced = true;
    } else if (const auto* grouped = std::get_if<Grouped>(&operation)) {
      open(stages.back().sorted != nullptr).grouped = grouped;
    } else if (const auto* sorted = std::get_if<Sorted>(&operation)) {
      open().sorted = sorted;
    } else if (const auto* paged = std::get_if<Paged>(&operation)) {
      open().paged = paged;
    } else if (!std::holds_alternative<Fenced>(operation)) {
      open().from.push_back(*node);
    } else if (!stages.back().is_closed()) {
      // A sort stays beside the limit that may follow.
      stages.back().is_fenced = true;
      const Sorted* order = std::exchange(stages.back().sorted, nullptr);
      stages.emplace_back().sorted = order;
    }
  }
  if (stages.back().grouped != nullptr || stages.back().projected != nullptr) stages.emplace_back();
  return stages;
}

void list_columns(const Tree* tree, std::vector<ColumnId>& columns);

// Those that one node adds to its input's.
void list_own_columns(const Tree& node, std::vector<ColumnId>& columns) {
  const auto add = [&](const std::vector<Definition>& definitions) {
    for (const Definition& definition : definitions) columns.push_back(definition.column);
  };
  std::visit(
      [&]<typename Kind>(const Kind& operation) {
        if constexpr (std::is_same_v<Kind, Joined>) {
          list_columns(operation.right.get(), columns);
        } else if constexpr (std::is_same_v<Kind, Computed>) {
          columns.push_back(operation.definition.column);
        } else if constexpr (std::is_same_v<Kind, Projected>) {
          add(operation.definitions);
        } else if constexpr (requires { operation.columns->definitions(); }) {
          add(operation.columns->definitions());
        } else if constexpr (requires { operation.columns; }) {
          columns.insert(columns.end(), operation.columns.begin(), operation.columns.end());
        }
      },
      node.operation);
}

void list_columns(const Tree* tree, std::vector<ColumnId>& columns) {
  for (; tree != nullptr; tree = tree->input.get()) {
    list_own_columns(*tree, columns);
    if (std::holds_alternative<Grouped>(tree->operation)) return;
  }
}

class Printer {
 public:
  std::unordered_set<ColumnId> take_read_columns() { return std::move(read_); }

  std::string expression(const Fragment& fragment) {
    count(fragment.size());
    std::string text;
    std::size_t done = 0;
    for (const Fragment::Input& input : fragment.inputs()) {
      text += fragment.text().substr(done, input.offset - done);
      done = input.offset;
      if (input.subquery) {
        text += select(*input.subquery, input.subquery->stops_early);
      } else {
        read_.insert(input.column);
        text += counted(name_of(input.column));
      }
    }
    return text += fragment.text().substr(done);
  }

  // `is_limited` if a limit above has to be able to stop its searches.
  std::string select(const Select& query, bool is_limited) {
    std::string outputs;
    for (const Fragment& output : query.outputs) append_item(outputs, expression(output));
    return rows(query.rows.get(), outputs, is_limited);
  }

 private:
  void count(std::size_t bytes) {
    if ((bytes_ += bytes) > kMaxBytes) fail_too_large();
  }

  std::string counted(std::string text) {
    count(text.size());
    return text;
  }

  std::string new_alias() { return counted(" AS s" + std::to_string(++alias_count_)); }

  std::string rows(const Tree* tree, const std::string& outputs, bool is_limited) {
    pg::check_interrupts();
    pg::call(check_stack_depth);
    const std::vector<Stage> stages = divide_into_stages(tree);
    std::string text;
    std::string ending;
    for (std::size_t i = stages.size(); i-- > 0;) {
      const Stage& stage = stages[i];
      const bool blocks = stage.grouped != nullptr || stage.sorted != nullptr;
      is_limited = !blocks && (is_limited || (stage.paged != nullptr && stage.paged->limit));
      text += "SELECT " + (i + 1 == stages.size() ? outputs : select_list(stages, i));
      const std::string tail = clauses_after_where(stage);
      const auto [before, after] = from_and_where(stage, i > 0, is_limited);
      text += before;
      ending.insert(0, after + tail);
    }
    return text + ending;
  }

  std::string read_among(const std::vector<ColumnId>& columns) {
    std::string list;
    for (const ColumnId column : columns) {
      if (read_.contains(column)) append_item(list, name_of(column));
    }
    return counted(list);
  }

  // Those that are read, and the first `required` in any case.
  std::string define(const std::vector<Definition>& definitions, std::size_t required = 0) {
    std::string list;
    for (std::size_t i = 0; i < definitions.size(); ++i) {
      if (i >= required && !read_.contains(definitions[i].column)) continue;
      append_item(list,
                  expression(definitions[i].expression) + " AS " + name_of(definitions[i].column));
    }
    return list;
  }

  std::string select_list(const std::vector<Stage>& stages, std::size_t position) {
    const Stage& stage = stages[position];
    if (stage.grouped != nullptr) {
      return define(stage.grouped->columns->definitions(), stage.grouped->key_count);
    }
    std::vector<ColumnId> passed;
    for (std::size_t i = position + 1; i-- > 0;) {
      const auto* own = stages[i].grouped != nullptr ? &stages[i].grouped->columns->definitions()
                        : stages[i].projected != nullptr && i < position
                            ? &stages[i].projected->definitions
                            : nullptr;
      if (own != nullptr) {
        for (const Definition& definition : *own) passed.push_back(definition.column);
      }
      if (stages[i].grouped != nullptr) break;
      for (const Tree* item : stages[i].from) list_own_columns(*item, passed);
    }
    std::string list = read_among(passed);
    const std::string added =
        stage.projected != nullptr ? define(stage.projected->definitions) : "";
    if (!added.empty()) append_item(list, added);
    return list;
  }

  std::string clauses_after_where(const Stage& stage) {
    std::string text;
    if (stage.grouped != nullptr) {
      std::string keys;
      for (std::size_t key = 1; key <= stage.grouped->key_count; ++key) {
        if (stage.grouped->columns->definitions()[key - 1].is_aggregate) continue;
        append_item(keys, std::to_string(key));
      }
      text += " GROUP BY " + (keys.empty() ? "()" : keys);
    }
    if (stage.sorted != nullptr) text += " ORDER BY " + expression(stage.sorted->keys);
    if (const Paged* page = stage.paged) {
      if (page->offset) text += " OFFSET " + expression(*page->offset);
      if (page->limit) text += " LIMIT " + expression(*page->limit);
    }
    return stage.is_fenced ? text + kFence : text;
  }

  // The text before the stage's input, and the text after it.
  std::pair<std::string, std::string> from_and_where(const Stage& stage, bool has_input,
                                                     bool is_limited) {
    // A subquery that reads a column of the outer rows has to be run for each of them.
    const std::string marker = stage.is_nested ? "pg_paths_m" + std::to_string(++alias_count_) : "";
    std::string where = stage.is_nested ? " WHERE " + marker : "";
    for (const Fragment* condition : stage.conditions) {
      where += where.empty() ? " WHERE " : " AND ";
      where += expression(*condition);
    }
    std::string joins;
    const bool has_first = has_input && !stage.is_nested;
    for (std::size_t i = stage.from.size(); i-- > 0;) {
      const auto* joined = std::get_if<Joined>(&stage.from[i]->operation);
      const std::string item =
          from_item(joined != nullptr ? *joined->right : *stage.from[i], joined, is_limited);
      const bool is_first = i == 0 && !has_first;
      if (joined != nullptr && joined->is_optional) {
        joins.insert(0, std::string(is_first ? kOneRow : "") + " LEFT JOIN " + item + " ON true");
      } else {
        joins.insert(0, is_first ? item : " CROSS JOIN " + item);
      }
    }
    if (stage.is_nested) {
      std::string after = ") AS s";
      after.append(kFence).append(") AS s, LATERAL (SELECT * FROM ").append(joins + where);
      after.append(kFence).append(") AS j");
      return {" FROM (SELECT *, true AS " + marker + " FROM (", after};
    }
    if (has_input) return {" FROM (", ") AS s" + joins + where};
    return {{}, (joins.empty() ? "" : " FROM " + joins) + where};
  }

  std::string named(const std::vector<ColumnId>& columns) {
    std::string list;
    for (const ColumnId column : columns) append_item(list, name_of(column));
    return new_alias() + (list.empty() ? "" : "(" + list + ")");
  }

  std::string from_item(const Tree& node, const Joined* join, bool is_limited) {
    count(sizeof(" CROSS JOIN LATERAL (SELECT FROM )"));
    const Operation& operation = node.operation;
    if (const auto* table = std::get_if<TableRows>(&operation)) {
      return "(SELECT " + define(table->columns->definitions()) + " FROM " + table->from_item +
             " AS " + kTableAlias + ")" + new_alias();
    }
    if (const auto* function = std::get_if<FunctionRows>(&operation)) {
      return "LATERAL " + expression(function->call) + named(function->columns);
    }
    if (const auto* search = std::get_if<SearchRows>(&operation)) {
      // In a select list, the function is asked for one row at a time.
      const std::string outputs = define(search->columns->definitions());
      return "LATERAL (SELECT " + outputs + " FROM (SELECT " +
             pg::qualified_own(is_limited ? "_pg_paths_many_matches" : "_pg_paths_matches") + "(" +
             expression(search->arguments) + ") AS " + kSearchAlias + ") AS s)" + new_alias();
    }
    if (const auto* united = std::get_if<UnionAll>(&operation)) {
      std::string text;
      for (const Select& branch : united->branches) {
        text += (text.empty() ? "(" : " UNION ALL (") + select(branch, is_limited) + ")";
      }
      // Of all the server's ways to drop duplicates, only this one hashes and also streams.
      if (united->skips_repeats) {
        text = "WITH RECURSIVE pg_paths_firsts AS (" + seeming_few(text) +
               " UNION SELECT * FROM pg_paths_firsts WHERE false) TABLE pg_paths_firsts";
      }
      return "LATERAL (" + text + ")" + named(united->columns);
    }
    if (join == nullptr) {
      const Definition& computed = std::get<Computed>(operation).definition;
      const std::string output = read_.contains(computed.column) ? define({computed}) : "";
      return "LATERAL (SELECT " + output + kFence + ")" + new_alias();
    }
    std::vector<ColumnId> columns;
    list_columns(&node, columns);
    return "LATERAL (" + rows(&node, read_among(columns), is_limited) + ")" + new_alias();
  }

  std::unordered_set<ColumnId> read_;
  std::size_t bytes_ = 0;
  std::size_t alias_count_ = 0;
};

}  // namespace

Printed print(const Select& select) {
  Printer printer;
  std::string text = printer.select(select, false);
  return {std::move(text), printer.take_read_columns()};
}

std::string print(const Fragment& expression) {
  return Printer().expression(expression);
}

}  // namespace pg_paths::query::sql
