#include "query/run/execution.h"

#include <utility>

#include "base/error.h"
#include "base/memory.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory_context.h"
#include "pg/settings.h"
#include "query/run/statements.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/resowner.h"
}

namespace pg_paths::query {
namespace {

Execution* running = nullptr;
ResourceOwner running_under = nullptr;
Oid running_as = InvalidOid;
std::uint64_t execution_count = 0;

class Running {
 public:
  explicit Running(Execution* execution)
      : outer_(std::exchange(running, execution)),
        outer_owner_(std::exchange(running_under, CurrentResourceOwner)),
        outer_user_(std::exchange(running_as, GetUserId())) {}
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running() {
    running = outer_;
    running_under = outer_owner_;
    running_as = outer_user_;
  }

 private:
  Execution* outer_;
  ResourceOwner outer_owner_;
  Oid outer_user_;
};

// The server quotes the statements that an error comes from. Users never wrote ours.
template <typename Function>
auto hiding_sql(Function function) {
  try {
    return function();
  } catch (const pg::ServerError& error) {
    ErrorData& data = *error.data();
    const pg::MemoryContextScope scope(data.assoc_context);
    data.internalquery = nullptr;
    data.internalpos = data.cursorpos = 0;
    data.context = pg::call(GetErrorContextStack);
    throw;
  }
}

// As append_to_array() wrote it. The server's own reader heeds no cancel.
Datum read_long_array(std::string_view text, Oid item_type) {
  ArrayBuildState* items =
      pg::call([&] { return initArrayResult(item_type, CurrentMemoryContext, false); });
  std::string item;
  for (std::size_t i = 1; i < text.size(); i += 2) {
    pg::check_interrupts();
    const bool is_null = text[i] != '"';
    if (is_null) i += sizeof("NULL") - 2;
    item.clear();
    while (!is_null && text.at(++i) != '"') item.push_back(text.at(text[i] == '\\' ? ++i : i));
    const Datum value = is_null ? 0 : pg::input_value(item, item_type);
    pg::call([&] { accumArrayResult(items, value, is_null, item_type, CurrentMemoryContext); });
  }
  return pg::call([&] { return makeArrayResult(items, CurrentMemoryContext); });
}

NullableDatum read_parameter(const store::Parameter& parameter) {
  if (!parameter.value) return {0, true};
  if (parameter.value->size() >= kLongArgumentBytes && parameter.value->starts_with("{\"")) {
    const Oid item_type = pg::call([&] { return get_element_type(parameter.type); });
    if (OidIsValid(item_type)) return {read_long_array(*parameter.value, item_type), false};
  }
  return {pg::input_value(*parameter.value, parameter.type), false};
}

std::vector<Oid> column_types(TupleDesc row_type) {
  if (row_type == nullptr) return {JSONBOID};
  std::vector<Oid> types(row_type->natts);
  for (int i = 0; i < row_type->natts; ++i) types[i] = TupleDescAttr(row_type, i)->atttypid;
  return types;
}

}  // namespace

Execution::Execution(std::unique_ptr<Plan> plan, FunctionCallInfo call, TupleDesc row_type)
    : serial_(++execution_count),
      plan_(std::move(plan)),
      call_(call),
      caller_(reinterpret_cast<ReturnSetInfo*>(call->resultinfo)->econtext),
      row_type_(row_type),
      open_tables_(plan_->tables),
      identity_(plan_->tables),
      documents_(plan_->tables) {
  std::vector<Oid> types;
  std::vector<NullableDatum> values;
  for (const store::Parameter& parameter : plan_->parameters) {
    types.push_back(parameter.type);
    values.push_back(read_parameter(parameter));
  }
  for (const auto& [position, jsonb] : plan_->json_parameters) values[position] = {jsonb, false};
  const Running scope(this);
  hiding_sql([&] {
    statement_ = prepare(plan_->sql, types, column_types(row_type));
    cursor_.emplace(*statement_, values);
  });
  pg::call([&] { RegisterExprContextCallback(caller_, stop_early, PointerGetDatum(this)); });
}

Execution& Execution::current() {
  // A function that the statement calls may have begun a subtransaction, whose end would take away
  // what a search has opened, or may have other rights.
  if (running != nullptr && running_under == CurrentResourceOwner && running_as == GetUserId())
    return *running;
  throw Error(sqlstate::kObjectNotInPrerequisiteState, "no GQL or AQL query is running",
              "This function is only for the statements that gql() and aql() make.");
}

Execution::Callback::Callback() : execution_(current()) {
  if (!std::exchange(execution_.is_called_back_, true)) return;
  throw Error(sqlstate::kObjectNotInPrerequisiteState, "a GQL or AQL query was entered twice",
              "This function is only for the statements that gql() and aql() make.");
}

void Execution::check_memory(std::size_t bytes) {
  const std::size_t limit = pg::work_mem_limit();
  if (running != nullptr && MemoryContextMemAllocated(running->memory_, true) + bytes > limit) {
    throw MemoryLimitError(limit);
  }
}

void Execution::close() {
  cursor_->close();
  open_tables_.close();
}

TestOutcome& Execution::test_outcome(int search) {
  if (search >= 0 && std::cmp_less(search, test_outcomes_.size())) return test_outcomes_[search];
  throw Error(sqlstate::kInvalidParameterValue, "invalid search " + std::to_string(search));
}

bool Execution::next(NullableDatum& result) {
  const Running scope(this);
  const QueryIdentity::Scope identity(identity_);
  HeapTuple row = hiding_sql([&] { return cursor_->next(); });
  if (row == nullptr) {
    pg::call([&] { UnregisterExprContextCallback(caller_, stop_early, PointerGetDatum(this)); });
    close();
    return false;
  }
  result.isnull = false;
  result.value = pg::call([&] {
    return row_type_ != nullptr ? heap_copy_tuple_as_datum(row, row_type_)
                                : heap_getattr(row, 1, cursor_->columns(), &result.isnull);
  });
  return true;
}

// The server calls this when it wants no more rows, but not when it aborts.
void Execution::stop_early(Datum execution) {
  pg::entry([&] { reinterpret_cast<Execution*>(DatumGetPointer(execution))->close(); });
}

}  // namespace pg_paths::query
