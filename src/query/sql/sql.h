#pragma once

// Expressions that mean the same on any search path. Each can stand as an operand as it is.

#include <string>
#include <string_view>
#include <vector>

#include "pg/server.h"
#include "query/sql/fragment.h"

namespace pg_paths::query::sql {

using Fragments = std::vector<Fragment>;

Fragment join(const Fragments& parts, const char* separator);

// A call of a function of pg_catalog, or of the extension's `_pg_paths_<name>`.
Fragment builtin(std::string_view name, const Fragments& arguments);
Fragment own(std::string_view name, const Fragments& arguments);

Fragment infix(const Fragment& left, std::string_view name, const Fragment& right);

// The name of a comparison operator, in the schema that has the type's own.
std::string comparison(std::string_view name, Oid type);

// Empty for a type without collations.
std::string collate_clause(Oid collation);

bool can_hash(Oid type);

std::string type_name(Oid type);
Fragment cast(const Fragment& operand, Oid type);
Fragment null_of(Oid type);

Fragment is_null(const Fragment& operand);
Fragment is_not_null(const Fragment& operand);
Fragment coalesce(const Fragments& choices);
// Null unless the condition holds.
Fragment when(const Fragment& condition, const Fragment& result);
Fragment when(const Fragment& condition, const Fragment& result, const Fragment& otherwise);
Fragment array(const Fragments& items, Oid item_type);

// These leave out what the constants true and false settle.
Fragment all_of(const Fragments& conditions);
Fragment any_of(const Fragments& conditions);
Fragment negation(const Fragment& condition);

// Only for names from the catalogs. What the query itself spells out is bound as a parameter.
Fragment name_as_text(std::string_view name);

// These keep to the limit on the size of a value, which the server's own functions would not.
// A JSON array of the items of a jsonb[].
Fragment json_array(const Fragment& items);
// A JSON object of alternating texts and jsonb values, however many.
Fragment json_object(const Fragments& keys_and_values);

}  // namespace pg_paths::query::sql
