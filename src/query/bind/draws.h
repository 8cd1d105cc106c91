#pragma once

// The SQL of an expression may hold an operand twice, as that of `a < x < b` does, or where the
// server evaluates it once for all rows. So a clause draws its random values first, as columns.

#include <functional>

#include "query/bind/pipeline.h"

namespace pg_paths::query {

// Runs `lower` with one draw for each row in the place of each random call under `syntax`.
void with_draws(Pipeline& pipeline, const Syntax& syntax, const std::function<void()>& lower);

// A call of a random function, made to read the rows and items in scope. The server evaluates a
// subquery that reads none of them once for all.
Sql draw_anew(const Variables& scope, const Sql& call);

// What `use`, which may repeat its SQL, makes of a value that is drawn only once if it is random.
Value drawn_once(Expressions& expressions, const Value& value,
                 const std::function<Value(const Value&)>& use);

// The column of such a call, or null. The body of a loop has a scope of its own, so it finds none
// and draws for each item.
const Value* find_draw(const Variables& scope, const Syntax& node);

}  // namespace pg_paths::query
