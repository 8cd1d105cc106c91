#include "store/image/size_limit.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "pg/settings.h"

namespace pg_paths::store {
namespace {

// The least that a load takes for a row and for its weight, and what is ample with short keys.
constexpr double kLeastBytesPerRow = 30;
constexpr double kLeastBytesPerWeight = 4;
constexpr double kAmpleBytesPerRow = 64;

class GraphTooLarge final : public MemoryLimitError {
 public:
  explicit GraphTooLarge(const Error& error) : MemoryLimitError(0) { Error::operator=(error); }
};

std::string in_megabytes(double bytes) {
  return std::to_string(std::llround(std::ceil(bytes / (1 << 20)))) + "MB";
}

}  // namespace

void check_graph_fits(const ReadPlan& read_plan, std::span<const StepPlan> plans, double rows) {
  // A view or a policy may show few of its tables' rows.
  if (!read_plan.has_plain_rows()) return;
  double bytes_per_row = kLeastBytesPerRow;
  for (const StepPlan& plan : plans) bytes_per_row += plan.has_weights() ? kLeastBytesPerWeight : 0;
  if (rows * bytes_per_row > static_cast<double>(pg::work_mem_limit())) {
    refuse_large_graph(read_plan, rows);
  }
}

void refuse_large_graph(const ReadPlan& read_plan, double rows) {
  const std::optional<std::string>& name = read_plan.schema()->name;
  const std::size_t limit = pg::work_mem_limit();
  const double ample = std::max(rows * kAmpleBytesPerRow, 2 * static_cast<double>(limit));
  const bool outgrows_cache = ample > static_cast<double>(pg::max_cache_size());
  throw GraphTooLarge(
      Error(sqlstate::kOutOfMemory,
            "loading " + (name ? "graph " + in_quotes(*name) : "the graph") + " needs more than " +
                std::to_string(limit / 1024) + " kB of memory",
            std::string("Raise pg_paths.work_mem") +
                (outgrows_cache ? " and pg_paths.max_cache_size" : "") + " to about " +
                in_megabytes(ample) +
                ", or more for long keys. With an index on each end of the edges, a search from "
                "given vertices without allow_negative needs no load."));
}

}  // namespace pg_paths::store
