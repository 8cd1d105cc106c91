#include "store/read/key_arrays.h"

#include <map>
#include <utility>
#include <vector>

#include "pg/datum.h"
#include "pg/guard.h"

namespace pg_paths::store {

void for_each_key_array(const KeySpace& space, const KeyType& type, std::span<Datum> keys,
                        const std::function<void(Datum)>& receive) {
  if (space.parts.empty()) return receive(pg::make_array(keys, space.type));

  using Tenant = std::vector<std::pair<std::uint64_t, std::string_view>>;
  std::map<Tenant, std::vector<Datum>> ids_by_tenant;
  for (const Datum key : keys) {
    pg::check_interrupts();
    Tenant tenant(space.parts.size());
    Datum id = 0;
    for (std::size_t i = 0; i < tenant.size(); ++i) {
      const Key part = type.part(type.from_datum(key), i);
      if (i == space.id_part) {
        id = type.parts()[i].to_datum(part);
      } else {
        tenant[i] = {part.word, part.bytes};
      }
    }
    ids_by_tenant[tenant].push_back(id);
  }
  for (auto& [tenant, ids] : ids_by_tenant) {
    std::vector<Datum> arrays;
    for (std::size_t i = 0; i < tenant.size(); ++i) {
      std::vector<Datum> values = ids;
      if (i != space.id_part)
        values = {type.parts()[i].to_datum({tenant[i].first, tenant[i].second})};
      arrays.push_back(pg::make_array(values, space.parts[i].type));
    }
    receive(PointerGetDatum(arrays.data()));
  }
}

}  // namespace pg_paths::store
