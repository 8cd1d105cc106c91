#include "store/definition/table_labels.h"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include "base/error.h"
#include "pg/guard.h"

extern "C" {
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

// Then `label/key` could be split in two ways.
bool extends(std::string_view label, std::string_view start) {
  return label.size() > start.size() && label[start.size()] == '/' && label.starts_with(start);
}

std::string with_schema(const Table& table) {
  return pg::call([&] { return get_namespace_name_or_temp(table.schema); }) +
         ("." + table.bare_name);
}

void check_not_empty(const std::string& label) {
  if (!label.empty()) return;
  throw Error(sqlstate::kInvalidParameterValue, "a label cannot be empty",
              "Leave it out to use the table's name.");
}

}  // namespace

std::string choose_label(const Members& others, const Table& table,
                         const std::optional<std::string>& given) {
  std::string label = given.value_or(table.bare_name);
  check_not_empty(label);
  const auto clashes = [&](const MemberDefinition* other) {
    return extends(other->label, label) || extends(label, other->label);
  };
  const auto is_taken = [&](const MemberDefinition* other) {
    return other->relation != table.rows.relation && (other->label == label || clashes(other));
  };
  if (!given && std::any_of(others.begin(), others.end(), is_taken)) label = with_schema(table);
  for (const MemberDefinition* other : others) {
    const bool is_repeated = other->label == label && other->relation == table.rows.relation;
    if (!is_repeated && !clashes(other)) continue;
    throw Error(
        sqlstate::kDuplicateObject,
        "label " + in_quotes(label) +
            (is_repeated ? " is already in use" : " clashes with label " + in_quotes(other->label)),
        "Choose another with label => '...'.");
  }
  return label;
}

std::vector<std::string> distinct_extra_labels(const std::string& label,
                                               const std::vector<std::string>& given) {
  constexpr std::size_t kMostExtraLabels = 100;
  std::vector<std::string> labels;
  for (const std::string& extra : given) {
    pg::check_interrupts();
    check_not_empty(extra);
    if (extra == label || std::find(labels.begin(), labels.end(), extra) != labels.end()) continue;
    if (labels.size() == kMostExtraLabels) {
      throw Error(sqlstate::kProgramLimitExceeded,
                  "a table can have at most " + std::to_string(kMostExtraLabels) + " extra labels",
                  "Keep the others in a column, and filter by it.");
    }
    labels.push_back(extra);
  }
  return labels;
}

std::vector<std::string> choose_prefixes(const Members& members, Tables& tables) {
  std::map<std::string, std::set<Oid>> holders;
  for (const MemberDefinition* member : members) holders[member->label].insert(member->relation);
  const auto is_shared = [&](const MemberDefinition* member) {
    return holders[member->label].size() > 1 && tables.find(member->relation) != nullptr;
  };

  std::vector<std::string> prefixes;
  std::map<std::string, std::set<Oid>> claims;
  for (const MemberDefinition* member : members) {
    prefixes.push_back(is_shared(member) ? tables.get(member->relation).bare_name : member->label);
    claims[prefixes.back()].insert(member->relation);
  }
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (is_shared(members[i]) && claims[prefixes[i]].size() > 1) {
      prefixes[i] = with_schema(tables.get(members[i]->relation));
    }
  }
  return prefixes;
}

}  // namespace pg_paths::store
