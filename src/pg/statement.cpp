#include "pg/statement.h"

#include <exception>
#include <stdexcept>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"

extern "C" {
#include "access/xact.h"
#include "jit/jit.h"
#include "nodes/makefuncs.h"
#include "tcop/dest.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/plancache.h"
}

namespace pg_paths::pg {
namespace {

void check_spi(int result) {
  if (result < 0) throw std::runtime_error(SPI_result_code_string(result));
}

// No cancel can stop the compiler, and it would run again for each small probe of a table whose
// size the planner has to guess.
class WithoutJit {
 public:
  WithoutJit() = default;
  WithoutJit(const WithoutJit&) = delete;
  WithoutJit& operator=(const WithoutJit&) = delete;
  ~WithoutJit() { jit_enabled = was_enabled_; }

 private:
  bool was_enabled_ = std::exchange(jit_enabled, false);
};

struct Receiver {
  DestReceiver callbacks;
  const std::function<void(const Row&)>* receive;
  MemoryContext row_memory;
  // Our own errors stop the executor in good order, so that the caller may recover from them.
  std::exception_ptr* failure;
};

bool receive_slot(TupleTableSlot* slot, DestReceiver* callbacks) {
  auto* receiver = reinterpret_cast<Receiver*>(callbacks);
  slot_getallattrs(slot);
  MemoryContext executor_memory = MemoryContextSwitchTo(receiver->row_memory);
  ErrorData* server_error = nullptr;
  try {
    (*receiver->receive)(Row{slot->tts_values, slot->tts_isnull});
  } catch (const ServerError& error) {
    server_error = error.data();
  } catch (...) {
    *receiver->failure = std::current_exception();
  }
  MemoryContextSwitchTo(executor_memory);
  if (server_error != nullptr) ReThrowError(server_error);
  if (!receiver->row_memory->isReset) MemoryContextReset(receiver->row_memory);
  return !*receiver->failure;
}

bool only_reads(List* sources) {
  if (list_length(sources) != 1) return false;
  List* queries = static_cast<CachedPlanSource*>(linitial(sources))->query_list;
  if (list_length(queries) != 1) return false;
  const auto* query = static_cast<Query*>(linitial(queries));
  return query->commandType == CMD_SELECT && !query->hasModifyingCTE && query->rowMarks == NIL;
}

}  // namespace

SpiScope::SpiScope() : exceptions_(std::uncaught_exceptions()) {
  check_spi(call(SPI_connect));
}

SpiScope::~SpiScope() {
  // After a server error the top of SPI's stack may be someone else's. The abort clears it.
  if (std::uncaught_exceptions() == exceptions_) SPI_finish();
}

ReadOnlyScope::ReadOnlyScope() : was_read_only_(std::exchange(XactReadOnly, true)) {}

ReadOnlyScope::~ReadOnlyScope() {
  XactReadOnly = was_read_only_;
}

Statement::Statement(std::string sql, std::vector<Oid> parameter_types,
                     std::shared_ptr<const ColumnResolver> resolver)
    : sql_(std::move(sql)),
      parameter_types_(std::move(parameter_types)),
      resolver_(std::move(resolver)) {
  const SpiScope spi;
  SPIPlanPtr plan = call([&] {
    return SPI_prepare_params(sql_.c_str(), set_up_parser, this, CURSOR_OPT_GENERIC_PLAN);
  });
  if (plan == nullptr) check_spi(SPI_result);
  if (!only_reads(SPI_plan_get_plan_sources(plan))) {
    throw Error(sqlstate::kInvalidParameterValue,
                "not a single read-only query: " + in_quotes(sql_),
                "Pass one SELECT, without FOR UPDATE or a WITH that changes data.");
  }
  check_spi(call([&] { return SPI_keepplan(plan); }));
  plan_ = plan;
}

Statement::~Statement() {
  SPI_freeplan(plan_);
}

void Statement::set_up_parser(ParseState* state, void* statement) {
  state->p_ref_hook_state = statement;
  state->p_paramref_hook = [](ParseState* parser, ParamRef* reference) -> Node* {
    const auto* self = static_cast<Statement*>(parser->p_ref_hook_state);
    if (self->resolver_) {
      if (Node* resolved = self->resolver_->resolve_parameter(reference)) return resolved;
    }
    const std::vector<Oid>& types = self->parameter_types_;
    if (reference->number < 1 || std::cmp_greater(reference->number, types.size())) return nullptr;
    Param* parameter = makeNode(Param);
    parameter->paramkind = PARAM_EXTERN;
    parameter->paramid = reference->number;
    parameter->paramtype = types[reference->number - 1];
    parameter->paramtypmod = -1;
    parameter->paramcollid = get_typcollation(parameter->paramtype);
    parameter->location = reference->location;
    return reinterpret_cast<Node*>(parameter);
  };
  state->p_pre_columnref_hook = [](ParseState* parser, ColumnRef* reference) -> Node* {
    const auto& resolver = static_cast<Statement*>(parser->p_ref_hook_state)->resolver_;
    return resolver ? resolver->resolve_early(parser, reference) : nullptr;
  };
  state->p_post_columnref_hook = [](ParseState* parser, ColumnRef* reference,
                                    Node* found) -> Node* {
    const auto& resolver = static_cast<Statement*>(parser->p_ref_hook_state)->resolver_;
    return found == nullptr && resolver ? resolver->resolve(parser, reference) : nullptr;
  };
}

ParamListInfo Statement::bind(std::span<const NullableDatum> parameters) const {
  if (parameters.size() != parameter_types_.size()) {
    throw std::logic_error("wrong number of statement parameters");
  }
  ParamListInfo list = call([&] { return makeParamList(static_cast<int>(parameters.size())); });
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    list->params[i] = {parameters[i].value, parameters[i].isnull, PARAM_FLAG_CONST,
                       parameter_types_[i]};
  }
  return list;
}

void Statement::run(std::span<const NullableDatum> parameters,
                    const std::function<void(const Row&)>& receive) const {
  std::exception_ptr failure;
  {
    const SpiScope spi;
    const ReadOnlyScope read_only;
    const WithoutJit without_jit;
    Receiver receiver{{receive_slot, [](DestReceiver*, int, TupleDesc) {}, [](DestReceiver*) {},
                       [](DestReceiver*) {}, DestTuplestore},
                      &receive,
                      nullptr,
                      &failure};
    SPIExecuteOptions options{};
    options.params = bind(parameters);
    options.read_only = true;
    options.dest = &receiver.callbacks;
    check_spi(call([&] {
      receiver.row_memory =
          AllocSetContextCreate(CurrentMemoryContext, "pg_paths row", ALLOCSET_DEFAULT_SIZES);
      return SPI_execute_plan_extended(plan_, &options);
    }));
  }
  if (failure) std::rethrow_exception(failure);
}

CachedPlanSource* Statement::source() const {
  return static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(plan_)));
}

Query* Statement::query() const {
  // An invalidation may have discarded the tree.
  call([&] { CachedPlanGetTargetList(source(), nullptr); });
  return static_cast<Query*>(linitial(source()->query_list));
}

TupleDesc Statement::columns() const {
  return source()->resultDesc;
}

void execute_command(const std::string& sql) {
  const SpiScope spi;
  check_spi(call([&] { return SPI_execute(sql.c_str(), false, 0); }));
}

}  // namespace pg_paths::pg
