#include <map>

#include "report/table.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

// From so many sources at once that a batch of the shared search is full.
void check_hop_matrix(Workload& workload, Report& report) {
  constexpr std::size_t kSide = 100;
  const client::Result rows =
      workload.connection().execute("SELECT source, target, cost FROM path_costs('" +
                                        workload.named_graph() + "', $1::bigint[], $2::bigint[])",
                                    workload.key_arrays(0, kSide));
  std::map<std::pair<std::string, std::string>, double> costs;
  for (int row = 0; row < rows.rows(); ++row)
    costs[{rows.text(row, 0), rows.text(row, 1)}] = rows.real(row, 2);
  Series ours;
  Series theirs;
  for (std::size_t question = 0; question < kSide; ++question) {
    const Pair pair = workload.pair(question);
    const auto found = costs.find({workload.key(pair.source), workload.key(pair.target)});
    ours.push_back({0, found != costs.end() ? Answer{found->second} : Answer()});
    theirs.push_back({0, answer_of(workload.boost_graph().fewest_hops(pair.source, pair.target))});
  }
  report.check("unweighted matrix against Boost Graph", ours, theirs);
}

}  // namespace

void hop_matrix(Workload& workload, Report& report) {
  workload.warm();
  check_hop_matrix(workload, report);
  const std::size_t side = 10 * workload.options().scale.matrix_side;
  const auto ends = [&](std::size_t question) {
    return workload.key_arrays(question * side, side);
  };
  const auto nothing = [](std::size_t /*question*/) { return client::Parameters(); };
  const Series counting = workload.ask_ours({"SELECT count(*) FROM (SELECT generate_series(1, " +
                                                 std::to_string(side * side) + ")) AS numbers",
                                             nothing, all_values});
  const Series ours =
      workload.ask_ours({"SELECT sum(cost) FROM path_costs('" + workload.named_graph() +
                             "', $1::bigint[], $2::bigint[])",
                         ends, all_values});
  report.add({format_count(side) + " × " + format_count(side) + " unweighted costs, summed",
              "generate_series", at_most(10)},
             ours, counting);
}

}  // namespace pg_paths::bench
