#include "store/model/label_choice.h"

#include <algorithm>
#include <set>
#include <string_view>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/memory_context.h"
#include "pg/name_matching.h"
#include "pg/sql_text.h"
#include "pg/try_input.h"
#include "store/model/row_text.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

struct ListedLabel {
  std::string name;
  std::optional<Direction> direction;
};

// Of the labels that all of its rows have.
template <typename Test>
bool any_label(const EdgeTable& table, Test test) {
  return (!table.label_column && test(table.label)) ||
         std::any_of(table.extra_labels.begin(), table.extra_labels.end(), test);
}

bool has_label(const Schema& schema, const std::string& name) {
  return std::any_of(
      schema.edge_tables.begin(), schema.edge_tables.end(), [&](const EdgeTable& table) {
        return any_label(table, [&](const std::string& label) { return label == name; });
      });
}

// A label may itself start with a direction word, so an exact match comes first.
ListedLabel parse_label(const Schema& schema, const std::string& text) {
  const std::size_t gap = text.find(' ');
  const std::size_t name = text.find_first_not_of(' ', gap);
  if (name == std::string::npos || has_label(schema, text)) return {text, std::nullopt};
  const std::optional<Direction> direction = find_direction(std::string_view(text).substr(0, gap));
  return {direction ? text.substr(name) : text, direction};
}

// An enum is compared as itself, since its cast to text is not immutable and could not be cached.
Oid label_type(const Column& column) {
  const Oid base = pg::call([&] { return getBaseType(column.type); });
  return pg::call([&] { return type_is_enum(base); }) ? base : TEXTOID;
}

bool may_hold(const Column& column, const std::string& label) {
  const Oid type = label_type(column);
  return type == TEXTOID || pg::try_input(type, label).has_value();
}

[[noreturn]] void throw_unknown_label(const Schema& schema, const std::string& name) {
  std::string known;
  std::set<std::string> listed;
  const auto add = [&](const std::string& words) {
    if (listed.insert(words).second) known += (known.empty() ? "" : ", ") + words;
  };
  for (const EdgeTable& table : schema.edge_tables) {
    add(table.label_column ? "the values of enum column " + in_quotes(table.label_column->name)
                           : in_quotes(table.label));
    for (const std::string& extra : table.extra_labels) add(in_quotes(extra));
  }
  throw Error(sqlstate::kUndefinedObject, "the graph has no edge label " + in_quotes(name),
              known.empty() ? "It has no edge table." : "Its edge labels are " + known + ".");
}

void check_agree(Direction one, Direction other, const std::string& label) {
  if (one == other) return;
  throw Error(sqlstate::kInvalidParameterValue,
              "label " + in_quotes(label) + " is listed with different directions",
              "List it once; ANY follows it both ways.");
}

// Any value of its type may turn up in a label column.
void add_label(const Schema& schema, const ListedLabel& label, Direction usual,
               std::vector<LabelChoice>& choices) {
  const bool is_exact = has_label(schema, label.name);
  const auto fits = [&](const std::string& name) {
    return is_exact ? name == label.name : pg::names_match(name, label.name);
  };
  bool is_known = false;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    const EdgeTable& table = schema.edge_tables[i];
    const Direction direction = label.direction.value_or(table.direction_given(usual));
    if (any_label(table, fits)) {
      check_agree(choices[i].all_rows.value_or(direction), direction, label.name);
      choices[i].all_rows = direction;
    } else if (table.label_column && may_hold(*table.label_column, label.name)) {
      check_agree(choices[i].by_value.emplace(label.name, direction).first->second, direction,
                  label.name);
    } else {
      continue;
    }
    is_known = true;
  }
  if (!is_known) throw_unknown_label(schema, label.name);
}

}  // namespace

std::vector<LabelChoice> choose_by_labels(const Schema& schema,
                                          const std::optional<std::vector<std::string>>& labels,
                                          Direction usual) {
  std::vector<LabelChoice> choices(schema.edge_tables.size());
  if (!labels) {
    for (std::size_t i = 0; i < choices.size(); ++i) {
      choices[i].all_rows = schema.edge_tables[i].direction_given(usual);
    }
    return choices;
  }
  const pg::ScratchMemory scratch;
  for (const std::string& text : *labels) {
    pg::check_interrupts();
    add_label(schema, parse_label(schema, text), usual, choices);
  }
  for (LabelChoice& choice : choices) {
    if (!choice.all_rows) continue;
    for (const auto& [value, direction] : choice.by_value) {
      check_agree(*choice.all_rows, direction, value);
    }
    choice.by_value.clear();
  }
  return choices;
}

std::string label_condition(const Column& column, const std::vector<std::string>& values) {
  const std::string type = pg::qualified_type(label_type(column));
  return "e." + pg::quote_name(column.name) + "::" + type + " OPERATOR(pg_catalog.=) ANY (" +
         pg::quote_text(array_text(values)) + "::" + type + "[])";
}

}  // namespace pg_paths::store
