#pragma once

// Equality, order and IN. A string takes the type of what it is compared with, as in SQL.

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

Sql compare(Expressions& expressions, Kind kind, const Value& left, const Value& right);
Sql is_distinct(Expressions& expressions, const Value& left, const Value& right);
Sql is_in(Expressions& expressions, const Value& value, const Value& haystack);

// Dates, enums and the like: JSON holds them as strings, which do not compare as they do.
bool is_written_as_string(const Value& value);

// What a string is read as beside a value of such a type. It keeps its time of day beside a date.
Oid type_of_text(const Value& text, Oid beside);

// Whether a constant string, or each of a constant list of strings, is a value of the type.
bool spells(const Value& value, Oid type);

// Of an operator of pg_catalog. InvalidOid if there is none.
Oid result_type(const char* name, Oid left, Oid right);

}  // namespace pg_paths::query::gql
