#include "store/indexing/order_file.h"

#include <bit>
#include <utility>

#include "base/hashing.h"
#include "graph/bitmap.h"

namespace pg_paths::store {
namespace {

// Under a name that no graph can have, since a graph's own files go with their image.
std::string order_path(std::string_view graph) {
  return cache_path("order of " + std::string(graph) + std::string(NAMEDATALEN, ' '),
                    CacheKind::kOrder);
}

std::uint64_t hash_key(const Directory& directory, graph::VertexId vertex) {
  if (directory.is_null(vertex)) return 0;
  const std::size_t space = directory.space(vertex);
  const std::uint64_t hash = scramble(directory.key_type(space).hash(directory.key(vertex)));
  return scramble(std::rotr(hash, 32) + space);
}

template <typename T>
void copy(std::span<const T> values, Array<T>& target, Context& context) {
  for (const T& value : values) {
    context.poll();
    target.push_back(value);
  }
}

}  // namespace

OrderFile::OrderFile(const CacheLabel& image, const Directory* directory, Context& context)
    : label_{image.facts, image.graph, {}, {}, {}},
      context_(context),
      ordering_{search::VertexOrder(context.memory())},
      hashes_(context.memory()) {
  label_.facts.kind = CacheKind::kOrder;
  const std::shared_ptr<const CacheFile> file = CacheFile::open(order_path(image.graph));
  const bool is_ours = file && file->label().facts.image == image.facts.image;
  if (!is_ours && directory == nullptr) return;
  for (std::uint32_t vertex = 0; !is_ours && vertex < image.facts.vertices; ++vertex) {
    context.poll();
    hashes_.push_back(hash_key(*directory, graph::VertexId{vertex}));
  }
  if (!file) return;
  file->mark_used();
  SectionReader reader(file->sections());
  ordering_.effort = reader.next<std::uint64_t>()[0];
  const std::span<const std::uint32_t> order = reader.next<std::uint32_t>();
  const std::span<const std::uint64_t> hashes = reader.next<std::uint64_t>();
  if (is_ours) {
    copy(order, ordering_.order, context);
    copy(hashes, hashes_, context);
  } else {
    translate(order, hashes);
  }
}

// New vertices come first.
void OrderFile::translate(std::span<const std::uint32_t> order,
                          std::span<const std::uint64_t> hashes) {
  const std::size_t size = std::bit_ceil(2 * hashes_.size() + 2);
  const int shift = 64 - std::countr_zero(size);
  Array<std::uint32_t> table(context_.memory(), size);  // a vertex plus one, by linear probing
  const auto find = [&](std::uint64_t hash) -> std::uint32_t& {
    std::size_t place = hash >> shift;
    for (; table[place] != 0 && hashes_[table[place] - 1] != hash; place = (place + 1) % size) {
      context_.poll();
    }
    context_.poll();
    return table[place];
  };
  for (std::uint32_t vertex = 0; vertex < hashes_.size(); ++vertex)
    find(hashes_[vertex]) = vertex + 1;

  search::VertexOrder known(context_.memory());
  graph::Bitmap is_known(context_.memory());
  for (const std::uint32_t old : order) {
    const std::uint32_t found = find(hashes[old]);
    if (found == 0 || is_known.test(found - 1)) continue;
    is_known.set(found - 1);
    known.push_back(found - 1);
  }
  // The effort of a graph that has lost most of its vertices is no measure for what is left.
  if (known.size() < std::max(order.size(), hashes_.size()) / 2) return;
  for (std::uint32_t vertex = 0; vertex < hashes_.size(); ++vertex) {
    context_.poll();
    if (!is_known.test(vertex)) ordering_.order.push_back(vertex);
  }
  copy<std::uint32_t>(known, ordering_.order, context_);
  ordering_.is_new = true;
}

void OrderFile::save(const std::vector<std::string>& spared) && {
  if (!ordering_.is_new || hashes_.size() != ordering_.order.size()) return;
  Array<std::uint64_t> effort(context_.memory());
  effort.push_back(ordering_.effort);
  Sections sections;
  sections.add(std::move(effort));
  sections.add(std::move(ordering_.order));
  sections.add(std::move(hashes_));
  const std::string path = order_path(label_.graph);
  CacheDraft(path, label_).publish(path, label_, sections, spared);
}

void discard_order_file(std::string_view graph) {
  remove_cache_file(order_path(graph));
}

}  // namespace pg_paths::store
