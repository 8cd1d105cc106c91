#include "store/model/key_order.h"

#include <string>

#include "pg/guard.h"
#include "pg/memory_context.h"
#include "store/model/element_names.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/typcache.h"
}

namespace pg_paths::store {
namespace {

bool is_less_by_parts(const KeySpace& space, const KeyType& type, Datum first, Datum second) {
  for (std::size_t i = 0; i < space.parts.size(); ++i) {
    const KeyType& part = type.parts()[i];
    const Key one = type.part(type.from_datum(first), i);
    const Key other = type.part(type.from_datum(second), i);
    if (part.equal(one, other)) continue;
    const Datum left = part.to_datum(one);
    const Datum right = part.to_datum(other);
    return pg::call([&] {
      TypeCacheEntry* entry = lookup_type_cache(part.oid(), TYPECACHE_CMP_PROC_FINFO);
      if (!OidIsValid(entry->cmp_proc))
        return part.is_by_value() ? left < right : one.bytes < other.bytes;
      return DatumGetInt32(FunctionCall2Coll(&entry->cmp_proc_finfo, space.parts[i].collation, left,
                                             right)) < 0;
    });
  }
  return false;
}

}  // namespace

KeyOrder::KeyOrder(const OpenGraph& graph)
    : graph_(graph),
      has_plain_numbers_(graph.schema().spaces.size() == 1 &&
                         graph.schema().spaces[0].type == INT8OID) {
  for (const KeySpace& space : graph.schema().spaces) {
    TypeCacheEntry* type =
        pg::call([&] { return lookup_type_cache(space.type, TYPECACHE_CMP_PROC_FINFO); });
    comparisons_.push_back(OidIsValid(type->cmp_proc) ? &type->cmp_proc_finfo : nullptr);
  }
}

bool KeyOrder::is_less(graph::VertexId a, graph::VertexId b) const {
  if (a == b) return false;
  if (has_plain_numbers_) {
    return DatumGetInt64(graph_.vertex_key(a).value) < DatumGetInt64(graph_.vertex_key(b).value);
  }
  pg::check_interrupts();
  const pg::ScratchMemory scratch;
  const VertexKey first = graph_.vertex_key(a);
  const VertexKey second = graph_.vertex_key(b);
  const KeySpace& space = graph_.schema().spaces[first.space];
  if (first.space == second.space && !space.parts.empty()) {
    return is_less_by_parts(space, graph_.key_type(first.space), first.value, second.value);
  }
  FmgrInfo* const compare = comparisons_[first.space];
  if (first.space == second.space && compare != nullptr) {
    const Oid collation = graph_.schema().spaces[first.space].collation;
    return pg::call([&] {
      return DatumGetInt32(FunctionCall2Coll(compare, collation, first.value, second.value)) < 0;
    });
  }
  std::string first_name;
  std::string second_name;
  append_vertex_name(graph_, a, first_name);
  append_vertex_name(graph_, b, second_name);
  return first_name < second_name;
}

}  // namespace pg_paths::store
