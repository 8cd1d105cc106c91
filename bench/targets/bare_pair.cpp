// A cheapest path on an indexed table without a name, where a write has outdated whatever the
// connection kept. The baseline is an earlier release, on a server of its own.

#include <memory>

#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

Contender after_write_elsewhere(const Workload& workload, const std::string& server) {
  auto writer = std::make_shared<client::Connection>(connect(server));
  writer->execute(
      "CREATE SCHEMA IF NOT EXISTS paths_bench;"
      "DROP TABLE IF EXISTS elsewhere; CREATE TABLE elsewhere AS SELECT 0 AS n");
  load_edges(*writer, workload.table(), workload.graph());
  const Contender search = prepared_on(connect(server), workload.weighted_path(workload.table()));
  search(workload.budget().most);
  return [writer, search](std::size_t question) {
    writer->execute("UPDATE elsewhere SET n = n + 1");
    return search(question);
  };
}

}  // namespace

void bare_pair(Workload& workload, Report& report) {
  const std::string& old_server = workload.options().release_server;
  const Contender current = after_write_elsewhere(workload, "");
  Contender old;
  std::string baseline = "a release";
  if (!old_server.empty()) {
    old = after_write_elsewhere(workload, old_server);
    baseline =
        "release " + connect(old_server)
                         .execute("SELECT extversion FROM pg_extension WHERE extname = 'pg_paths'")
                         .text();
  }

  // In turns, so that both meet the same state of the machine.
  Series theirs;
  const auto ask_both = [&](std::size_t question) {
    if (old) theirs.push_back(old(question));
    return current(question);
  };
  const Series ours = ask_once(ask_both, {2 * workload.options().seconds, workload.budget().most});
  report.check("bare pair against Boost Graph", ours, workload.boost_costs());
  report.add_checked({"pair on the bare table, after a write elsewhere", baseline, at_most(1)},
                     ours, theirs);
}

}  // namespace pg_paths::bench
