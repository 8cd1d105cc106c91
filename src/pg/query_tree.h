#pragma once

// Queries as trees. Text is parsed once; whatever is checked, fingerprinted, planned or run later
// is that tree or a copy of it, so no name can come to mean something else in between.

#include <cstddef>
#include <functional>
#include <span>
#include <string>

#include "pg/guard.h"
#include "pg/statement.h"

extern "C" {
#include "executor/execdesc.h"
#include "parser/parse_node.h"
}

namespace pg_paths::pg {

// Keeps trees beyond the transaction.
class TreeMemory {
 public:
  TreeMemory();
  TreeMemory(const TreeMemory&) = delete;
  TreeMemory& operator=(const TreeMemory&) = delete;
  ~TreeMemory();

  template <typename Tree>
  Tree* keep(const Tree* tree) {
    return static_cast<Tree*>(keep_node(tree));
  }

 private:
  void* keep_node(const void* tree);

  MemoryContext context_;
};

// Into the current memory context.
template <typename Tree>
Tree* copy_tree(const Tree* tree) {
  check_interrupts();
  return static_cast<Tree*>(call([&] { return copyObjectImpl(tree); }));
}

template <typename Tree>
Node* as_node(Tree* tree) {
  return reinterpret_cast<Node*>(tree);
}

// Gives names a meaning that the parser does not know. Each returns a node, or null to leave the
// name to the parser, and runs as server code.
class ParserHooks {
 public:
  virtual Node* before_column(ParseState* state, ColumnRef* reference) const = 0;
  virtual Node* unknown_column(ParseState* state, ColumnRef* reference) const = 0;
  virtual Node* parameter(ParseState* state, ParamRef* reference) const = 0;

 protected:
  ~ParserHooks() = default;
};

// The part of a query that a user wrote, which is all that an error shows.
struct UsersText {
  std::size_t begin = 0;
  std::size_t size = std::string::npos;
};

// One SELECT, with its tables locked. An untyped literal in its select list stays untyped.
Query* analyse_query(const std::string& sql, const ParserHooks* hooks = nullptr,
                     UsersText shown = {});

// Puts in views and row security, as they apply to the current user. Both use up their argument.
Query* rewrite_query(Query* analysed);
PlannedStmt* plan_query(Query* rewritten, ParamListInfo parameters = nullptr);

// Under the active snapshot, with writes refused. The tables must be locked.
QueryDesc* start_plan(PlannedStmt* plan, DestReceiver* destination, ParamListInfo parameters,
                      QueryEnvironment* environment);
void end_plan(QueryDesc* started);  // server code

// Streams the rows to `receive`, as Statement::run() does.
void run_plan(PlannedStmt* plan, ParamListInfo parameters,
              const std::function<void(const Row&)>& receive);

}  // namespace pg_paths::pg
