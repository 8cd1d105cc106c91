#include "query/bind/expressions.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "pg/guard.h"
#include "query/bind/clauses.h"
#include "query/bind/functions.h"
#include "query/bind/operators.h"
#include "query/sql/sql.h"

extern "C" {
#include "miscadmin.h"
}

namespace pg_paths::query {
namespace {

// Some operands are written twice, which nesting could multiply.
constexpr std::size_t kMaxSqlBytes = std::size_t{8} << 20U;

void collect_free(const Syntax& node, std::vector<std::string>& bound,
                  std::vector<std::string>& found) {
  const auto among = [&](const std::vector<std::string>& names) {
    return std::find(names.begin(), names.end(), node.text) != names.end();
  };
  if (node.kind == Kind::kVariable && !among(bound) && !among(found)) found.push_back(node.text);

  const bool is_loop = node.kind == Kind::kMap || node.kind == Kind::kQuantified;
  const Syntax* name = is_loop ? node.find(Kind::kName) : nullptr;
  const std::size_t outer = bound.size();
  for (const Syntax& child : node.children) {
    collect_free(child, bound, found);
    // The name comes before the list, but holds only after it.
    if (name != nullptr && &child == name + 1) bound.push_back(name->text);
  }
  bound.resize(outer);
}

Value number(std::string digits, Parameters& parameters) {
  const std::size_t first = digits.find_first_not_of('0');
  if (digits.find_first_not_of("0123456789") == std::string::npos) {
    digits.erase(0, std::min(first, digits.size() - 1));
  }
  const Oid type = number_type(digits);
  return parameters.bind(type, std::move(digits));
}

Value negated(Expressions& expressions, const Value& value) {
  Parameters& parameters = expressions.parameters();
  if (!value.constant || !value.is_number()) {
    return apply(expressions, Kind::kMultiply, parameters.bind(INT8OID, "-1"), value);
  }
  const std::string& digits = *value.constant;
  if (digits == "0") return value;
  return number(digits.front() == '-' ? digits.substr(1) : "-" + digits, parameters);
}

}  // namespace

std::vector<std::string> free_variables(const Syntax& expression) {
  std::vector<std::string> bound;
  std::vector<std::string> found;
  collect_free(expression, bound, found);
  return found;
}

void Expressions::define(std::string name, Value value) {
  variables_.push_back({std::move(name), std::move(value)});
}

void Expressions::declare(const Syntax& name, Value value) {
  if (find(name.text) != nullptr) {
    lowering_.fail(name, sqlstate::kDuplicateAlias,
                   "variable " + in_quotes(name.text) + " is already defined",
                   "Choose another name.");
  }
  define(name.text, std::move(value));
}

const Value* Expressions::find(std::string_view name) const {
  const auto found = std::find_if(variables_.rbegin(), variables_.rend(),
                                  [&](const Variable& known) { return known.name == name; });
  return found != variables_.rend() ? &found->value : nullptr;
}

Value Expressions::lower(const Syntax& node) {
  pg::check_interrupts();
  pg::call(check_stack_depth);
  if (interceptor_) {
    if (std::optional<Value> value = interceptor_(node)) return *value;
  }
  try {
    Value value = lower_kind(node);
    if (value.sql.size() > kMaxSqlBytes) {
      throw Error(sqlstate::kProgramLimitExceeded, "expression is too large",
                  "Name its parts with LET, and pass long lists as parameters.");
    }
    return value;
  } catch (const Error& error) {
    if (error.position()) throw;
    lowering_.fail(node, error.state(), error.what(), error.hint());
  }
}

Value Expressions::lower_kind(const Syntax& node) {
  switch (node.kind) {
    case Kind::kNull:
      return {};
    case Kind::kTrue:
      return boolean("true");
    case Kind::kFalse:
      return boolean("false");
    case Kind::kNumber:
      return number(node.text, parameters_);
    case Kind::kName:
    case Kind::kString:
      return parameters_.bind(TEXTOID, node.text);
    case Kind::kParameter:
      return lowering_.argument(node, parameters_);
    case Kind::kVariable:
      return variable(node);
    case Kind::kElement:
      return *find(kCurrentItem);
    case Kind::kQuery:
      return lower_subquery(*this, node);
    case Kind::kList:
      return list_literal(node);
    case Kind::kObject:
      return object(node);
    case Kind::kProperty:
      return property(lower(node[0]), node[1]);
    case Kind::kIndex:
      return subscript(node);
    case Kind::kCall:
      return lower_call(*this, node);
    case Kind::kCase:
      return cases(node);
    case Kind::kChoice:
      return choice(node);
    case Kind::kMap:
      return comprehension(node);
    case Kind::kQuantified:
      return quantified(node);
    case Kind::kHasLabels:
      return boolean(has_labels(lower(node[0]), node[1][0]));
    case Kind::kIsNull: {
      const Value value = lower(node[0]);
      if (value.shape == Shape::kPath || value.row) return boolean("false");
      return boolean("(" + value.sql + " IS NULL)");
    }
    case Kind::kNot:
      return (lowering_.is_aql() ? definite_boolean : boolean)(sql::negation(condition(node[0])));
    case Kind::kNegate:
      return negated(*this, lower(node[0]));
    case Kind::kPositive: {
      const Value value = lower(node[0]);
      return value.is_number() && value.constant ? value : as_number(*this, value);
    }
    default: {
      const Value left = lower(node[0]);
      return apply(*this, node.kind, left, lower(node[1]));
    }
  }
}

std::string Expressions::condition(const Syntax& node) {
  const Value value = lower(node);
  try {
    return truth(*this, value);
  } catch (const Error& error) {
    lowering_.fail(node, error.state(), error.what(), error.hint());
  }
}

std::uint64_t Expressions::count(const Syntax& node, std::string_view what, std::uint64_t most) {
  const Value value = lower(node);
  std::uint64_t result = 0;
  const std::string digits = value.is_number() ? value.constant.value_or("") : "";
  std::from_chars(digits.data(), digits.data() + digits.size(), result);
  if (std::to_string(result) != digits || result > most) {
    lowering_.fail(
        node, sqlstate::kInvalidParameterValue,
        "invalid " + std::string(what) + ": " +
            value.constant.value_or(std::string(lowering_.text_of(node))),
        "Give a whole number from 0 to " + std::to_string(most) + ", as a literal or a parameter.");
  }
  return result;
}

Value Expressions::variable(const Syntax& node) const {
  if (const Value* value = find(node.text)) return *value;
  std::vector<std::string> known;
  for (const Variable& candidate : variables_) {
    if (candidate.name.front() != '\0') known.push_back(candidate.name);
  }
  lowering_.fail_unknown(node, sqlstate::kUndefinedColumn, "variable", known);
}

Value Expressions::object(const Syntax& node) {
  std::vector<std::string> fields;
  for (const Syntax& field : node.children) {
    const bool is_shorthand = field.children.size() == 1;
    const Value key = is_shorthand ? parameters_.bind(TEXTOID, field[0].text) : lower(field[0]);
    fields.push_back(as_text(*this, key));
    fields.push_back(json(lower(field.children.back())));
  }
  return scalar(sql::json_object(fields), JSONBOID);
}

Value Expressions::choice(const Syntax& node) {
  const Value test = lower(node[0]);
  const std::string holds = truth(*this, test);
  std::vector<Value> results{node.children.size() == 3 ? lower(node[1]) : test};
  results.push_back(lower(node.children.back()));
  return moved(unify(results), [&](const Value&) {
    return "CASE WHEN " + holds + " THEN " + results[0].sql + " ELSE " + results[1].sql + " END";
  });
}

Value Expressions::cases(const Syntax& node) {
  std::optional<Value> subject;
  std::vector<std::string> branches;
  std::vector<Value> results;
  for (const Syntax& part : node.children) {
    if (part.kind == Kind::kWhen) {
      const std::string test =
          subject ? apply(*this, Kind::kEqual, *subject, lower(part[0])).sql : condition(part[0]);
      branches.push_back(" WHEN " + test + " THEN ");
    } else if (part.kind == Kind::kElse) {
      branches.emplace_back(" ELSE ");
    } else {
      subject = lower(part);
      continue;
    }
    results.push_back(lower(part.children.back()));
  }
  return moved(unify_choices(*this, results), [&](const Value&) {
    std::string text = "CASE";
    for (std::size_t i = 0; i < results.size(); ++i) text += branches[i] + results[i].sql;
    return text + " END";
  });
}

}  // namespace pg_paths::query
