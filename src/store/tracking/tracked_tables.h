#pragma once

// The tables that hold a graph's rows, when the triggers are in force on all of them.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pg/catalog_watch.h"
#include "store/model/schema.h"
#include "store/tracking/commit_set.h"
#include "store/tracking/row_change.h"
#include "store/tracking/triggers.h"

namespace pg_paths::store {

class TrackedTables {
 public:
  // Under the active snapshot. Locks the tables. Null if some change may go unrecorded, or if the
  // snapshot may show a write of this transaction that is not noted: in a parallel worker, or
  // between the writing of a row and its trigger.
  static std::optional<TrackedTables> find(const Schema& schema);

  // Takes the locks that a SELECT would, as every use of a cache must. Then tells whether find()
  // would give the same again, if the active snapshot has the transactions in `commits`.
  bool lock_and_confirm(const CommitSet& commits);

  // Appends the changes of the transactions that are in just one of the two sets, whichever is
  // older. False if the records do not tell.
  bool append_committed_changes(const CommitSet& one, const CommitSet& other,
                                std::vector<RowChange>& changes) const;
  // The same, with the updates that change none of these columns set apart.
  bool append_committed_changes(const CommitSet& one, const CommitSet& other,
                                const ColumnsRead& read, Changes& changes) const;
  bool may_have_changed(Oid relation, const CommitSet& one, const CommitSet& other) const;

  std::vector<Oid> relations;
  std::vector<std::vector<Oid>> by_vertex_table;
  std::vector<std::vector<Oid>> by_edge_table;
  // Between two snapshots that get the same text, every change to these tables was recorded.
  std::string identity;
  // This transaction has changed that identity, so no other can share what it reads.
  bool uncommitted = false;

 private:
  bool add_family(Oid root, std::vector<Oid>& leaves);
  bool add_relation(Oid relation);
  bool add_parentage(Oid child);
  bool add_storage(Relation table);
  bool may_show_unnoted_writes() const;

  std::vector<Oid> members_;  // with the partitioned tables, in the order of locking
  std::vector<CatalogRow> trigger_rows_;
  Oid records_file_ = InvalidOid;
  pg::CatalogWatch watch_;
  bool is_settled_ = true;  // or the same catalogs may yet give other tables
  CommitSet confirmed_;
};

// Whether the identity is of tables among which this one is.
bool identity_has_table(std::string_view identity, Oid relation);

}  // namespace pg_paths::store
