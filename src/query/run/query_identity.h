#pragma once

// A policy or a view may show rows by a setting such as `app.tenant`, or by the role. A query finds
// its paths first and reads their rows later, so all of it has to see what its start saw, even if
// it is fetched from a cursor while those change.

#include <string>
#include <utility>
#include <vector>

#include "query/model/elements.h"

namespace pg_paths::query {

class QueryIdentity {
 public:
  // Until its end, the custom settings are as they were. Throws if the role is not.
  class Scope {
   public:
    explicit Scope(const QueryIdentity& identity);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    int settings_level_ = 0;  // 0 while none has changed
  };

  explicit QueryIdentity(const QueryTables& tables);

 private:
  Oid role_ = InvalidOid;  // invalid if every table shows the same rows to all
  std::vector<std::pair<std::string, std::string>> settings_;
};

}  // namespace pg_paths::query
