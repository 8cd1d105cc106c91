#include "query/run/spellings.h"

#include <optional>
#include <utility>

#include "pg/memory_context.h"

namespace pg_paths::query {

std::string Spellings::first_of(const ElementTable& table, std::string reference) {
  if (table.rows != nullptr || !table.has_key_spellings) return reference;
  auto entry = tables_.find(&table);
  if (entry == tables_.end())
    entry = tables_.emplace(&table, Known{store::KeyType(*table.keys)}).first;
  auto& [type, references] = entry->second;

  const pg::ScratchMemory scratch;
  const auto key_in = [&, &type = type](std::string_view text) -> std::optional<store::Key> {
    const std::optional<Datum> key = type.parse(text.substr(table.reference_prefix().size()));
    return key ? std::optional(type.from_datum(*key)) : std::nullopt;
  };
  const std::optional<store::Key> key = key_in(reference);
  if (!key) return reference;
  const std::uint64_t hash = type.hash(*key);
  for (auto [known, end] = references.equal_range(hash); known != end; ++known) {
    if (known->second == reference) return reference;
    const std::optional<store::Key> other = key_in(known->second);
    if (other && type.equal(*key, *other)) return known->second;
  }
  references.emplace(hash, reference);
  return reference;
}

}  // namespace pg_paths::query
