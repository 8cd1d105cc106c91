#include "store/indexing/order_file.h"

#include <bit>
#include <utility>

#include "base/hashing.h"
#include "graph/bitmap.h"

extern "C" {
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

// Under a name that no graph can have, since a graph's own files go with their image.
// The number changes with the layout, since a library can be replaced while the server runs.
std::string order_path(std::string_view graph) {
  return cache_path("order 2 of " + std::string(graph) + std::string(NAMEDATALEN, ' '),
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

struct SavedOrder {
  explicit SavedOrder(const CacheFile& file) {
    SectionReader reader(file.sections());
    origin = reader.next<OrderOrigin>()[0];
    order = reader.next<std::uint32_t>();
    hashes = reader.next<std::uint64_t>();
  }

  OrderOrigin origin;
  std::span<const std::uint32_t> order;
  std::span<const std::uint64_t> hashes;  // by vertex
};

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
  if (file) {
    file->mark_used();
    const SavedOrder saved(*file);
    if (is_ours) {
      copy(saved.order, ordering_.order, context);
      copy(saved.hashes, hashes_, context);
      ordering_.effort = saved.origin.effort;
      made_at_ = saved.origin.made_at;
      is_saved_ = true;
      return;
    }
    translate(saved.origin, saved.order.size(),
              [&](std::size_t i) { return saved.hashes[saved.order[i]]; });
  }
  if (!ordering_.order.empty()) return;
  if (const std::optional<StoredOrder> stored = read_stored_order(image.graph, context)) {
    translate(stored->origin, stored->hashes.size(),
              [&](std::size_t i) { return stored->hashes[i]; });
  }
}

// New vertices come first. Whatever the hashes are, each vertex comes once.
void OrderFile::translate(const OrderOrigin& origin, std::size_t count,
                          const std::function<std::uint64_t(std::size_t)>& hash_at) {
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
  for (std::size_t position = 0; position < count; ++position) {
    const std::uint32_t found = find(hash_at(position));
    if (found == 0 || is_known.test(found - 1)) continue;
    is_known.set(found - 1);
    known.push_back(found - 1);
  }
  // The effort of a graph that has lost most of its vertices is no measure for what is left.
  if (known.size() < std::max(count, hashes_.size()) / 2) return;
  for (std::uint32_t vertex = 0; vertex < hashes_.size(); ++vertex) {
    context_.poll();
    if (!is_known.test(vertex)) ordering_.order.push_back(vertex);
  }
  copy<std::uint32_t>(known, ordering_.order, context_);
  ordering_.effort = origin.effort;
  made_at_ = origin.made_at;
}

// Without the directory, a new order has no hashes.
bool OrderFile::is_complete() const {
  return hashes_.size() == ordering_.order.size();
}

OrderOrigin OrderFile::origin() {
  if (std::exchange(ordering_.is_new, false)) {
    made_at_ = GetCurrentTimestamp();
    is_saved_ = false;
  }
  return {made_at_, ordering_.effort};
}

void OrderFile::store() {
  if (is_complete()) store_order(label_.graph, origin(), ordering_.order, hashes_);
}

void OrderFile::save(const std::vector<std::string>& spared) && {
  Array<OrderOrigin> origins(context_.memory());
  origins.push_back(origin());
  if (is_saved_ || !is_complete()) return;
  Sections sections;
  sections.add(std::move(origins));
  sections.add(std::move(ordering_.order));
  sections.add(std::move(hashes_));
  const std::string path = order_path(label_.graph);
  CacheDraft(path, label_).publish(path, label_, sections, spared);
}

bool has_order_file_for(const CacheLabel& image) {
  const std::optional<CacheLabel> order = CacheFile::read_label(order_path(image.graph));
  return order && order->facts.image == image.facts.image;
}

void store_order_file(std::string_view graph) {
  const std::shared_ptr<const CacheFile> file = CacheFile::open(order_path(graph));
  if (!file) return;
  const SavedOrder saved(*file);
  store_order(graph, saved.origin, saved.order, saved.hashes);
}

void discard_order(std::string_view graph) {
  remove_cache_file(order_path(graph));
  erase_unused_orders();
}

}  // namespace pg_paths::store
