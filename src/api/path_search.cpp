#include "api/path_search.h"

#include <array>
#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/row_stream.h"
#include "pg/settings.h"
#include "search/find_paths.h"

extern "C" {
#include "miscadmin.h"
}

namespace pg_paths::api {
namespace {

struct Report {
  Oid user;
  store::Origin origin;
  search::Statistics statistics;
  std::uint64_t paths;
  std::chrono::duration<double, std::milli> open_time;
  std::chrono::duration<double, std::milli> search_time;
};

std::optional<Report> last_report;

const char* origin_name(store::Origin origin) {
  constexpr std::array<const char*, 4> kNames{"loaded", "private cache", "shared cache",
                                              "index probes"};
  return kNames.at(static_cast<std::size_t>(origin));
}

class ReportStream final : public pg::RowStream {
 public:
  ReportStream(TupleDesc type, const Report& report) : type_(type), report_(report) {}

  bool next(NullableDatum& result) override {
    if (std::exchange(done_, true)) return false;
    std::array values{pg::make_text(report_.statistics.method),
                      pg::make_text(origin_name(report_.origin)),
                      UInt64GetDatum(report_.statistics.vertices_visited),
                      UInt64GetDatum(report_.paths),
                      Float8GetDatum(report_.open_time.count()),
                      Float8GetDatum(report_.search_time.count())};
    std::array<bool, values.size()> nulls{};
    result.value = pg::make_row(type_, values.data(), nulls.data());
    return true;
  }

 private:
  TupleDesc type_;
  Report report_;
  bool done_ = false;
};

}  // namespace

PathSearch::PathSearch(const store::GraphRequest& request, FunctionCallInfo call)
    : user_(GetUserId()),
      opened_(store::open_graph(request, call)),
      open_time_(Clock::now() - started_),
      context_(pg::make_context()) {}

PathSearch::~PathSearch() {
  last_report = {user_, opened_.origin, statistics_, path_count_, open_time_, search_time_};
}

void PathSearch::start(search::Request request) {
  const Clock::time_point before = Clock::now();
  request.hierarchy = graph().hierarchy();
  start(search::find_paths(graph().graph(0), request, context_, statistics_));
  search_time_ += Clock::now() - before;
}

void PathSearch::start(std::unique_ptr<search::PathIterator> paths) {
  paths_ = std::move(paths);
}

const search::Path* PathSearch::next() {
  if (!paths_) return nullptr;
  const Clock::time_point before = Clock::now();
  const search::Path* path = paths_->next();
  search_time_ += Clock::now() - before;
  if (path == nullptr) return nullptr;
  ++path_count_;
  graph().prefetch_keys(path->hops);
  return path;
}

// The counts tell of rows that a search in a SECURITY DEFINER function read, so they stay its own.
PG_PATHS_FUNCTION(pg_paths_last_search) {
  return pg::stream_rows(fcinfo, [](FunctionCallInfo call) -> std::unique_ptr<pg::RowStream> {
    if (!last_report || last_report->user != GetUserId()) return nullptr;
    return std::make_unique<ReportStream>(pg::result_row_type(call), *last_report);
  });
}

}  // namespace pg_paths::api
