#pragma once

// The variables that a part of a query can name.

#include <string>
#include <string_view>
#include <vector>

#include "query/bind/lowering.h"

namespace pg_paths::query {

struct NamedValue {
  std::string name;
  Value value;
};
using NamedValues = std::vector<NamedValue>;

class Variables {
 public:
  explicit Variables(const Variables* outer = nullptr) : outer_(outer) {}

  // Hides any variable of the same name.
  void define(std::string name, Value value) {
    variables_.push_back({std::move(name), std::move(value)});
  }
  // Those of the outer scopes stay.
  void replace(NamedValues variables) { variables_ = std::move(variables); }

  const Value* find(std::string_view name) const;
  bool is_outermost() const { return outer_ == nullptr; }
  const Variables* outer() const { return outer_; }
  const NamedValues& own() const { return variables_; }
  // All that a query can spell, outermost first, and each name once.
  NamedValues visible() const;

 private:
  const Variables* outer_;
  NamedValues variables_;
};

// The variables that an expression reads and does not bind itself. Those of a subquery or pattern
// in it count too, since they are the outer ones if such exist.
std::vector<std::string> free_variables(const Syntax& expression);

// Whether the node gives no name a new meaning in its children, and runs no query.
bool is_plain_operation(const Syntax& node);

// Whether it has a subquery or a pattern in it, which the rules of a search cannot run.
bool has_subquery(const Syntax& expression);

}  // namespace pg_paths::query
