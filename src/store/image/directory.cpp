#include "store/image/directory.h"

#include <utility>

#include "base/error.h"
#include "base/hashing.h"
#include "pg/datum.h"

extern "C" {
#include "access/xact.h"
}

namespace pg_paths::store {
namespace {

using graph::EdgeId;
using graph::VertexId;

std::uint32_t mix(std::uint64_t hash, std::size_t space) {
  return scramble_to_32_bits(hash ^ (hash >> 32) ^ (space << 27));
}

std::string duplicate_hint(const VertexTable& table) {
  if (table.wider_key.empty()) {
    return "Remove the duplicate, and add a unique constraint on " +
           (table.key.parts.empty() ? "column " + in_quotes(table.key.name)
                                    : "(" + table.key.name + ")") +
           ".";
  }
  return "Its primary key is (" + table.wider_key +
         "). Define the graph anew with create_graph(..., replace => true), which follows "
         "composite "
         "foreign keys. Without those, name as many columns in source and target of "
         "add_edge_table().";
}

[[noreturn]] void refuse_count(const char* what) {
  throw Error(sqlstate::kProgramLimitExceeded,
              "graph has more than " + std::to_string(graph::kMaxCount) + " " + what,
              "Search a part of it, or index both ends and pass use_cache => false.");
}

}  // namespace

Directory::Directory(const Schema& schema, Sections stored, Context& context)
    : schema_(schema),
      keeps_homes_(schema.spaces.size() > 1 || !schema.vertex_tables.empty()),
      stored_(std::move(stored)),
      added_keys_(context.memory()),
      added_index_(context),
      respelled_keys_(context.memory()),
      respelled_(&context.memory()),
      added_homes_(context.memory()),
      added_vertex_rows_(context),
      added_vertex_row_numbers_(&context.memory()),
      added_edge_keys_(context.memory()),
      added_documents_(context.memory()),
      added_edge_rows_(context) {
  if (schema.vertex_tables.size() >= kNoTable) {
    throw Error(sqlstate::kProgramLimitExceeded,
                "graph has " + std::to_string(schema.vertex_tables.size()) + " vertex tables",
                "Use a partitioned table instead.");
  }
  for (const KeySpace& space : schema.spaces) key_types_.emplace_back(space);
  for (const EdgeTable& table : schema.edge_tables) edge_keys_.emplace_back(table);
  if (stored_.count() == 0) return;
  SectionReader reader(stored_);
  stored_keys_ = graph::KeyList(reader);
  stored_index_ = graph::KeyIndex(reader.next<graph::KeyIndex::Bucket>());
  stored_homes_ = reader.next<Home>();
  stored_vertex_rows_ = graph::RowIndex(reader);
  stored_row_vertices_ = reader.next<VertexId>();
  stored_vertex_row_numbers_ = reader.next<std::uint32_t>();
  stored_edge_keys_ = graph::KeyList(reader);
  stored_documents_ = graph::KeyList(reader);
  stored_edge_rows_ = graph::RowIndex(reader);
}

Sections Directory::finish(const Array<VertexId>& new_ids, Context& context) && {
  if (!respelled_.empty()) {
    graph::KeyListBuilder keys(context.memory());
    for (std::uint32_t i = 0; i < vertex_count(); ++i) {
      context.poll();
      const VertexId vertex{i};
      is_null(vertex) ? keys.add_null() : key_types_[space(vertex)].add(key(vertex), keys);
    }
    added_keys_ = std::move(keys);
  }
  Array<VertexId> row_vertices(context.memory());
  Array<std::uint32_t> row_numbers(context.memory());
  if (!new_ids.empty()) {
    if (!schema_.vertex_tables.empty()) row_vertices.append(new_ids);
    row_numbers.grow_to(row_vertices.size());
    for (std::uint32_t row = 0; row < row_vertices.size(); ++row) {
      context.poll();
      row_numbers[index(row_vertices[row])] = row;
    }
    added_keys_.renumber(new_ids, context);
    added_index_.renumber(new_ids);
    graph::permute(added_homes_, new_ids, context);
  }
  Sections sections;
  std::move(added_keys_).finish(sections);
  std::move(added_index_).finish(sections);
  sections.add(std::move(added_homes_));
  std::move(added_vertex_rows_).finish(sections);
  sections.add(std::move(row_vertices));
  sections.add(std::move(row_numbers));
  std::move(added_edge_keys_).finish(sections);
  std::move(added_documents_).finish(sections);
  std::move(added_edge_rows_).finish(sections);
  return sections;
}

Directory::Home Directory::kept_home(VertexId vertex) const {
  if (index(vertex) >= stored_keys_.size())
    return added_homes_[index(vertex) - stored_keys_.size()];
  Home stored = stored_homes_[index(vertex)];
  if (const auto changed = changed_tables_.find(vertex); changed != changed_tables_.end()) {
    stored.table = changed->second;
  }
  return stored;
}

void Directory::set_table(VertexId vertex, std::uint16_t table) {
  if (index(vertex) < stored_keys_.size()) {
    changed_tables_[vertex] = table;
  } else {
    added_homes_[index(vertex) - stored_keys_.size()].table = table;
  }
}

inline std::optional<VertexId> Directory::find(std::size_t space, const Key& key,
                                               std::uint32_t hash) const {
  const KeyType& type = key_types_[space];
  const auto find_in = [&](const graph::KeyIndex& keys_index, const graph::KeyList& keys,
                           std::uint32_t first) {
    const auto found = keys_index.find(hash, [&](std::uint32_t vertex) {
      return (key_types_.size() == 1 || home(VertexId{vertex}).space == space) &&
             type.equal(type.read(keys, vertex - first), key);
    });
    return found ? std::optional(VertexId{*found}) : std::nullopt;
  };
  if (const auto stored = find_in(stored_index_, stored_keys_, 0)) return stored;
  return find_in(added_index_.index(), added_keys_.list(), stored_keys_.size());
}

std::optional<VertexId> Directory::find_vertex(std::size_t space, Datum key) const {
  const Key wanted = key_types_[space].from_datum(key);
  return find(space, wanted, mix(key_types_[space].hash(wanted), space));
}

VertexId Directory::new_vertex(std::size_t space) {
  if (vertex_count() == graph::kMaxCount) refuse_count("vertices");
  if (keeps_homes_) added_homes_.push_back({static_cast<std::uint16_t>(space), kNoTable});
  return VertexId{vertex_count()};
}

VertexId Directory::intern_vertex(std::size_t space, NullableDatum key, bool remembered) {
  if (key.isnull) {
    if (!null_vertex_) {
      null_vertex_ = new_vertex(space);
      added_keys_.add_null();
    }
    return *null_vertex_;
  }
  const KeyType& type = key_types_[space];
  const Key wanted = type.from_datum(key.value);
  const std::uint32_t hash = mix(type.hash(wanted), space);
  if (const auto found = find(space, wanted, hash)) return *found;
  const VertexId vertex = new_vertex(space);
  type.add(wanted, added_keys_);
  remembered ? added_index_.add_later(hash, index(vertex)) : added_index_.add(hash, index(vertex));
  return vertex;
}

VertexId Directory::add_vertex_row(const VertexRecord& record) {
  const VertexTable& table = schema_.vertex_tables[record.address.page.table];
  const std::uint32_t known = vertex_count();
  const VertexId vertex = intern_vertex(table.space, {record.key, false});
  if (vertex_table(vertex)) {
    std::string text;
    key_types_[table.space].append_text(key(vertex), text);
    // A snapshot still shows a row that another transaction has removed, beside our own new one.
    if (table.has_unique_key && vertex_table(vertex) == record.address.page.table &&
        IsolationUsesXactSnapshot() && TransactionIdIsValid(GetTopTransactionIdIfAny())) {
      throw Error(
          sqlstate::kSerializationFailure,
          "could not serialize access due to concurrent change of vertex " + in_quotes(text),
          "Run the transaction again.");
    }
    throw Error(sqlstate::kUniqueViolation,
                "vertex table " + in_quotes(table.rows.name) + " has the key " + in_quotes(text) +
                    " more than once",
                duplicate_hint(table));
  }
  if (index(vertex) < known) respell(vertex, key_types_[table.space].from_datum(record.key));
  set_table(vertex, static_cast<std::uint16_t>(record.address.page.table));
  if (record.address.page.relation != InvalidOid &&
      (stored_.count() > 0 || index(vertex) != added_vertex_row_count_)) {
    added_vertex_row_numbers_[vertex] = added_vertex_row_count_;
  }
  ++added_vertex_row_count_;
  added_vertex_rows_.add(record.address);
  return vertex;
}

// A key is shown as its vertex table holds it, even if an edge has named it first.
void Directory::respell(VertexId vertex, const Key& held) {
  const Key shown = key(vertex);
  if (shown.word == held.word && shown.bytes == held.bytes) return;
  respelled_[vertex] = respelled_keys_.size();
  key_types_[space(vertex)].add(held, respelled_keys_);
}

void Directory::remove_vertex_row(VertexId vertex) {
  set_table(vertex, kNoTable);
}

EdgeId Directory::add_edge(const EdgeRecord& record) {
  const EdgeId edge{edge_count()};
  if (index(edge) == graph::kMaxCount) refuse_count("edges");
  edge_keys_[record.address.page.table].add(record.key, added_edge_keys_);
  added_edge_rows_.add(record.address);
  if (record.document) {
    while (added_documents_.size() < index(edge)) added_documents_.add_word(0);
    added_documents_.add_bytes(pg::text_view(*record.document));
  }
  return edge;
}

EdgeId Directory::copy_edge(const Directory& from, EdgeId edge, const graph::RowAddress& address) {
  const EdgeId copy{edge_count()};
  const EdgeKey& key = edge_keys_[address.page.table];
  const std::uint32_t stored = from.stored_edge_keys_.size();
  if (index(edge) < stored) {
    key.copy(from.stored_edge_keys_, index(edge), added_edge_keys_);
  } else {
    key.copy(from.added_edge_keys_.list(), index(edge) - stored, added_edge_keys_);
  }
  added_edge_rows_.add(address);
  return copy;
}

bool Directory::is_null(VertexId vertex) const {
  return index(vertex) < stored_keys_.size() ? stored_keys_.is_null(index(vertex))
                                             : vertex == null_vertex_;
}

bool Directory::is_real(VertexId vertex) const {
  if (is_null(vertex)) return false;
  const Home found = home(vertex);
  return found.table != kNoTable || schema_.spaces[found.space].vertex_tables.empty();
}

graph::RowAddress Directory::address(VertexId vertex) const {
  const auto added = added_vertex_row_numbers_.find(vertex);
  if (added != added_vertex_row_numbers_.end()) return added_vertex_rows_.address(added->second);
  if (stored_.count() == 0) return added_vertex_rows_.address(index(vertex));
  return stored_vertex_rows_.address(stored_vertex_row_numbers_.empty()
                                         ? index(vertex)
                                         : stored_vertex_row_numbers_[index(vertex)]);
}

std::size_t Directory::edge_table(EdgeId edge) const {
  return edge_keys_.size() == 1 ? 0 : address(edge).page.table;
}

graph::RowAddress Directory::address(EdgeId edge) const {
  if (index(edge) < stored_edge_keys_.size()) return stored_edge_rows_.address(index(edge));
  return added_edge_rows_.address(index(edge) - stored_edge_keys_.size());
}

bool Directory::append_edge_key(EdgeId edge, std::string& text) const {
  const EdgeKey& edge_key = edge_keys_[edge_table(edge)];
  if (index(edge) < stored_edge_keys_.size()) {
    return edge_key.append_text(stored_edge_keys_, index(edge), text);
  }
  return edge_key.append_text(added_edge_keys_.list(), index(edge) - stored_edge_keys_.size(),
                              text);
}

std::string_view Directory::document(EdgeId edge) const {
  return (stored_.count() > 0 ? stored_documents_ : added_documents_.list()).bytes(index(edge));
}

std::optional<VertexId> Directory::stored_vertex_at(const graph::RowAddress& address,
                                                    graph::RowIndex::Cursor& cursor) const {
  const std::optional<std::uint32_t> row = stored_vertex_rows_.find(address, cursor);
  if (!row) return std::nullopt;
  return stored_row_vertices_.empty() ? VertexId{*row} : stored_row_vertices_[*row];
}

}  // namespace pg_paths::store
