#include "store/read/query_traits.h"

#include <algorithm>
#include <string_view>

#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/tree_walk.h"
#include "store/read/function_versions.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_class.h"
#include "executor/executor.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

struct Findings {
  List* tables = NIL;
  List* functions = NIL;
  int table_references = 0;
  bool repeatable = true;
  bool has_session_literal = false;
  bool reads_whole_row = false;
};

void note_table(const RangeTblEntry& entry, Findings& findings) {
  if (entry.securityQuals != NIL || entry.tablesample != nullptr) findings.repeatable = false;
  if (entry.rtekind != RTE_RELATION || entry.relkind == RELKIND_VIEW) return;
  findings.tables = list_append_unique_oid(findings.tables, entry.relid);
  ++findings.table_references;
}

void note_node(Node* node, Findings& findings) {
  if (IsA(node, RangeTblEntry)) {
    note_table(*castNode(RangeTblEntry, node), findings);
  } else if (IsA(node, Const)) {
    findings.has_session_literal |= pg::depends_on_session(*castNode(Const, node));
  } else if (IsA(node, Var)) {
    // System columns such as xmax change while the row does not.
    const AttrNumber column = castNode(Var, node)->varattno;
    findings.reads_whole_row |= column == InvalidAttrNumber;
    findings.repeatable &= column >= 0;
  }
  findings.repeatable &= !has_default_arguments(node);
  note_functions(node, findings.functions);
}

// The catalogs are also changed in place, and sequences always.
bool is_plain(Oid table) {
  const char kind = pg::call([&] { return get_rel_relkind(table); });
  return table >= FirstNormalObjectId &&
         (kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE || kind == RELKIND_MATVIEW);
}

}  // namespace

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
  traits.has_table_subquery = findings.table_references > list_length(query->rtable);
  traits.has_session_literal = findings.has_session_literal;
  traits.reads_whole_row = findings.reads_whole_row;
  traits.function_versions = function_versions(findings.functions);
  return traits;
}

void check_table_privileges(Query* query) {
  pg::call([&] {
    pg::walk_query(query, [](Node* node) {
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
