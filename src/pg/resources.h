#pragma once

// What reading rows takes from the server: memory, open tables, pinned pages and executors. They
// must be given back when all goes well, and left alone when the transaction aborts, which a
// destructor cannot always tell apart. So one object holds them for all who need them.

#include <functional>
#include <memory>
#include <vector>

#include "pg/server.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace pg_paths::pg {

class Resources {
 public:
  // Released at the end of the scope.
  Resources();
  Resources(const Resources&) = delete;
  Resources& operator=(const Resources&) = delete;
  ~Resources();

  // Released when the statement ends, or some time after the last other owner has let go.
  static std::shared_ptr<Resources> for_statement(EState* statement);

  MemoryContext memory() const { return memory_; }

  // `step` runs as server code, before those that were added earlier.
  void on_release(std::function<void()> step) { steps_.push_back(std::move(step)); }

 private:
  class OfStatement;

  void release();

  MemoryContext memory_;
  std::vector<std::function<void()>> steps_;
  bool is_scoped_ = true;
};

// The executor that makes the call of a set-returning function. May be null, as may `call`.
EState* statement_of(FunctionCallInfo call);

}  // namespace pg_paths::pg
