#include "store/read/query_traits.h"

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/tree_walk.h"

extern "C" {
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "common/hashfn.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "optimizer/optimizer.h"
#include "utils/acl.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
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
  } else if (IsA(node, FuncExpr)) {
    // Default arguments, such as now(), are filled in only by the planner.
    const FuncExpr* call = castNode(FuncExpr, node);
    findings.repeatable &= list_length(call->args) >= get_func_nargs(call->funcid);
  }
  check_functions_in_node(
      node,
      [](Oid function, void* functions) {
        auto*& list = *static_cast<List**>(functions);
        list = list_append_unique_oid(list, function);
        return false;
      },
      &findings.functions);
}

void check_function_privilege(Oid function) {
#if PG_VERSION_NUM >= 160000
  const AclResult result = object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE);
#else
  const AclResult result = pg_proc_aclcheck(function, GetUserId(), ACL_EXECUTE);
#endif
  if (result != ACLCHECK_OK) aclcheck_error(result, OBJECT_FUNCTION, get_func_name(function));
}

bool is_written_in_c(Oid function) {
  HeapTuple row = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
  if (row == nullptr) return false;
  const Oid language = reinterpret_cast<Form_pg_proc>(GETSTRUCT(row))->prolang;
  ReleaseSysCache(row);
  return language == ClanguageId || language == INTERNALlanguageId;
}

std::uint64_t hash_user_functions() {
  Relation functions = table_open(ProcedureRelationId, AccessShareLock);
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_proc_oid, BTGreaterEqualStrategyNumber, F_OIDGE,
              ObjectIdGetDatum(FirstNormalObjectId));
  SysScanDesc scan = systable_beginscan(functions, ProcedureOidIndexId, true, nullptr, 1, &key);
  std::uint64_t hash = 0;
  while (HeapTuple row = systable_getnext(scan)) {
    hash += hash_bytes_extended(reinterpret_cast<const unsigned char*>(&row->t_self),
                                sizeof(row->t_self), HeapTupleHeaderGetRawXmin(row->t_data));
  }
  systable_endscan(scan);
  table_close(functions, AccessShareLock);
  // The functions that run next must be no older than those just seen.
  AcceptInvalidationMessages();
  return hash;
}

// A function's body can call any other, by names that depend on who runs it and where they look.
std::string function_versions(const List* functions) {
  bool any_defined_by_users = false;
  bool any_with_a_body = false;
  for (int i = 0; i < list_length(functions); ++i) {
    const Oid function = list_nth_oid(functions, i);
    if (function < FirstNormalObjectId) continue;
    any_defined_by_users = true;
    any_with_a_body |= !pg::call([&] { return is_written_in_c(function); });
  }
  if (!any_defined_by_users) return {};
  std::string versions = std::to_string(pg::call(hash_user_functions));
  if (any_with_a_body) versions += " " + std::to_string(GetUserId()) + " " + namespace_search_path;
  return versions;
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
    for (int i = 0; i < list_length(findings.functions); ++i) {
      check_function_privilege(list_nth_oid(findings.functions, i));
    }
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
