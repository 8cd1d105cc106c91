#pragma once

// What the names in an expression on a turn mean: `e` and bare columns are the later edge's, `prev`
// is the earlier edge, and `via` the vertex between them.

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "store/read/name_resolver.h"

namespace pg_paths::store {

// The tables that the rows of a turn come from.
struct TurnTables {
  // Their positions in FROM.
  enum Position : std::uint8_t { kLater, kEarlier, kVia };

  std::size_t later;
  std::size_t earlier;
  std::optional<std::size_t> via;  // null if no vertex row is read
  friend auto operator<=>(const TurnTables&, const TurnTables&) = default;
};

class TurnNames final : public pg::ParserHooks {
 public:
  TurnNames(const Schema& schema, const TurnTables& tables, std::span<const Parameter> parameters)
      : schema_(schema),
        tables_(tables),
        later_(schema, {Scope::Kind::kForwardStep, tables.later}, parameters) {}

  // The earlier edge and the vertex get names that no bare column can mean.
  FromClause from_clause() const;

  Node* before_column(ParseState* state, ColumnRef* reference) const override {
    return later_.before_column(state, reference);
  }
  Node* unknown_column(ParseState* state, ColumnRef* reference) const override;
  Node* parameter(ParseState* state, ParamRef* reference) const override {
    return later_.parameter(state, reference);
  }

 private:
  const Schema& schema_;
  TurnTables tables_;
  NameResolver later_;
};

}  // namespace pg_paths::store
