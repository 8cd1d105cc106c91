#pragma once

// Pieces of SQL that mean the same on any search path. Each can stand as an operand as it is.

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "pg/server.h"

namespace pg_paths::query::sql {

using Arguments = std::initializer_list<std::string_view>;

std::string join(const std::vector<std::string>& parts, std::string_view separator);

// A call of a function of pg_catalog, or of the extension's `_pg_paths_<name>`.
std::string builtin(std::string_view name, Arguments arguments);
std::string own(std::string_view name, Arguments arguments);

std::string infix(std::string_view left, std::string_view name, std::string_view right);

// The name of a comparison operator, in the schema that has the type's own.
std::string comparison(std::string_view name, Oid type);

std::string type_name(Oid type);
std::string cast(std::string_view operand, Oid type);

// These leave out what the constants "true" and "false" settle.
std::string all_of(const std::vector<std::string>& conditions);
std::string any_of(const std::vector<std::string>& conditions);
std::string negation(const std::string& condition);

// Only for names from the catalogs. What the query itself spells out is bound as a parameter.
std::string name_as_text(std::string_view name);

// A JSON object of alternating keys and values, however many.
std::string json_object(const std::vector<std::string>& keys_and_values);

}  // namespace pg_paths::query::sql
