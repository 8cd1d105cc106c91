#include "store/read/query_traits.h"

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/session_settings.h"
#include "pg/tree_walk.h"
#include "store/read/function_versions.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

struct Findings {
  List* tables = NIL;
  List* views = NIL;
  List* functions = NIL;
  bool repeatable = true;
  bool has_row_security = false;
  bool has_session_literal = false;
};

void note_table(const RangeTblEntry& entry, Findings& findings) {
  findings.has_row_security |= entry.securityQuals != NIL;
  findings.repeatable &= entry.securityQuals == NIL && entry.tablesample == nullptr;
  if (entry.relkind == RELKIND_VIEW && OidIsValid(entry.relid)) {
    findings.views = list_append_unique_oid(findings.views, entry.relid);
  } else if (entry.rtekind == RTE_RELATION) {
    findings.tables = list_append_unique_oid(findings.tables, entry.relid);
  }
}

void note_node(Node* node, Findings& findings) {
  if (IsA(node, RangeTblEntry)) {
    note_table(*castNode(RangeTblEntry, node), findings);
  } else if (IsA(node, Const)) {
    findings.has_session_literal |= pg::depends_on_session(*castNode(Const, node));
  } else if (IsA(node, Var)) {
    // System columns such as xmax change while the row does not.
    findings.repeatable &= castNode(Var, node)->varattno >= 0;
  }
  findings.repeatable &= !has_default_arguments(node);
  note_functions(node, findings.functions);
}

// Server code. Functions that are marked immutable still write floats as the session likes them.
bool may_write_text(const List* functions) {
  for (int i = 0; i < list_length(functions); ++i) {
    const Oid function = list_nth_oid(functions, i);
    const Oid type = get_func_rettype(function);
    if (function >= FirstNormalObjectId || type == CSTRINGOID || type == TEXTOID ||
        type == XMLOID) {
      return true;
    }
  }
  return false;
}

// The catalogs are also changed in place, and sequences always.
bool is_plain(Oid table) {
  const char kind = pg::call([&] { return get_rel_relkind(table); });
  return table >= FirstNormalObjectId &&
         (kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE || kind == RELKIND_MATVIEW);
}

}  // namespace

void QueryTraits::add(const QueryTraits& other) {
  const auto merge = [](std::vector<Oid>& relations, const std::vector<Oid>& more) {
    if (more.empty()) return;
    std::unordered_set<Oid> known(relations.begin(), relations.end());
    for (const Oid relation : more) {
      if (known.insert(relation).second) relations.push_back(relation);
    }
  };
  merge(tables, other.tables);
  merge(views, other.views);
  repeatable &= other.repeatable;
  has_row_security |= other.has_row_security;
  is_volatile |= other.is_volatile;
  has_session_literal |= other.has_session_literal;
}

QueryTraits inspect_query(Query* query) {
  Findings findings;
  pg::call([&] {
    pg::walk_query(query, [&findings](Node* node) { note_node(node, findings); });
    findings.repeatable &= !contain_mutable_functions(reinterpret_cast<Node*>(query));
  });

  QueryTraits traits;
  for (int i = 0; i < list_length(findings.tables); ++i) {
    const std::vector<Oid> family = pg::table_family(list_nth_oid(findings.tables, i));
    traits.tables.insert(traits.tables.end(), family.begin(), family.end());
  }
  traits.repeatable =
      findings.repeatable && std::all_of(traits.tables.begin(), traits.tables.end(), is_plain);
  for (int i = 0; i < list_length(findings.views); ++i) {
    traits.views.push_back(list_nth_oid(findings.views, i));
  }
  traits.has_row_security = findings.has_row_security;
  traits.is_volatile = !traits.repeatable && pg::call([&] {
    return contain_volatile_functions(reinterpret_cast<Node*>(query));
  });
  traits.has_session_literal = findings.has_session_literal;
  traits.versions = function_versions(findings.functions);
  if (pg::call([&] { return may_write_text(findings.functions); })) {
    traits.versions += pg::output_settings();
  }
  return traits;
}

void check_table_privileges(const Query* query) {
  pg::call([&] {
    pg::walk_query(const_cast<Query*>(query), [](Node* node) {
      if (!IsA(node, Query)) return;
      const Query* level = castNode(Query, node);
#if PG_VERSION_NUM >= 160000
      ExecCheckPermissions(level->rtable, level->rteperminfos, true);
#else
      ExecCheckRTPerms(level->rtable, true);
#endif
    });
  });
}

std::string fingerprint(const void* node) {
  // A space within a name or a literal is written with a backslash, so none can pass for this.
  constexpr std::string_view kLocation = " :location ";
  std::string_view tree = pg::call([&] { return nodeToString(node); });
  std::string text;
  for (std::size_t found = 0; (found = tree.find(kLocation)) != std::string_view::npos;) {
    text.append(tree.substr(0, found));
    tree.remove_prefix(tree.find_first_not_of("-0123456789", found + kLocation.size()));
  }
  return text.append(tree);
}

}  // namespace pg_paths::store
