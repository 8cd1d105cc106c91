#include "query/sql/older_script.h"

#include <array>

#include "pg/sql_text.h"

namespace pg_paths::query::sql {
namespace {

// In the SQL, `$1` is the first argument, and `@name(` calls one of the extension's functions.
struct Spelling {
  std::string_view name;
  std::string_view sql;
};

constexpr auto kSpellings = std::to_array<Spelling>({
    {"aql_string", "@text($1)"},
    {"collect", "COALESCE(pg_catalog.jsonb_agg($1), '[]')"},
    {"collect_values",
     "pg_catalog.jsonb_path_query_array(COALESCE(pg_catalog.jsonb_agg($1), '[]'), "
     "'strict $[*] ? (@ != null)')"},
    {"concat", "pg_catalog.textcat($1, $2)"},
    {"divide", "pg_catalog.trim_scale(pg_catalog.numeric_div($1, $2))"},
    {"equal", "pg_catalog.jsonb_eq($1, $2)"},
    {"expect", "$1"},
    {"greatest", "(pg_catalog.array_agg($1 ORDER BY @sort_key($1) DESC NULLS LAST))[1]"},
    {"items", "pg_catalog.jsonb_array_elements($1)"},
    {"least", "(pg_catalog.array_agg($1 ORDER BY @sort_key($1)))[1]"},
    {"like", "pg_catalog.textlike($1, $2)"},
    {"list_of", "pg_catalog.to_jsonb($1)"},
    {"object",
     "(SELECT COALESCE(pg_catalog.jsonb_object_agg(k, v), '{}') "
     "FROM ROWS FROM (pg_catalog.unnest($1), pg_catalog.unnest($2)) AS u(k, v))"},
    {"order_key", "@sort_key($1)"},
    {"position", "pg_catalog.strpos($1, $2)"},
    {"replace", "pg_catalog.replace($1, $2, $3)"},
    {"short", "$1"},
    {"texts", "pg_catalog.jsonb_array_elements_text($1)"},
    {"trim",
     "CASE WHEN NOT $3 THEN pg_catalog.rtrim($1, $2) WHEN NOT $4 THEN pg_catalog.ltrim($1, $2) "
     "ELSE pg_catalog.btrim($1, $2) END"},
    {"text_weight", "@to_float($1)"},
});

Fragment fill_in(std::string_view sql, const Fragments& arguments) {
  Fragment text;
  while (!sql.empty()) {
    std::size_t length = 1;
    if (sql[0] == '$' && sql[1] != '[') {
      text += arguments.at(sql[length++] - '1');
    } else if (sql[0] == '@' && sql[1] != ' ') {
      length = sql.find('(');
      text += pg::qualified_own(std::string("_pg_paths_").append(sql.substr(1, length - 1)));
    } else {
      length = std::min(sql.find_first_of("$@", 1), sql.size());
      text += std::string(sql.substr(0, length));
    }
    sql.remove_prefix(length);
  }
  return text;
}

}  // namespace

std::optional<Fragment> spell_for_older_script(std::string_view name, const Fragments& arguments) {
  for (const Spelling& spelling : kSpellings) {
    if (spelling.name == name) return fill_in(spelling.sql, arguments);
  }
  return std::nullopt;
}

}  // namespace pg_paths::query::sql
