#include "store/indexing/stored_index.h"

#include <algorithm>
#include <string>

#include "base/error.h"
#include "pg/attempt.h"
#include "pg/built_in.h"
#include "pg/code_limits.h"
#include "pg/sql_text.h"
#include "pg/tree_walk.h"

extern "C" {
#include "catalog/namespace.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rls.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

Rules rules_of(const Schema& schema, const IndexDefinition& index) {
  StepOptions options = options_of(index);
  // It has no effect then, of which its author has been warned.
  if (!options.one_way && options.direction == Direction::kOutbound) options.reverse_weight.reset();
  return make_rules(schema, options);
}

// After the definition's own come the likely places, for one that 0.1.0 made or whose schema has
// been renamed. The server always searches temporary objects, so at least they come last.
std::string search_path_of(const Schema& schema, const IndexDefinition& index) {
  std::string path;
  const auto add = [&path](const char* name) {
    if (name != nullptr) path += pg::quote_name(name) + ", ";
  };
  const auto add_schema_of = [&](const MemberTable& table) {
    add(pg::call([&] { return get_namespace_name(get_rel_namespace(table.rows.relation)); }));
  };
  for (const std::string& name : index.search_path) add(name.c_str());
  const Oid owner = graph_owner(schema.name.value()).value_or(InvalidOid);
  add(pg::call([&] { return GetUserNameFromId(owner, true); }));
  std::ranges::for_each(schema.edge_tables, add_schema_of);
  std::ranges::for_each(schema.vertex_tables, add_schema_of);
  return path + "public, pg_temp";
}

std::shared_ptr<const ReadPlan> analyse(const std::shared_ptr<const SourcePlans>& sources,
                                        const IndexDefinition& index) {
  const pg::BuiltInScope built_in_only;
  return std::make_shared<const ReadPlan>(sources, std::vector{rules_of(*sources->schema, index)});
}

// Where a type or a column is gone, the parser finds other meanings for its name: a temporary type,
// or a function of the whole row. This is server code.
void refuse_stand_in(Node* node) {
  if (IsA(node, CoerceToDomain) &&
      isAnyTempNamespace(
          GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace, ObjectIdGetDatum(exprType(node))))) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("type \"%s\" does not exist", format_type_be(exprType(node))));
  }
  const FuncExpr* cast = IsA(node, FuncExpr) ? castNode(FuncExpr, node) : nullptr;
  const auto* row = cast != nullptr && cast->funcformat == COERCE_IMPLICIT_CAST
                        ? static_cast<const Var*>(linitial(cast->args))
                        : nullptr;
  if (row != nullptr && IsA(row, Var) && row->varattno == InvalidAttrNumber) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN), errmsg("a column does not exist"));
  }
}

// Whether a build fails shows in path_cache, so a weight could spell out a column to the graph's
// owner, who need not own its tables any more. A role that is gone sees nothing.
void check_owner_may_search(const ReadPlan& read_plan) {
  const Schema& schema = *read_plan.schema();
  const Oid owner = graph_owner(schema.name.value()).value_or(InvalidOid);
  if (pg::call([&] { return GetUserNameFromId(owner, true); }) == nullptr) return;
  const auto check_rows = [owner](const MemberTable& table) {
    pg::call([&] {
      if (check_enable_rls(table.rows.relation, owner, true) != RLS_ENABLED) return;
      ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
              errmsg("row security hides rows from the owner of the graph"));
    });
  };
  std::ranges::for_each(schema.edge_tables, check_rows);
  std::ranges::for_each(schema.vertex_tables, check_rows);

  // Nothing is analysed or run as the owner. After an error, the abort restores the user.
  Oid user = InvalidOid;
  int context = 0;
  GetUserIdAndSecContext(&user, &context);
  SetUserIdAndSecContext(owner, context | SECURITY_LOCAL_USERID_CHANGE);
  read_plan.check_privileges();
  SetUserIdAndSecContext(user, context);
}

}  // namespace

StepOptions options_of(const IndexDefinition& index) {
  StepOptions options;
  options.weight = index.weight;
  options.direction = index.direction;
  options.reverse_weight = index.reverse_weight;
  options.default_weight = index.default_weight;
  options.one_way = index.one_way;
  return options;
}

bool is_plan_of(const ReadPlan& read_plan, const IndexDefinition& index) {
  return read_plan.rules().front() == rules_of(*read_plan.schema(), index);
}

std::shared_ptr<const ReadPlan> analyse_stored_index(
    const std::shared_ptr<const SourcePlans>& sources, const IndexDefinition& index) {
  const pg::SearchPathScope path(search_path_of(*sources->schema, index));
  std::shared_ptr<const ReadPlan> read_plan = analyse(sources, index);
  check_owner_may_search(*read_plan);
  for (const Expression* weight : read_plan->plans().front().expressions()) {
    if (weight->traits().is_built_in) continue;
    pg::call([&] { pg::walk_tree(const_cast<Node*>(weight->formula().tree()), refuse_stand_in); });
  }
  return read_plan;
}

std::shared_ptr<const ReadPlan> analyse_own_index(const std::shared_ptr<const SourcePlans>& sources,
                                                  const IndexDefinition& index) {
  std::shared_ptr<const ReadPlan> read_plan;
  if (graph_owner(sources->schema->name.value()) != GetUserId() ||
      !pg::attempt([&] { read_plan = analyse(sources, index); }) || !read_plan->is_trackable()) {
    return nullptr;
  }
  const auto is_own = [](const Expression* weight) {
    auto* query = const_cast<Query*>(weight->formula().query());
    return pg::call([&] { return pg::is_own_code(pg::as_node(query)); });
  };
  return std::ranges::all_of(read_plan->plans().front().expressions(), is_own) ? read_plan
                                                                               : nullptr;
}

}  // namespace pg_paths::store
