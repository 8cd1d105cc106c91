#pragma once

// The labels of a graph's vertex tables, or of its edge tables. Tables may share one, but what
// stands before the slash in `label/key` always tells them apart.

#include <optional>
#include <string>
#include <vector>

#include "store/definition/definition.h"
#include "store/definition/tables.h"

namespace pg_paths::store {

using Members = std::vector<const MemberDefinition*>;

template <typename Member>
Members members_of(const std::vector<Member>& tables) {
  Members members;
  members.reserve(tables.size());
  for (const Member& table : tables) members.push_back(&table);
  return members;
}

// The label given, or else the table's name, with its schema if the bare name is taken.
std::string choose_label(const Members& others, const Table& table,
                         const std::optional<std::string>& given);

// Without repeats and the main label. Throws for an empty one, and for too many.
std::vector<std::string> distinct_extra_labels(const std::string& label,
                                               const std::vector<std::string>& given);

// For each member, its label; or its table's name where another table has that label too.
std::vector<std::string> choose_prefixes(const Members& members, Tables& tables);

}  // namespace pg_paths::store
