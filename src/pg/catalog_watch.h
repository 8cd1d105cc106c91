#pragma once

// When something that a connection remembers may be used again. It is keyed by a SessionKey, for
// all that gives the same text another meaning or other policies, and holds while its CatalogWatch
// is current. These are the conditions of the server's own plan cache, and one more: a new table
// that hides another in the search path is noticed too.

#include <cstdint>
#include <string>
#include <vector>

#include "pg/server.h"

extern "C" {
#include "nodes/parsenodes.h"
}

namespace pg_paths::pg {

// Called once, when the library is loaded.
void listen_for_invalidations();

// Grows whenever this backend learns that any relation, function, type, schema or role has changed.
// Whatever was derived from the catalogs holds as long as this stays the same.
std::uint64_t catalog_generation();

// The relations and types that something was derived from. It hears of all that changes after it is
// made, whenever the object is added, so make it before reading the catalogs. Any change to a
// function, operator, cast, collation, schema or role counts too.
class CatalogWatch {
 public:
  CatalogWatch();

  // With its partitions and children, its columns' types, and its name throughout the search path.
  void add_relation(Oid relation);

  // Whether or not there is such a relation, in one schema or throughout the search path.
  void add_relation_name(const std::string& name, Oid schema = InvalidOid);

  // The relations and types of a query. Pass it as rewritten, to include views and policies.
  void add_query(Query* query);

  // All that another watches. Its earlier invalidations count too.
  void add(const CatalogWatch& other);

  // Going by the invalidations that this backend has taken in, which locking a relation brings.
  bool is_current() const;

 private:
  void add_type(Oid type);
  bool add_topic(std::uint32_t topic);

  std::uint64_t started_at_;
  std::vector<std::uint32_t> topics_;  // sorted
};

// The user, the search path as resolved, and the settings that parsing and row security heed, as
// they are when it is made.
class SessionKey {
 public:
  SessionKey();
  friend bool operator==(const SessionKey&, const SessionKey&) = default;

 private:
  Oid user_ = InvalidOid;
  int security_context_ = 0;
  unsigned switches_ = 0;
  std::vector<Oid> schemas_;
  std::string search_path_;  // which alone tells where the temporary schema stands
};

}  // namespace pg_paths::pg
