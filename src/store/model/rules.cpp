#include "store/model/rules.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/expression_syntax.h"
#include "pg/guard.h"
#include "pg/name_matching.h"
#include "pg/sql_text.h"
#include "pg/try_input.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

struct Label {
  std::string name;
  std::optional<Direction> direction;
};

bool has_label(const Schema& schema, const std::string& name) {
  return std::any_of(
      schema.edge_tables.begin(), schema.edge_tables.end(),
      [&](const EdgeTable& table) { return !table.label_column && table.label == name; });
}

// A label may itself start with a direction word, so an exact match comes first.
Label parse_label(const Schema& schema, const std::string& text) {
  const std::size_t gap = text.find(' ');
  const std::size_t name = text.find_first_not_of(' ', gap);
  if (name == std::string::npos || has_label(schema, text)) return {text, std::nullopt};
  for (const Direction direction : {Direction::kOutbound, Direction::kInbound, Direction::kAny}) {
    if (equal_in_any_case(text.substr(0, gap), direction_name(direction))) {
      return {text.substr(name), direction};
    }
  }
  return {text, std::nullopt};
}

bool names_table(const Schema& schema, const Label& label, const EdgeTable& table) {
  if (table.label_column) return false;
  return has_label(schema, label.name) ? table.label == label.name
                                       : pg::names_match(table.label, label.name);
}

// An enum is compared as itself, since its cast to text is not immutable and could not be cached.
Oid label_type(const Column& column) {
  const Oid base = pg::call([&] { return getBaseType(column.type); });
  return pg::call([&] { return type_is_enum(base); }) ? base : TEXTOID;
}

bool may_hold(const Column& column, const Label& label) {
  const Oid type = label_type(column);
  return type == TEXTOID || pg::try_input(type, label.name).has_value();
}

// Any value of its type may turn up in a label column.
void check_label_exists(const Schema& schema, const Label& label) {
  std::string known;
  for (const EdgeTable& table : schema.edge_tables) {
    const std::optional<Column>& column = table.label_column;
    if (column ? may_hold(*column, label) : names_table(schema, label, table)) return;
    known += known.empty() ? "" : ", ";
    known +=
        column ? "the values of enum column " + in_quotes(column->name) : in_quotes(table.label);
  }
  throw Error(sqlstate::kUndefinedObject, "the graph has no edge label " + in_quotes(label.name),
              known.empty() ? "It has no edge table." : "Its edge labels are " + known + ".");
}

std::vector<Label> parse_labels(const Schema& schema, const std::vector<std::string>& texts) {
  std::vector<Label> labels;
  for (const std::string& text : texts) {
    labels.push_back(parse_label(schema, text));
    check_label_exists(schema, labels.back());
  }
  return labels;
}

bool allows(Direction direction, bool reversed) {
  return direction == Direction::kAny || (direction == Direction::kInbound) == reversed;
}

class RuleMaker {
 public:
  RuleMaker(const Schema& schema, const StepOptions& options, Rules& rules)
      : schema_(schema), options_(options), rules_(rules) {
    if (options.labels) labels_ = parse_labels(schema, *options.labels);
  }

  std::optional<WalkRule> walk_rule(const EdgeTable& table, bool reversed) {
    const Direction usual = table.direction.value_or(options_.direction);
    WalkRule rule{options_.edge_filter,
                  reversed && options_.reverse_weight ? options_.reverse_weight : options_.weight};
    if (!options_.labels) return allows(usual, reversed) ? std::optional(rule) : std::nullopt;

    const std::vector<const Label*> chosen = labels_of(table, usual, reversed);
    if (chosen.empty()) return std::nullopt;
    if (table.label_column) {
      std::string condition = label_condition(*table.label_column, chosen);
      if (rule.filter) {
        pg::check_expression_syntax(*rule.filter, "edge_filter");
        condition += " AND (" + *rule.filter + "\n)";
      }
      rule.filter = std::move(condition);
    }
    return rule;
  }

 private:
  std::vector<const Label*> labels_of(const EdgeTable& table, Direction usual,
                                      bool reversed) const {
    std::vector<const Label*> chosen;
    for (const Label& label : labels_) {
      if (!table.label_column && !names_table(schema_, label, table)) continue;
      const Direction direction = label.direction.value_or(usual);
      for (const Label& other : labels_) {
        const bool same =
            table.label_column ? other.name == label.name : names_table(schema_, other, table);
        if (same && other.direction.value_or(usual) != direction) {
          throw Error(sqlstate::kInvalidParameterValue,
                      "label " + in_quotes(label.name) + " is listed with different directions",
                      "List it once; ANY follows it both ways.");
        }
      }
      if (allows(direction, reversed)) chosen.push_back(&label);
    }
    return chosen;
  }

  std::string label_condition(const Column& column, const std::vector<const Label*>& labels) {
    const Oid type = label_type(column);
    const std::string value = "e." + pg::quote_name(column.name) + "::" + pg::qualified_type(type);
    std::string condition = "(false";
    for (const Label* label : labels) {
      if (!may_hold(column, *label)) continue;
      const Parameter parameter{type, label->name};
      std::vector<Parameter>& parameters = rules_.parameters;
      auto found = std::find(parameters.begin(), parameters.end(), parameter);
      if (found == parameters.end()) found = parameters.insert(found, parameter);
      condition += " OR " + value + " OPERATOR(pg_catalog.=) $" +
                   std::to_string(found - parameters.begin() + 1);
    }
    return condition + ")";
  }

  const Schema& schema_;
  const StepOptions& options_;
  Rules& rules_;
  std::vector<Label> labels_;
};

}  // namespace

Rules make_rules(const Schema& schema, const StepOptions& options) {
  Rules rules;
  rules.null_weight = options.default_weight ? NullWeight::kDefault : NullWeight::kClosed;
  rules.default_weight = options.default_weight.value_or(1);
  rules.allow_negative = options.allow_negative;

  RuleMaker maker(schema, options, rules);
  for (const EdgeTable& table : schema.edge_tables) {
    rules.edges.push_back({maker.walk_rule(table, false), maker.walk_rule(table, true)});
  }
  if (options.vertex_filter) {
    if (schema.vertex_tables.empty() && !schema.edge_tables.empty()) {
      throw Error(sqlstate::kInvalidParameterValue,
                  "vertex_filter " + in_quotes(*options.vertex_filter) + " needs a vertex table",
                  "Give the ends foreign keys, name the table in create_graph(), or test the end "
                  "columns in edge_filter.");
    }
    rules.vertex_filters.assign(schema.vertex_tables.size(), options.vertex_filter);
  }
  return rules;
}

}  // namespace pg_paths::store
