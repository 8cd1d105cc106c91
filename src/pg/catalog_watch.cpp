#include "pg/catalog_watch.h"

#include <algorithm>
#include <array>

#include "pg/guard.h"
#include "pg/tree_walk.h"

extern "C" {
#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/namespace.h"
#include "catalog/pg_attribute.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_expr.h"
#include "parser/parser.h"
#include "utils/array.h"
#include "utils/catcache.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/rls.h"
#include "utils/syscache.h"
}

namespace pg_paths::pg {
namespace {

// An invalidation is filed under a topic: a relation's OID, or the hash of a type or a name. A
// callback may not fail, so topics share a fixed table, and a collision costs only a needless
// second reading.
constexpr std::size_t kBuckets = 16384;
std::array<std::uint64_t, kBuckets> last_invalidation;
std::uint64_t last_general_invalidation = 0;
std::uint64_t generation = 1;

void note_general_invalidation() {
  last_general_invalidation = ++generation;
}

// The server says 0 where it has lost track.
void note_invalidation(std::uint32_t topic) {
  if (topic == 0) note_general_invalidation();
  last_invalidation[topic % kBuckets] = ++generation;
}

std::vector<Oid> searched_schemas() {
  constexpr std::size_t kUsualLength = 8;
  std::vector<Oid> schemas(kUsualLength);
  for (std::size_t room = 0; room < schemas.size();) {
    room = schemas.size();
    schemas.resize(
        call([&] { return fetch_search_path_array(schemas.data(), static_cast<int>(room)); }));
  }
  Oid temporary = InvalidOid;
  Oid temporary_toast = InvalidOid;
  GetTempNamespaceState(&temporary, &temporary_toast);
  if (OidIsValid(temporary)) schemas.push_back(temporary);
  return schemas;
}

// The rest of this namespace runs as server code.

List* column_types(Oid relation) {
  List* types = NIL;
  CatCList* columns = SearchSysCacheList1(ATTNUM, ObjectIdGetDatum(relation));
  for (int i = 0; i < columns->n_members; ++i) {
    HeapTuple row = &columns->members[i]->tuple;
    types = lappend_oid(types, reinterpret_cast<Form_pg_attribute>(GETSTRUCT(row))->atttypid);
  }
  ReleaseSysCacheList(columns);
  return types;
}

// Those through which a type enters an expression, other than by a column or a function.
bool names_a_type(const Node* node) {
  return IsA(node, Const) || IsA(node, Param) || IsA(node, CoerceToDomain) ||
         IsA(node, CoerceViaIO) || IsA(node, RelabelType) || IsA(node, ArrayCoerceExpr) ||
         IsA(node, RowExpr) || IsA(node, ArrayExpr) || IsA(node, FuncExpr);
}

Oid relation_in(Node* node) {
  if (IsA(node, RangeTblEntry)) return castNode(RangeTblEntry, node)->relid;
  if (!IsA(node, Const)) return InvalidOid;
  const Const* constant = castNode(Const, node);
  const bool is_relation = constant->consttype == REGCLASSOID && !constant->constisnull;
  return is_relation ? DatumGetObjectId(constant->constvalue) : InvalidOid;
}

}  // namespace

void listen_for_invalidations() {
  call([] {
    CacheRegisterRelcacheCallback([](Datum, Oid relation) { note_invalidation(relation); }, 0);
    for (const int cache : {TYPEOID, RELNAMENSP}) {
      CacheRegisterSyscacheCallback(
          cache, [](Datum, int, uint32 hash) { note_invalidation(hash); }, 0);
    }
    for (const int cache :
         {PROCOID, NAMESPACEOID, OPEROID, AMOPOPID, CASTSOURCETARGET, ENUMOID, COLLOID, AUTHOID,
          AUTHMEMROLEMEM, DATABASEOID, FOREIGNSERVEROID, FOREIGNDATAWRAPPEROID}) {
      CacheRegisterSyscacheCallback(
          cache, [](Datum, int, uint32) { note_general_invalidation(); }, 0);
    }
  });
}

std::uint64_t catalog_generation() {
  return generation;
}

CatalogWatch::CatalogWatch() : started_at_(generation) {}

bool CatalogWatch::add_topic(std::uint32_t topic) {
  const auto place = std::lower_bound(topics_.begin(), topics_.end(), topic);
  if (place != topics_.end() && *place == topic) return false;
  topics_.insert(place, topic);
  return true;
}

void CatalogWatch::add_relation(Oid relation) {
  add_topic(relation);
  const char* name = call([&] { return get_rel_name(relation); });
  if (name == nullptr) return;
  add_relation_name(name);
  const List* family = call([&] { return find_all_inheritors(relation, NoLock, nullptr); });
  for (int i = 0; i < list_length(family); ++i) add_topic(list_nth_oid(family, i));
  const List* types = call([&] { return column_types(relation); });
  for (int i = 0; i < list_length(types); ++i) add_type(list_nth_oid(types, i));
}

void CatalogWatch::add_relation_name(const std::string& name, Oid schema) {
  if (name.size() >= NAMEDATALEN) return;
  for (const Oid place : OidIsValid(schema) ? std::vector{schema} : searched_schemas()) {
    add_topic(call([&] {
      return GetSysCacheHashValue2(RELNAMENSP, CStringGetDatum(name.c_str()),
                                   ObjectIdGetDatum(place));
    }));
  }
}

void CatalogWatch::add_type(Oid type) {
  if (type < FirstNormalObjectId) return;
  check_interrupts();
  call(check_stack_depth);
  if (!add_topic(call([&] { return GetSysCacheHashValue1(TYPEOID, ObjectIdGetDatum(type)); }))) {
    return;
  }
  HeapTuple row = call([&] { return SearchSysCacheCopy1(TYPEOID, ObjectIdGetDatum(type)); });
  if (row == nullptr) return;
  const auto* entry = reinterpret_cast<Form_pg_type>(GETSTRUCT(row));
  add_type(entry->typbasetype);
  add_type(entry->typelem);
  if (OidIsValid(entry->typrelid)) add_relation(entry->typrelid);
}

void CatalogWatch::add_query(Query* query) {
  List* relations = NIL;
  List* types = NIL;
  call([&] {
    walk_tree(query, [&](Node* node) {
      if (names_a_type(node)) types = list_append_unique_oid(types, exprType(node));
      const Oid relation = relation_in(node);
      if (OidIsValid(relation)) relations = list_append_unique_oid(relations, relation);
    });
  });
  for (int i = 0; i < list_length(relations); ++i) add_relation(list_nth_oid(relations, i));
  for (int i = 0; i < list_length(types); ++i) add_type(list_nth_oid(types, i));
}

void CatalogWatch::add(const CatalogWatch& other) {
  if (!other.is_current()) started_at_ = std::min(started_at_, other.started_at_);
  for (const std::uint32_t topic : other.topics_) add_topic(topic);
}

bool CatalogWatch::is_current() const {
  if (started_at_ == generation) return true;
  return last_general_invalidation <= started_at_ &&
         std::all_of(topics_.begin(), topics_.end(), [&](std::uint32_t topic) {
           return last_invalidation[topic % kBuckets] <= started_at_;
         });
}

SessionKey::SessionKey() : schemas_(searched_schemas()), search_path_(namespace_search_path) {
  GetUserIdAndSecContext(&user_, &security_context_);
  for (const bool is_on :
       {row_security, standard_conforming_strings, Transform_null_equals, Array_nulls}) {
    switches_ = switches_ << 1U | static_cast<unsigned>(is_on);
  }
}

}  // namespace pg_paths::pg
