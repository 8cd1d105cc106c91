#pragma once

// GQL's rules for values whose type is known only when the query runs. Null is unknown, also inside
// lists and maps. A map with an `_id` and a `_label` is a vertex or an edge.

#include <optional>
#include <string_view>
#include <vector>

#include "query/run/json.h"

namespace pg_paths::query {

std::optional<bool> are_equal(const Json& left, const Json& right);

// Null unless both are numbers, strings, booleans, or lists that such items tell apart.
std::optional<int> compare(const Json& left, const Json& right);

std::optional<bool> is_among(const Json& value, const Json& list);

// Jsonb scalars that sort, one after another, as the value does among values of any type: maps,
// vertices, edges, lists, paths, strings, booleans, numbers, NaN and null.
Datum make_order_key(const Json& value);

// Adds numbers, or joins strings or lists.
Datum add(const Json& left, const Json& right);

// Throws unless the value is of a kind that `expected` names, as "a list or a string" does.
void expect_kind(const Json& value, std::string_view expected);

}  // namespace pg_paths::query
