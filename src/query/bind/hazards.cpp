#include "query/bind/hazards.h"

#include <algorithm>

#include "pg/catalog.h"

namespace pg_paths::query {
namespace {

using Names = std::vector<std::string>;

bool reads_any(const Syntax& node, const Names& rows) {
  const Names names = free_variables(node);
  return std::find_first_of(names.begin(), names.end(), rows.begin(), rows.end()) != names.end();
}

bool divides_by_row(const Syntax& node, const Names& rows) {
  const bool divides = node.kind == Kind::kDivide || node.kind == Kind::kModulo;
  return (divides && reads_any(node[1], rows)) ||
         std::any_of(node.children.begin(), node.children.end(),
                     [&](const Syntax& child) { return divides_by_row(child, rows); });
}

// False for a hazard that is not known.
bool add_hazard(const std::optional<Sql>& hazard, sql::Fragments& hazards) {
  if (hazard && !hazard->is_false() &&
      std::find(hazards.begin(), hazards.end(), *hazard) == hazards.end()) {
    hazards.push_back(*hazard);
  }
  return hazard.has_value();
}

bool add_hazards(Expressions& expressions, const Syntax& node, const Names& rows,
                 sql::Fragments& hazards) {
  if (node.kind == Kind::kVariable || !reads_any(node, rows)) return true;
  if (!is_plain_operation(node)) return false;
  return std::all_of(
             node.children.begin(), node.children.end(),
             [&](const Syntax& child) { return add_hazards(expressions, child, rows, hazards); }) &&
         add_hazard(expressions.dialect().hazard(expressions, node), hazards);
}

Hazards hazards_of_condition(Expressions& expressions, const Syntax& condition, const Names& rows) {
  sql::Fragments hazards;
  if (!add_hazards(expressions, condition, rows, hazards)) return std::nullopt;
  if (reads_any(condition, rows)) {
    add_hazard(expressions.dialect().hazard_of_truth(expressions, condition), hazards);
  }
  return hazards;
}

}  // namespace

Hazards find_hazards(Expressions& expressions, const Syntax& expression, const Names& rows) {
  sql::Fragments hazards;
  return add_hazards(expressions, expression, rows, hazards) ? Hazards(hazards) : std::nullopt;
}

Sql unless_hazard(const sql::Fragments& hazards, const Sql& fallback, const Sql& value) {
  if (hazards.empty()) return value;
  Sql text = "CASE";
  for (const Sql& hazard : hazards) text += " WHEN " + hazard + " THEN " + fallback;
  return text + " ELSE " + value + " END";
}

Sql guarded_condition(Expressions& expressions, const Syntax& condition, const Names& rows) {
  if (condition.kind == Kind::kAnd) {
    return sql::all_of({guarded_condition(expressions, condition[0], rows),
                        guarded_condition(expressions, condition[1], rows)});
  }
  try {
    const Sql test = expressions.condition(condition);
    const Hazards hazards = hazards_of_condition(expressions, condition, rows);
    return unless_hazard(hazards.value_or(sql::Fragments()), Sql::truth(true), test);
  } catch (const Error& error) {
    // A property has the wrong type in this one of its tables.
    if (error.state() != sqlstate::kDatatypeMismatch) throw;
    return Sql::truth(true);
  }
}

Risk risk_of_condition(Expressions& expressions, const Syntax& condition, const Names& rows) {
  const Hazards hazards = hazards_of_condition(expressions, condition, rows);
  if (!hazards) return Risk::kUnknown;
  if (hazards->empty()) return Risk::kNone;
  if (pg::is_extension_updated()) return Risk::kGuardable;
  // With the functions of version 0.1.0, a test on finished paths would have all paths listed. So
  // nothing is guarded, and only the likeliest failure keeps a condition out of the search.
  return divides_by_row(condition, rows) ? Risk::kUnknown : Risk::kNone;
}

}  // namespace pg_paths::query
