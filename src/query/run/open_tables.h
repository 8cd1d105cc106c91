#pragma once

#include <vector>

#include "query/model/elements.h"

extern "C" {
#include "utils/relcache.h"
}

namespace pg_paths::query {

// A query in a cursor reads the rows behind its references long after it has found them. So it
// keeps their tables open, as a scan does, and the server refuses to rewrite, truncate or drop
// them.
class OpenTables {
 public:
  explicit OpenTables(const QueryTables& tables);

  // Must be called unless the transaction aborts.
  void close();

 private:
  std::vector<Relation> relations_;
};

}  // namespace pg_paths::query
