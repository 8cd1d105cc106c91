// last_path_search() and last_path_search_reason()

#include <array>
#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/row_stream.h"
#include "pg/row_writer.h"
#include "store/open/path_search.h"

namespace pg_paths::api {
namespace {

const char* origin_name(store::Origin origin) {
  constexpr std::array<const char*, 4> kNames{"loaded", "private cache", "shared cache",
                                              "index probes"};
  return kNames.at(static_cast<std::size_t>(origin));
}

class ReportStream final : public pg::RowStream {
 public:
  ReportStream(TupleDesc type, const store::SearchReport& report) : rows_(type), report_(report) {}

  bool next(NullableDatum& result) override {
    if (std::exchange(done_, true)) return false;
    std::array values{pg::make_text(report_.statistics.method),
                      pg::make_text(origin_name(report_.origin)),
                      UInt64GetDatum(report_.statistics.vertices_visited),
                      UInt64GetDatum(report_.paths),
                      Float8GetDatum(report_.open_time.count()),
                      Float8GetDatum(report_.search_time.count())};
    result.value = rows_.row(values);
    return true;
  }

 private:
  pg::RowWriter rows_;
  store::SearchReport report_;
  bool done_ = false;
};

}  // namespace

PG_PATHS_FUNCTION(pg_paths_last_search) {
  return pg::stream_rows(fcinfo, [](FunctionCallInfo call) -> std::unique_ptr<pg::RowStream> {
    const store::SearchReport* report = store::last_search_report();
    if (report == nullptr) return nullptr;
    return std::make_unique<ReportStream>(pg::result_row_type(call), *report);
  });
}

PG_PATHS_FUNCTION(pg_paths_last_search_reason) {
  const store::SearchReport* report = store::last_search_report();
  if (report == nullptr) PG_RETURN_NULL();
  return pg::make_text(report->reason);
}

}  // namespace pg_paths::api
