#include "pg/statement.h"

#include <exception>
#include <stdexcept>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/row_sink.h"

extern "C" {
#include "access/xact.h"
#include "jit/jit.h"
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

bool only_reads(List* sources) {
  if (list_length(sources) != 1) return false;
  List* queries = static_cast<CachedPlanSource*>(linitial(sources))->query_list;
  if (list_length(queries) != 1) return false;
  const auto* query = static_cast<Query*>(linitial(queries));
  return query->commandType == CMD_SELECT && !query->hasModifyingCTE && query->rowMarks == NIL;
}

CachedPlanSource* source_of(SPIPlanPtr plan) {
  return static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(plan)));
}

bool has_types(TupleDesc columns, std::span<const Oid> types) {
  bool has = std::cmp_equal(columns->natts, types.size());
  for (int i = 0; has && i < columns->natts; ++i)
    has = TupleDescAttr(columns, i)->atttypid == types[i];
  return has;
}

}  // namespace

SpiScope::SpiScope() : exceptions_(std::uncaught_exceptions()) {
  check_spi(call(SPI_connect));
}

SpiScope::~SpiScope() {
  // After a server error the top of SPI's stack may be someone else's. The abort clears it.
  if (std::uncaught_exceptions() == exceptions_) SPI_finish();
}

Statement::Statement(std::string sql, std::vector<Oid> parameter_types,
                     std::span<const Oid> column_types)
    : sql_(std::move(sql)), parameter_types_(std::move(parameter_types)) {
  const SpiScope spi;
  const ReadOnlyScope read_only;
  SPIPlanPtr plan = call([&] {
    return SPI_prepare_cursor(sql_.c_str(), static_cast<int>(parameter_types_.size()),
                              parameter_types_.data(), CURSOR_OPT_GENERIC_PLAN);
  });
  if (plan == nullptr) check_spi(SPI_result);
  if (!only_reads(SPI_plan_get_plan_sources(plan))) {
    throw Error(sqlstate::kInvalidParameterValue,
                "not a single read-only query: " + in_quotes(sql_),
                "Pass one SELECT, without FOR UPDATE or a WITH that changes data.");
  }
  CachedPlanSource* source = source_of(plan);
  if (!has_types(source->resultDesc, column_types)) {
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                "a type was renamed while a query was prepared", "Run the query again.");
  }
  source->fixed_result = true;
  check_spi(call([&] { return SPI_keepplan(plan); }));
  plan_ = plan;
}

Statement::~Statement() {
  SPI_freeplan(plan_);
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
  RowReceiver receiver(receive);
  {
    const SpiScope spi;
    const ReadOnlyScope read_only;
    const WithoutJit without_jit;
    SPIExecuteOptions options{};
    options.params = bind(parameters);
    options.read_only = true;
    options.dest = receiver.destination();
    check_spi(call([&] { return SPI_execute_plan_extended(plan_, &options); }));
  }
  receiver.finish();
}

Query* Statement::query() const {
  const ReadOnlyScope read_only;
  // An invalidation may have discarded the tree.
  call([&] { CachedPlanGetTargetList(source_of(plan_), nullptr); });
  return static_cast<Query*>(linitial(source_of(plan_)->query_list));
}

void execute_command(const std::string& sql) {
  const SpiScope spi;
  check_spi(call([&] { return SPI_execute(sql.c_str(), false, 0); }));
}

}  // namespace pg_paths::pg
