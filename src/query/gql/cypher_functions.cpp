#include "query/gql/cypher_functions.h"

#include <array>

#include "query/bind/expressions.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

Value sign(Expressions& expressions, Values& arguments) {
  const Sql number = sql::cast(expressions.as_number(arguments[0]).sql, FLOAT8OID);
  return scalar(sql::cast(sql::builtin("sign", {number}), INT8OID), INT8OID);
}

Value trim_white_space(Expressions& expressions, Values& arguments) {
  return trimmed(expressions, arguments, kWhiteSpace, true, true);
}

constexpr auto kJavaSpecial =
    std::to_array<SpecialFunction>({{"sign", 1, 1, sign}, {"trim", 1, 1, trim_white_space}});

constexpr auto kJavaPlain = std::to_array<SqlFunction>({
    {"acos", "F", "_acos", FLOAT8OID},
    {"asin", "F", "_asin", FLOAT8OID},
    {"ceil", "F", "ceil", FLOAT8OID},
    {"ceiling", "F", "ceil", FLOAT8OID},
    {"exp", "F", "_exp", FLOAT8OID},
    {"floor", "F", "floor", FLOAT8OID},
    {"left", "TC", "left", TEXTOID},
    {"ln", "F", "_ln", FLOAT8OID},
    {"log", "F", "_ln", FLOAT8OID},
    {"log10", "F", "_log10", FLOAT8OID},
    {"right", "TC", "right", TEXTOID},
    {"round", "Fit", "_round", FLOAT8OID},
    {"sqrt", "F", "_sqrt", FLOAT8OID},
    {"substring", "TCc", "_substring", TEXTOID},
});

}  // namespace

FunctionTable cypher_functions() {
  return {kJavaSpecial, kJavaPlain};
}

}  // namespace pg_paths::query::gql
