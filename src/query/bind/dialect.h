#pragma once

// All in which the query languages differ. The rest of the compiler asks the dialect what to do,
// and never which one it is.

#include <optional>
#include <string_view>

#include "lang/parse.h"
#include "query/bind/lowering.h"

extern "C" {
#include "access/tupdesc.h"
}

namespace pg_paths::query {

class Expressions;

class Dialect {
 public:
  struct Traits {
    DocumentStyle documents;
    const char* arguments_name;  // of the SQL argument that has the parameters
    const char* cost_name;       // of a path's field
    const char* to_number;       // the function that hints suggest
    // A property or label that no table has is null or matches nothing, and is no error.
    bool allows_unknown_names;
    // Integers beside fractions in a list or a CASE stay integers.
    bool keeps_integers = false;
    // A date or the like is no more than its string.
    bool has_only_json_types = false;
    // id() is more than the key where keys could collide.
    bool has_unique_ids = false;
  };

  explicit Dialect(const Traits& traits) : traits_(traits) {}
  Dialect(const Dialect&) = delete;
  Dialect& operator=(const Dialect&) = delete;
  virtual ~Dialect() = default;

  const Traits& traits() const { return traits_; }

  virtual Syntax parse(std::string_view query, const lang::Host& host) const = 0;

  // The whole statement. It has the columns of `row_type`, or without that one jsonb column.
  virtual sql::Select lower_query(Expressions& expressions, const Syntax& query,
                                  TupleDesc row_type) const = 0;

  // Sees each expression first. Null leaves it to what the dialects share.
  virtual std::optional<Value> lower(Expressions& expressions, const Syntax& node) const = 0;

  // Whether the node stands for an aggregate over rows, as far as the variables so far tell.
  virtual bool aggregates_rows(const Expressions& expressions, const Syntax& node) const = 0;

  // A binary operator.
  virtual Value apply(Expressions& expressions, Kind kind, const Value& left,
                      const Value& right) const = 0;

  // To SQL's boolean, a number of some type, text, and a list.
  virtual Sql truth(Expressions& expressions, const Value& value) const = 0;
  virtual Value as_number(Expressions& expressions, const Value& value) const = 0;
  virtual Sql as_text(Expressions& expressions, const Value& value) const = 0;
  virtual Value as_list(Expressions& expressions, const Value& value) const = 0;

  // A test that holds wherever the node's own operation may raise an error on operands that have
  // raised none, or null if there is no such test. See hazards.h.
  virtual std::optional<Sql> hazard(Expressions& expressions, const Syntax& node) const = 0;
  // Likewise for taking its value as a condition.
  virtual Sql hazard_of_truth(Expressions& expressions, const Syntax& node) const = 0;

  // A condition of which only its being true matters.
  virtual Sql filter(Expressions& expressions, const Syntax& condition) const;

  // That of an array which holds both constants as they are, or jsonb.
  Oid type_of_constants(const Value& left, const Value& right) const;

  // The jsonb of a scalar that has a type of its own.
  virtual Sql to_json(const Value& value) const;

  // What a step costs, for a value that is no number, duration or jsonb.
  virtual Sql non_numeric_weight(Expressions& expressions, const Syntax& weight) const = 0;

  // For an owner that is no element, map or dynamic value, or a path without such a field.
  virtual Value property_of_other_value(Expressions& expressions, const Value& owner,
                                        const Syntax& name) const = 0;

  // The items of an ORDER BY for a SortKey node.
  virtual Sql sort_key(Expressions& expressions, const Value& value, const Syntax& key) const = 0;

 private:
  Traits traits_;
};

}  // namespace pg_paths::query
