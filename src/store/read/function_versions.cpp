#include "store/read/function_versions.h"

#include <charconv>
#include <cstdint>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/session_settings.h"
#include "pg/tree_walk.h"

extern "C" {
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "optimizer/optimizer.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

constexpr std::string_view kStampStart = "\nfunction ";
constexpr Oid kEveryFunction = InvalidOid;

// The functions from here to stamp() run as server code.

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

bool writes_text(Oid function) {
  const Oid type = get_func_rettype(function);
  return type == CSTRINGOID || type == TEXTOID || type == XMLOID;
}

bool reads_zone_names(Oid function) {
  const char* name = get_func_name(function);
  if (name == nullptr) return false;
  const std::string_view known(name);
  return known == "timezone" || known == "date_trunc" || known == "make_timestamptz" ||
         known == "date_add" || known == "date_subtract";
}

bool note_body(Node* body, List*& functions) {
  bool is_closed = !contain_mutable_functions(body);
  pg::walk_tree(reinterpret_cast<Query*>(body), [&](Node* node) {
    const bool is_table =
        IsA(node, RangeTblEntry) && castNode(RangeTblEntry, node)->rtekind == RTE_RELATION;
    is_closed &= !is_table && !hides_mutable_parts(node);
    note_functions(node, functions);
  });
  return is_closed;
}

// Adds the functions that this one calls, if they are known. A body that is a string can call any,
// by names that depend on who runs it and where they look.
bool note_callees(Oid function, List*& functions) {
  HeapTuple row = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));
  if (row == nullptr) return false;
  const auto* entry = reinterpret_cast<Form_pg_proc>(GETSTRUCT(row));
  if (entry->prokind != PROKIND_FUNCTION || entry->prosecdef) return false;
  if (entry->prolang == ClanguageId || entry->prolang == INTERNALlanguageId) return true;
  bool is_string = false;
  const Datum body = SysCacheGetAttr(PROCOID, row, Anum_pg_proc_prosqlbody, &is_string);
  return !is_string &&
         note_body(static_cast<Node*>(stringToNode(TextDatumGetCString(body))), functions);
}

std::string stamp(Oid function) {
  std::string text = std::string(kStampStart) + std::to_string(function) + " ";
  if (function == kEveryFunction) return text + std::to_string(pg::call(hash_user_functions)) + ";";
  HeapTuple row =
      pg::call([&] { return SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function)); });
  return text + (row != nullptr ? pg::row_version(row) : "dropped;");
}

}  // namespace

void note_functions(Node* node, List*& functions) {
  check_functions_in_node(
      node,
      [](Oid function, void* found) {
        auto*& list = *static_cast<List**>(found);
        list = list_append_unique_oid(list, function);
        return false;
      },
      &functions);
}

bool hides_mutable_parts(const Node* node) {
  if (!IsA(node, FuncExpr)) return IsA(node, XmlExpr);
  const auto* call = reinterpret_cast<const FuncExpr*>(node);
  return list_length(call->args) < get_func_nargs(call->funcid);
}

FunctionVersions function_versions(const List* functions) {
  List* reached = pg::call([&] { return list_copy(functions); });
  std::string versions;
  bool are_known = true;
  bool heeds_output = false;
  bool heeds_zones = false;
  for (int i = 0; i < list_length(reached); ++i) {
    const Oid function = list_nth_oid(reached, i);
    pg::check_may_execute(function);
    pg::call([&] {
      heeds_output |= writes_text(function);
      heeds_zones |= reads_zone_names(function);
    });
    if (function < FirstNormalObjectId) continue;
    versions += stamp(function);
    are_known &= pg::call([&] { return note_callees(function, reached); });
  }
  const auto settings = pg::HeededSettings::current(heeds_output || !are_known, heeds_zones);
  if (are_known) return {versions + settings.text(), settings};

  versions = stamp(kEveryFunction) + settings.text() + " " + std::to_string(GetUserId());
  // Functions and operators are never looked for among temporary objects.
  const List* path = pg::call([] { return fetch_search_path(true); });
  for (int i = 0; i < list_length(path); ++i) {
    const Oid schema = list_nth_oid(path, i);
    if (!isTempNamespace(schema)) versions += " " + std::to_string(schema);
  }
  return {versions, settings};
}

bool names_replaced_functions(std::string_view key) {
  for (std::size_t start = key.find(kStampStart); start != std::string_view::npos;
       start = key.find(kStampStart, start + 1)) {
    Oid function = InvalidOid;
    std::from_chars(key.data() + start + kStampStart.size(), key.data() + key.size(), function);
    if (!key.substr(start).starts_with(stamp(function))) return true;
  }
  return false;
}

}  // namespace pg_paths::store
