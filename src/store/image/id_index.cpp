#include "store/image/id_index.h"

#include "pg/memory_context.h"

namespace pg_paths::store {

using graph::VertexId;

IdIndex::IdIndex(const Schema& schema, const Directory& directory, Context& context)
    : schema_(schema),
      directory_(directory),
      context_(context),
      first_(context.memory()),
      next_(context.memory()) {}

Key IdIndex::id_of(VertexId vertex) const {
  const std::size_t space = directory_.space(vertex);
  return directory_.key_type(space).part(directory_.key(vertex), schema_.spaces[space].id_part);
}

std::size_t IdIndex::bucket_of(std::size_t space, const Key& id) const {
  const KeyType& type = directory_.key_type(space).parts()[schema_.spaces[space].id_part];
  return (type.hash(id) + space) % first_.size();
}

// A cancel leaves it whole, with fewer vertices.
void IdIndex::catch_up() {
  const std::uint32_t count = directory_.vertex_count();
  if (first_.size() <= count / 2) {
    next_ = Array<std::uint32_t>(context_.memory());
    first_ = Array<std::uint32_t>(context_.memory(), (std::size_t{count} + 1) | 1U);
  }
  const pg::ScratchMemory scratch;
  for (auto number = static_cast<std::uint32_t>(next_.size()); number < count; ++number) {
    context_.poll();
    const VertexId vertex{number};
    const std::size_t space = directory_.space(vertex);
    if (directory_.is_null(vertex) || schema_.spaces[space].parts.empty()) {
      next_.push_back(0);
      continue;
    }
    std::uint32_t& first = first_[bucket_of(space, id_of(vertex))];
    next_.push_back(first);
    first = number + 1;
  }
}

std::vector<VertexId> IdIndex::find(std::size_t space, Datum id) {
  if (first_.empty() || next_.size() < directory_.vertex_count()) catch_up();
  const KeyType& type = directory_.key_type(space).parts()[schema_.spaces[space].id_part];
  const Key wanted = type.from_datum(id);
  std::vector<VertexId> found;
  for (std::uint32_t link = first_[bucket_of(space, wanted)]; link != 0; link = next_[link - 1]) {
    context_.poll();
    const VertexId vertex{link - 1};
    if (directory_.space(vertex) == space && type.equal(id_of(vertex), wanted)) {
      found.push_back(vertex);
    }
  }
  return found;
}

}  // namespace pg_paths::store
