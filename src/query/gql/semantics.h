#pragma once

// GQL and Cypher share one grammar and one compiler. These are the texts that have two meanings.

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

// All false in GQL, and all true in Cypher. Dialect::Traits has more.
struct Semantics {
  bool sums_nothing_to_zero;
  bool keeps_patterns_apart;    // those of one MATCH share no edge
  bool has_binary_floats;       // a fraction is a double, and dividing it by zero is no error
  bool allows_empty_bounds;     // `*2..1` matches nothing
  bool hides_added_properties;  // from keys() and properties(), along with nulls
  bool rejects_wrong_types;     // where GQL gives null or converts, as in `1[0]`
  bool isolates_calls;          // a CALL sees only the variables that it imports
  bool keeps_dates;             // a date plus a duration is a date
  bool keeps_days_apart;        // a day is not 24 hours, nor a month 30 days
  bool bounds_bfs_by_distance;  // those of *BFS are on the distance
  bool uses_cypher_functions;   // see cypher_functions.h
  bool sorts_elements_by_id;
  bool unwinds_any_value;  // one that is no list gives one row
  bool totals_durations;   // as a duration, and not as seconds
};

const Semantics& semantics(const Expressions& expressions);

}  // namespace pg_paths::query::gql
