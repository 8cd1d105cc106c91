#include "store/read/hubs.h"

#include <algorithm>
#include <cmath>

#include "graph/ids.h"
#include "pg/memory_context.h"
#include "store/model/key_type.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_class.h"
#include "catalog/pg_statistic.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

// Server code. False if the column has no list of common values.
bool read_common_values(Oid table, AttrNumber column, AttStatsSlot& common, double& rows) {
  HeapTuple entry = SearchSysCacheCopy1(RELOID, ObjectIdGetDatum(table));
  if (entry == nullptr) return false;
  const auto* relation = reinterpret_cast<Form_pg_class>(GETSTRUCT(entry));
  rows = relation->reltuples;
  HeapTuple statistics =
      SearchSysCacheCopy3(STATRELATTINH, ObjectIdGetDatum(table), Int16GetDatum(column),
                          BoolGetDatum(relation->relhassubclass));
  return statistics != nullptr &&
         get_attstatsslot(&common, statistics, STATISTIC_KIND_MCV, InvalidOid,
                          ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS);
}

}  // namespace

Hubs::Hubs(const SourcePlans& sources, std::span<const Pushdown> pushdowns) {
  const pg::ScratchMemory scratch;
  for (const SourcePlan& source : sources.edges) {
    // The statistics are of all rows, and say little of one tenant's.
    if (!source.has_addresses() || !pushdowns[source.table()].pinned.empty()) continue;
    for (const End end : {End::kSource, End::kTarget}) add(*sources.schema, source, end);
  }
}

void Hubs::add(const Schema& schema, const SourcePlan& source, End end) {
  if (source.key(end).size() != 1) return;
  const Formula& key = source.key(end).front();
  AttStatsSlot common{};
  double rows = 0;
  if (key.query() != nullptr || !pg::call([&] {
        return read_common_values(source.rows().relation, key.inputs()[0].column, common, rows);
      })) {
    return;
  }
  const std::size_t space = end_of(schema.edge_tables[source.table()], end).space;
  const KeyType stored(common.valuetype, schema.spaces[space].collation);
  for (int i = 0; i < std::min(common.nvalues, common.nnumbers); ++i) {
    const double degree = std::clamp<double>(common.numbers[i] * rows, 1, graph::kMaxCount / 4.0);
    degrees_[place(end, space, stored.hash(stored.from_datum(common.values[i])))] =
        static_cast<std::uint32_t>(degree);
    // Where there are hubs, an edge tends to lead to a vertex that is not far from being one.
    if (i + 1 == common.nvalues) {
      usual_degree_ = std::max(usual_degree_, static_cast<std::uint32_t>(std::sqrt(degree) * 2));
    }
  }
}

}  // namespace pg_paths::store
