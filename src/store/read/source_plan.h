#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "pg/catalog_watch.h"
#include "store/model/schema.h"
#include "store/read/formula.h"
#include "store/read/name_resolver.h"

namespace pg_paths::store {

// Who reads a table. A connection asks the planner what the table is, and goes through its
// policies. Both can run other roles' code. So the worker does neither, and is only sent to tables
// whose storage a connection has found to hold their rows.
enum class Reader : std::uint8_t { kConnection, kWorker };

// One vertex or edge table as the current user sees it, and how its rows name their vertices.
class SourcePlan {
 public:
  SourcePlan(const Schema& schema, const VertexTable& table, Reader reader);
  SourcePlan(const Schema& schema, const EdgeTable& table, Reader reader, bool needs_rows);

  const RowSource& rows() const { return rows_; }
  std::uint32_t table() const { return table_; }  // its position in the schema

  // A vertex's key, or that of an edge's source or target.
  // It has a formula for each column.
  std::span<const Formula> key(End end = End::kSource) const {
    const std::span<const Formula> all(keys_);
    return end == End::kSource ? all.first(first_key_width_) : all.subspan(first_key_width_);
  }

  // The columns of an edge's own key.
  const std::vector<Formula>& edge_key() const { return edge_key_; }

  // An edge's whole row as jsonb, if that is needed and cannot be found again by its address.
  const Formula* document() const { return document_ ? &*document_ : nullptr; }

  // With views and row security put in. Its first table is the source.
  const Query& query() const { return *query_; }

  const QueryTraits& traits() const { return traits_; }

  // Equal where two sources give the same keys from the same rows.
  const std::string& fingerprint() const { return fingerprint_; }

  // Whether rows have a lasting address, as only those of heap tables do.
  bool has_addresses() const { return has_addresses_; }

  // Furthermore, nothing stands between the user and the stored rows, so reading needs no query.
  bool is_plain() const { return is_plain_; }

  const pg::CatalogWatch& watch() const { return watch_; }
  void check_privileges() const { check_table_privileges(query_); }

 private:
  struct VertexKey {
    const Column& column;
    const KeySpace& space;
  };

  SourcePlan(const RowSource& rows, std::size_t table, Reader reader);
  void inspect_rows(Query* query);
  void analyse(std::initializer_list<VertexKey> vertex_keys, const std::vector<Column>& edge_key,
               bool with_document);

  const RowSource& rows_;
  std::uint32_t table_;
  Reader reader_;
  pg::CatalogWatch watch_;
  pg::TreeMemory memory_;
  const Query* query_ = nullptr;
  std::vector<Formula> keys_;
  std::size_t first_key_width_ = 1;
  std::vector<Formula> edge_key_;
  std::optional<Formula> document_;
  QueryTraits traits_;
  std::string fingerprint_;
  bool has_addresses_;
  bool is_plain_ = false;
};

}  // namespace pg_paths::store
